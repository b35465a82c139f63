import { Buffer } from 'node:buffer';
import type * as Crypto from 'node:crypto';
import type { Spelling } from '../core/algorithm.js';
import {
  checkOptionNames,
  type Data,
  isCryptoKey,
  type Key,
  NO_OPTIONS,
  type Options,
  toKey,
  toOptions,
} from '../core/arguments.js';
import { Computation } from '../core/computation.js';
import { Sha3Error, typeError } from '../core/errors.js';
import { type HmacHashName, hmacsByHash } from '../core/families/hmac.js';
import { LEND, lend, type Loan } from '../core/loan.js';
import {
  CryptoStream,
  resultIn,
  STREAM_OPTIONS,
  type StreamOptions,
  toBufferEncoding,
  toInput,
} from './crypto-stream.js';
import type { OwnBuffer } from './platform.js';
import { requireFrom } from './require.js';

/** The options of `createHmac`: a stream's. `encoding` is also that of a key that is a string. */
export type HmacOptions = StreamOptions;

/** A stand-in for node:crypto's `Hmac`: call `update` and `digest`, or use it as a stream. */
export class Hmac extends CryptoStream {
  /** Wiped and dropped as soon as the MAC is known. */
  #computation: Computation | undefined;
  /** The MAC that the stream gave, which `digest` can still give once. */
  #streamed: Buffer | undefined;

  /** @internal */
  constructor(computation: Computation, options: Options) {
    super(options);
    this.#computation = computation;
  }

  #open(): Computation {
    if (this.#computation !== undefined) return this.#computation.ready();
    throw new Sha3Error('ERR_CRYPTO_HASH_FINALIZED', 'Digest already called');
  }

  /** @internal */
  [LEND](): Loan {
    return lend(this.#open());
  }

  /** Appends data. */
  update(data: Data, inputEncoding?: BufferEncoding): this;
  update(data: unknown, inputEncoding?: unknown): this {
    const input = toInput(data, inputEncoding);
    this.#open().append(input);
    return this;
  }

  /** The MAC, as a Buffer. As in node:crypto, a second call gives an empty one. */
  digest(encoding?: 'buffer'): OwnBuffer;
  /** The MAC, as a string. As in node:crypto, a second call gives an empty one. */
  digest(encoding: BufferEncoding): string;
  digest(value?: unknown): Buffer | string {
    const encoding = toBufferEncoding(value);
    if (this.#computation !== undefined) return this.#finish(this.#computation, encoding);
    const rest = this.#streamed ?? Buffer.alloc(0);
    this.#streamed = undefined;
    return encoding === undefined ? rest : rest.toString(encoding);
  }

  #finish(computation: Computation, encoding: BufferEncoding | undefined): Buffer | string {
    const mac = resultIn(computation, computation.setup.length, encoding);
    computation.wipe();
    this.#computation = undefined;
    return mac;
  }

  /** @internal */
  protected override _result(): Buffer | undefined {
    if (this.#computation === undefined) return undefined;
    const mac = this.#finish(this.#computation, undefined) as Buffer;
    this.#streamed = Buffer.alloc(mac.length, mac);
    return mac;
  }
}

/** Reads a key as node:crypto's `createHmac` does, which also takes a CryptoKey. */
function readKey(key: unknown, encoding: unknown): Uint8Array {
  if (isCryptoKey(key)) {
    // Not imported: it takes milliseconds to load, and whoever has such a key has loaded it.
    const { KeyObject } = requireFrom('/', 'node:crypto') as typeof Crypto;
    return toKey(KeyObject.from(key as never), 'key');
  }
  if (typeof key !== 'string' || encoding === undefined) return toKey(key, 'key');
  try {
    return toKey(toInput(key, encoding), 'key');
  } catch (error) {
    if ((error as Sha3Error).code !== 'ERR_SHA3_MALFORMED_INPUT') throw error;
    throw typeError('ERR_SHA3_MALFORMED_INPUT', (error as Error).message.replace('data', 'key'));
  }
}

/**
 * A stand-in for node:crypto's `createHmac`, for SHA3-224 to SHA3-512.
 *
 * @example
 * createHmac('sha3-256', key).update(body).digest('hex');
 */
export function createHmac(
  algorithm: Spelling<HmacHashName>,
  key: Key | { readonly type: string; readonly usages: readonly string[] },
  options?: HmacOptions,
): Hmac;
export function createHmac(algorithm: unknown, key: unknown, value?: unknown): Hmac {
  const hmac = hmacsByHash.find(algorithm);
  let options = toOptions(value ?? undefined);
  if (options !== NO_OPTIONS) {
    checkOptionNames(options, 'createHmac', STREAM_OPTIONS);
    options = { ...options, encoding: toBufferEncoding(options.encoding) };
  }
  return new Hmac(Computation.of(hmac, { key: readKey(key, options.encoding) }), options);
}
