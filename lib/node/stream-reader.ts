// The one reader of Node streams. It listens for `data`, which sees every chunk whoever asks for it.
import type { Readable } from 'node:stream';
import { type Flow, inputChanged, inputSpent, type Intake } from '../core/async/source.js';
import { Sha3Error } from '../core/errors.js';
import {
  failureOf,
  hasOwnChunks,
  isReadable,
  isSpent,
  prematureClose,
  promisedLength,
  stateOf,
  watchForCut,
} from './stream-facts.js';
import { Pace } from './stream-pace.js';

/** Calls on one stream share its reader, so that none takes another for a stranger. */
const READER = Symbol('sha3-native');
type Marked = Readable & { [READER]?: StreamReader | undefined };

const putBack = (): Error =>
  new Sha3Error(
    'ERR_SHA3_INPUT_CHANGED',
    'Another reader put bytes back into the stream while it was being hashed. Start the hash after that unshift().',
  );

const stopped = (): Error =>
  new Sha3Error('ABORT_ERR', 'A call that was hashing this stream has stopped, and closed it');

const isFull = (intake: Intake): boolean => intake.isFull;

class StreamReader {
  private intakes: Intake[] = [];
  private readonly pace: Pace;
  private readonly hasOwnChunks: boolean;
  private readonly isCut: () => boolean;
  /** How many bytes must still come, if that is known. */
  private due: number | undefined;
  /** A chunk that another reader has just been given too. */
  private shared: ArrayBufferView | undefined = undefined;
  private hasTaken = false;
  private isOutrun = false;

  constructor(private readonly stream: Marked) {
    this.hasOwnChunks = hasOwnChunks(stream);
    this.due = promisedLength(stream);
    this.isCut = watchForCut(stream);
    this.guardUnshift();
    // First in line, since another listener may change a chunk.
    if (stream.listenerCount('data') > 0) stream.prependListener('data', this.take);
    else stream.on('data', this.take);
    const close = (error?: unknown): void => {
      if (this.intakes.length > 0) this.finish(error ?? stream.errored ?? prematureClose());
    };
    stream.prependListener('end', () => {
      if (this.intakes.length > 0) this.finish(this.flawAtEnd());
    });
    stream.on('error', close);
    stream.on('close', () => {
      close();
    });
    this.pace = new Pace(stream, () => this.intakes.some(isFull));
  }

  add(intake: Intake): void {
    this.intakes = [...this.intakes, intake];
    intake.onRoom = this.pace.steer;
    this.pace.steer();
  }

  private readonly take = (chunk: unknown): void => {
    if (this.intakes.length === 0) return;
    const { isAlone } = this.pace;
    this.hasTaken = true;
    if (!isAlone) this.watchForTransfer(chunk);
    if (this.due !== undefined) this.due -= Buffer.byteLength(chunk as Buffer);
    // Someone else drives the stream faster than the lanes take it. More copies would only be dropped.
    this.isOutrun = this.intakes.some(isFull) || (this.isOutrun && !isAlone);
    for (const intake of this.intakes)
      intake.write(chunk, isAlone && this.hasOwnChunks, this.isOutrun);
    this.pace.afterChunk();
  };

  /** No event tells of bytes that are put back, and they would be hashed twice. */
  private guardUnshift(): void {
    const unshift = this.stream.unshift.bind(this.stream);
    this.stream.unshift = (bytes: { length?: number } | null | undefined, encoding): void => {
      const isAny = bytes !== null && bytes !== undefined && bytes.length !== 0;
      if (isAny && this.hasTaken && this.intakes.length > 0) this.finish(putBack());
      unshift(bytes, encoding);
    };
  }

  /** A reader that transfers a chunk's buffer may take bytes with it that the stream has yet to give. */
  private watchForTransfer(chunk: unknown): void {
    if (this.shared === undefined) void Promise.resolve().then(this.checkShared);
    this.checkShared();
    if (ArrayBuffer.isView(chunk) && chunk.byteLength > 0) this.shared = chunk;
  }

  /** Lets go of the chunk too: one that is held for a turn often lives until a full collection. */
  private readonly checkShared = (): void => {
    if (this.shared?.byteLength === 0 && this.intakes.length > 0) this.finish(inputChanged());
    this.shared = undefined;
  };

  private flawAtEnd(): Error | undefined {
    if (!this.stream.listeners('data').includes(this.take))
      return inputSpent('has removed the listener by which this stream was being hashed');
    return this.isCut() || (this.due ?? 0) > 0 ? prematureClose() : undefined;
  }

  /** Ends every call, which leaves the stream to its other readers. */
  private finish(error: unknown): void {
    const { intakes } = this;
    this.intakes = [];
    this.stream[READER] = undefined;
    this.pace.stop();
    if (error !== undefined) this.stream.removeListener('data', this.take);
    for (const intake of intakes) {
      if (error === undefined) intake.end();
      else intake.fail(error);
    }
  }

  /** A call that stops by itself closes the stream, so that nobody waits for the rest. */
  close(intake: Intake): void {
    if (!this.intakes.includes(intake)) return;
    // Once a stream holds its last chunk, `pipeline()` can take a premature close for no failure.
    const error = stateOf(this.stream).ended ? stopped() : prematureClose();
    this.stream.destroy(this.pace.isAlone ? undefined : error);
  }
}

function pour(stream: Marked, intake: Intake): Promise<void> {
  const failure = failureOf(stream) ?? (isSpent(stream) ? inputSpent() : undefined);
  if (failure !== undefined || stateOf(stream).endEmitted) {
    stream.on('error', () => {}); // it may not have been emitted yet
    if (failure === undefined) intake.end();
    else intake.fail(failure);
    return intake.done;
  }
  const reader = (stream[READER] ??= new StreamReader(stream));
  reader.add(intake);
  intake.done.catch(() => {
    reader.close(intake);
  });
  return intake.done;
}

export function streamFlow(input: object): Flow | undefined {
  return isReadable(input) ? { pourInto: (intake) => pour(input, intake) } : undefined;
}
