import {
  checkNoSurplus,
  type Data,
  isFromForEach,
  kernels,
  type Key,
  NO_BYTES,
  toBytes,
  wrongValue,
} from '../../core/extend.js';
import {
  hazard,
  isSet,
  readOptions,
  toBinary,
  toOptionalBytes,
  toSizedBytes,
  toSizedKey,
} from './checks.js';
import { qmacIsSpent } from './framing.js';
import { ciphers } from './native.js';
import { destroyed } from './state.js';

/** The options of `new QMAC`. */
export interface QmacOptions {
  /** By default 256 for a key of 32 bytes, and 512 for one of 64. */
  strength?: 256 | 512 | undefined;
  /** Separates uses of one key. */
  info?: Data | undefined;
  /** Allows more than one tag from an object, and so allows forgery. */
  hazardousChainedQmac?: boolean | undefined;
  /** Allows an empty nonce, which is safe only if the key makes a single tag. */
  hazardousEmptyNonce?: boolean | undefined;
}

const OPTIONS = ['strength', 'info', 'hazardousChainedQmac', 'hazardousEmptyNonce'];
const BLOCK = 32;
/** The multiplier, the mask and the sum. */
const STATE_LENGTH = 3 * BLOCK;

function rateOf(strength: unknown): number {
  if (strength === 256 || strength === 512) return 200 - strength / 4;
  throw wrongValue('strength must be the number 256 or 512');
}

function feedAndTag(state: Uint8Array, data: Uint8Array): Buffer {
  const tag = Buffer.alloc(BLOCK);
  ciphers.qmacFeed(state, data, tag);
  return tag;
}

/**
 * QSC's QMAC on its own. It has no security proof and does not protect lengths: use KMAC unless a peer
 * needs this. A key and nonce may make one tag.
 */
export class QMAC {
  readonly #state = new Uint8Array(STATE_LENGTH);
  readonly #mayChain: boolean;
  #status: 'ready' | 'spent' | 'destroyed' = 'ready';

  /** The key has 32 or 64 bytes. The nonce may have any length, and must be new for that key. */
  constructor(key: Key, nonce: Data, options?: QmacOptions);
  constructor(key: unknown, nonce: unknown, given?: unknown, ...surplus: unknown[]) {
    checkNoSurplus(surplus, 'new QMAC(key, nonce, options)');
    const options = readOptions(given, 'QMAC', OPTIONS);
    this.#mayChain = isSet(options, 'hazardousChainedQmac');
    const keyBytes = toSizedKey(key, [32, 64]);
    const nonceBytes = toBytes(nonce, 'nonce');
    if (!isSet(options, 'hazardousEmptyNonce') && nonceBytes.length === 0) {
      throw hazard('Each tag under a key needs a nonce of its own.', 'hazardousEmptyNonce');
    }
    const info = toOptionalBytes(options.info, 'info');
    const { strength = 8 * keyBytes.length } = options;
    ciphers.qmacStart(this.#state, keyBytes, nonceBytes, info, rateOf(strength));
  }

  /**
   * Keeps Vue from wrapping it in a Proxy, which has no private fields.
   * @internal
   */
  get __v_skip(): boolean {
    return true;
  }

  #ready(): Uint8Array {
    if (this.#status === 'ready') return this.#state;
    throw this.#status === 'spent' ? qmacIsSpent() : destroyed();
  }

  /** Adds data, padded with zeros to a multiple of 32 bytes: two feeds differ from one of both. */
  feed(data: Data): this;
  feed(data: unknown, ...surplus: unknown[]): this {
    if (!isFromForEach(surplus[0], surplus[1])) checkNoSurplus(surplus, 'feed(data)');
    const bytes = toBytes(data, 'data');
    ciphers.qmacFeed(this.#ready(), bytes, NO_BYTES);
    return this;
  }

  /** Gives the 32-byte tag and wipes the state. */
  tag(): Buffer {
    const tag = feedAndTag(this.#ready(), NO_BYTES);
    if (!this.#mayChain) {
      this.#state.fill(0);
      this.#status = 'spent';
    }
    return tag;
  }

  /** Compares `tag()` with `expected` in constant time. */
  verify(expected: Exclude<Data, string>): boolean {
    const bytes = toBinary(expected, 'expected');
    const tag = this.tag();
    const isEqual = bytes.length === BLOCK && kernels.equal(tag, bytes);
    tag.fill(0);
    return isEqual;
  }

  /** Wipes the state. Later calls throw. */
  destroy(): void {
    this.#state.fill(0);
    this.#status = 'destroyed';
  }

  /** `destroy`, for a `using` declaration. */
  [Symbol.dispose](): void {
    this.destroy();
  }

  /** QMAC's product of two 32-byte blocks. It is not a field's product: it is not associative. */
  static multiply(a: Data, b: Data): Buffer {
    const state = new Uint8Array(STATE_LENGTH);
    state.set(toSizedBytes(a, 'a', [BLOCK]));
    const product = feedAndTag(state, toSizedBytes(b, 'b', [BLOCK]));
    state.fill(0);
    return product;
  }
}
