// What can be known about a Node stream, including what Node keeps to itself.
import { ReadStream } from 'node:fs';
import { Readable, type Writable } from 'node:stream';
import { Sha3Error } from '../core/errors.js';

/** Also in readable-stream, many of whose versions lack the public getters. */
interface ReadableState {
  readonly flowing: boolean | null;
  readonly ended: boolean;
  readonly endEmitted: boolean;
  readonly length: number;
  readonly highWaterMark: number;
  readonly dataEmitted?: boolean;
  readonly pipes: Writable[] | Writable | null;
}

interface Internals {
  readonly _readableState: ReadableState;
  readonly _writableState?: { readonly needDrain: boolean };
  readonly _transform?: unknown;
  /** Node throws away the body of a request that was answered unread. */
  readonly _dumped?: boolean;
  readonly socket?: { readonly parser?: { readonly incoming?: unknown } | null } | null;
  readonly headers?: Readonly<Partial<Record<string, string>>>;
  readonly stream?: Internals;
  readonly aborted?: boolean;
  readonly rstCode?: number;
}

const inside = (stream: object): Internals => stream as Internals;
export const stateOf = (stream: Readable): ReadableState => inside(stream)._readableState;

export function isReadable(value: object): value is Readable {
  const { _readableState: state } = value as Partial<Internals>;
  return typeof state === 'object' && 'flowing' in Object(state) && 'pipe' in value;
}

export const prematureClose = (): Error =>
  new Sha3Error('ERR_STREAM_PREMATURE_CLOSE', 'Premature close');

/** By name, because loading node:http2 takes milliseconds. */
const classOf = (stream: object): string | undefined =>
  (stream as { constructor?: { name: string } }).constructor?.name;

const HTTP2_CLASSES: unknown[] = ['Http2ServerRequest', 'ServerHttp2Stream', 'ClientHttp2Stream'];

/** Whether Node itself fills a new buffer for each chunk. Any other stream may reuse one. */
export function hasOwnChunks(stream: object): boolean {
  return (
    inside(stream).socket?.parser?.incoming === stream ||
    stream.constructor === ReadStream ||
    HTTP2_CLASSES.includes(classOf(stream))
  );
}

/** Whether the stream had bytes, and they have all gone to someone else. */
export function isSpent(stream: Readable): boolean {
  const { _dumped, headers } = inside(stream);
  if (_dumped === true)
    return Number(headers?.['content-length']) > 0 || headers?.['transfer-encoding'] !== undefined;
  const { ended, endEmitted, flowing, length, dataEmitted } = stateOf(stream);
  // A parser may pass a request on from its last `data` event. After a `read`, the rest may be empty.
  const isOver = endEmitted || (ended && length === 0 && flowing === true);
  return isOver && (dataEmitted ?? endEmitted);
}

/** How many bytes an HTTP/2 request has promised, if all are still to come, as bytes. */
export function promisedLength(stream: Readable): number | undefined {
  if (classOf(stream) !== 'Http2ServerRequest') return undefined;
  const promised = inside(stream).headers?.['content-length'];
  const isWhole = !stream.readableDidRead && stream.readableEncoding === null;
  return isWhole && promised !== undefined ? Number(promised) : undefined;
}

/** An HTTP/2 stream that is cut short ends just as a whole one does. */
function wasCut(stream: Readable): boolean {
  const name = classOf(stream);
  if (!HTTP2_CLASSES.includes(name)) return false;
  const { aborted, rstCode = 0 } = inside(stream).stream ?? inside(stream);
  // A server that has answered in full may refuse the rest of a request.
  return rstCode !== 0 || (aborted === true && name !== 'ClientHttp2Stream');
}

/** Gives a function that tells the first listener of `end` whether the stream was cut short. */
export function watchForCut(stream: Readable): () => boolean {
  if (!HTTP2_CLASSES.includes(classOf(stream))) return () => false;
  const raw = (inside(stream).stream ?? stream) as Readable;
  let isReset = false;
  // After its answer, a stream that is reset with no error differs only in closing before it ends.
  if (!process.versions.bun && !process.versions.deno) {
    const push = raw.push.bind(raw);
    raw.push = (chunk, encoding) => {
      isReset ||= chunk === null && raw.closed && !stateOf(raw).ended;
      return push(chunk, encoding);
    };
  }
  return () => isReset || wasCut(stream) || (raw === stream && stream.destroyed);
}

/** Why a stream can give nothing more, if it is not for having been empty. */
export function failureOf(stream: Readable): Error | undefined {
  if (wasCut(stream)) return prematureClose();
  if (stateOf(stream).endEmitted) return undefined;
  return stream.errored ?? (stream.destroyed ? prematureClose() : undefined);
}

const pipesOf = (stream: Readable): Writable[] => [stateOf(stream).pipes ?? []].flat();

/** The destinations that hold a stream back. */
export const fullPipes = (stream: Readable): Writable[] =>
  pipesOf(stream).filter((pipe) => inside(pipe)._writableState?.needDrain === true);

/** The Transforms that a destination leads to, and that nobody has begun to read. */
export function deadEndsOf(pipe: Writable): Readable[] {
  if (inside(pipe)._transform === undefined || !isReadable(pipe)) return [];
  const { flowing, dataEmitted } = stateOf(pipe);
  const readers = pipe.listenerCount('data') + pipe.listenerCount('readable');
  const isUnread = readers === 0 && flowing !== true && dataEmitted !== true;
  return isUnread ? [pipe] : pipesOf(pipe).flatMap(deadEndsOf);
}

export const isOutputFull = (stream: Readable): boolean =>
  stateOf(stream).length >= stateOf(stream).highWaterMark;

let iteratorName: string | undefined;

/** The name of the listener that Node's async iterator adds. It differs between versions. */
function iteratorListener(): string | undefined {
  const probe = new Readable({ read() {} });
  void probe[Symbol.asyncIterator]().next();
  return probe.listeners('readable').at(0)?.name;
}

/** Whether a `for await` loop is over the stream. It may be busy with a chunk, and silent for long. */
export function isIterated(stream: Readable): boolean {
  // readable-stream has the older name.
  const names = ['next', (iteratorName ??= iteratorListener())];
  return stream.listeners('readable').some(({ name }) => names.includes(name));
}
