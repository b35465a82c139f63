import { checkNoSurplus, type Data, type Key } from '../../core/extend.js';
import { RCS_KEY_OPTIONS, rcsKeying, readOptions } from './checks.js';
import { Cipher } from './cipher.js';
import { NONCE_OPTIONS } from './nonce.js';
import type { Direction, RcsOptions, RcsSealOptions } from './options.js';
import { open, seal } from './seal.js';

const SEAL_OPTIONS = ['associatedData', ...RCS_KEY_OPTIONS];
const OPTIONS = [...RCS_KEY_OPTIONS, ...NONCE_OPTIONS, 'hazardousQmac'];

/**
 * QSC's RCS: Rijndael with a 32-byte block in counter mode, then a MAC. A key of 32 bytes gives
 * RCS-256, and one of 64 gives RCS-512. It is in no standard; use it where a peer does.
 */
export class RCS extends Cipher {
  /** Starts a chain of messages. For a single one, `RCS.seal` and `RCS.open` are simpler. */
  constructor(direction: Direction, key: Key, options?: RcsOptions);
  constructor(direction: unknown, key: unknown, given?: unknown, ...surplus: unknown[]) {
    checkNoSurplus(surplus, 'new RCS(direction, key, options)');
    const options = readOptions(given, 'RCS', OPTIONS);
    super(direction, rcsKeying(key, options), options, {});
  }

  /** Encrypts under a random nonce, and returns that nonce (32 bytes), the ciphertext and the tag. */
  static seal(key: Key, plaintext: Data, options?: RcsSealOptions): Buffer;
  static seal(key: unknown, plaintext: unknown, given?: unknown, ...surplus: unknown[]): Buffer {
    checkNoSurplus(surplus, 'RCS.seal(key, plaintext, options)');
    const options = readOptions(given, 'RCS.seal', SEAL_OPTIONS);
    return seal(rcsKeying(key, options), plaintext, options);
  }

  /** Decrypts what `seal` gave with the same options, or throws `ERR_SHA3_AUTHENTICATION`. */
  static open(key: Key, sealed: Exclude<Data, string>, options?: RcsSealOptions): Buffer;
  static open(key: unknown, sealed: unknown, given?: unknown, ...surplus: unknown[]): Buffer {
    checkNoSurplus(surplus, 'RCS.open(key, sealed, options)');
    const options = readOptions(given, 'RCS.open', SEAL_OPTIONS);
    return open(rcsKeying(key, options), sealed, options);
  }
}
