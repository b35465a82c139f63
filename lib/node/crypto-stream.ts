// What the stand-ins for node:crypto's Hash and Hmac share.
import { Buffer } from 'node:buffer';
import { Transform, type TransformCallback, type TransformOptions } from 'node:stream';
import { type Data, NO_OPTIONS, type Options, toMessage } from '../core/arguments.js';
import type { Computation } from '../core/computation.js';
import { decodeInput, isEncoding } from '../core/encodings.js';
import { quote, typeError } from '../core/errors.js';
import type { Message } from '../core/kernels.js';

export const STREAM_OPTIONS = [
  'allowHalfOpen',
  'autoDestroy',
  'decodeStrings',
  'defaultEncoding',
  'emitClose',
  'encoding',
  'highWaterMark',
  'objectMode',
  'readableHighWaterMark',
  'readableObjectMode',
  'signal',
  'writableHighWaterMark',
  'writableObjectMode',
] as const;

export type StreamOptions = Pick<TransformOptions, (typeof STREAM_OPTIONS)[number]>;

export function toInput(data: unknown, inputEncoding: unknown): Message {
  // As in node:crypto, what is no string is no encoding, such as the index that forEach passes.
  if (typeof data !== 'string' || typeof inputEncoding !== 'string' || inputEncoding === '')
    return toMessage(data, 'data');
  // node:crypto takes base64 that is broken into lines.
  const isBase64 = /^base64/i.test(inputEncoding);
  return decodeInput(isBase64 ? data.replace(/\s/g, '') : data, inputEncoding);
}

/** `undefined` stands for a Buffer. */
export function toBufferEncoding(value: unknown): BufferEncoding | undefined {
  if (!value || value === 'buffer') return undefined;
  if (typeof value === 'string' && Buffer.isEncoding(value)) return value;
  const shown = typeof value === 'string' ? quote(value) : typeof value;
  throw typeError(
    'ERR_UNKNOWN_ENCODING',
    `Unknown encoding ${shown}. Use hex or base64, or none for a Buffer.`,
  );
}

/** `computation.result`, in any encoding that a Buffer has. */
export function resultIn(
  computation: Computation,
  length: number,
  encoding: BufferEncoding | undefined,
): Buffer | string {
  const result = computation.ready().result(length, isEncoding(encoding) ? encoding : undefined);
  return encoding === undefined || typeof result === 'string' ? result : result.toString(encoding);
}

/** A Transform that gives each chunk to `update`, and whose output is the result. */
export abstract class CryptoStream extends Transform {
  /** @internal */
  constructor(options: Options) {
    // Writable's own decoding would drop malformed text without an error.
    super(options === NO_OPTIONS ? { decodeStrings: false } : { decodeStrings: false, ...options });
  }

  /**
   * Tells Vue not to wrap it in a Proxy, through which no private field can be reached.
   * @internal
   */
  get __v_skip(): boolean {
    return true;
  }

  abstract update(data: Data, inputEncoding?: BufferEncoding): this;

  /**
   * Ends the message, and gives the stream's output, if it has any.
   * @internal
   */
  protected abstract _result(): Buffer | undefined;

  /** @internal */
  override _transform(chunk: Data, encoding: BufferEncoding, callback: TransformCallback): void {
    try {
      this.update(chunk, encoding);
    } catch (error) {
      callback(error as Error);
      return;
    }
    callback();
  }

  /** @internal */
  override _flush(callback: TransformCallback): void {
    let result;
    try {
      result = this._result();
    } catch (error) {
      callback(error as Error);
      return;
    }
    callback(null, result);
  }
}
