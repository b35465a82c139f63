import {
  checkNoSurplus,
  type Data,
  type Key,
  type Options,
  toInteger,
  wrongType,
} from '../../core/extend.js';
import type { FilePath } from '../../node/extend.js';
import { CSX_KEY_OPTIONS, csxKeying, isSet, readOptions } from './checks.js';
import { Cipher } from './cipher.js';
import { decryptFile, encryptFile } from './files.js';
import type { FramingRules } from './framing.js';
import { NONCE_OPTIONS } from './nonce.js';
import type {
  CsxOptions,
  CsxSealOptions,
  DecryptFileOptions,
  Direction,
  EncryptFileOptions,
} from './options.js';
import { open, seal } from './seal.js';

const SEAL_OPTIONS = ['associatedData', ...CSX_KEY_OPTIONS];
const OPTIONS = [
  ...CSX_KEY_OPTIONS,
  ...NONCE_OPTIONS,
  'chunkSize',
  'hazardousChainedQmac',
  'hazardousUnverifiedPlaintext',
  'hazardousLooseFraming',
];

function framingRules(options: Options): FramingRules {
  const { chunkSize, mode } = options;
  return {
    chunkSize: chunkSize === undefined ? undefined : toInteger(chunkSize, 'chunkSize', 1, 2 ** 32),
    isLoose: isSet(options, 'hazardousLooseFraming'),
    hasOneMessage: !isSet(options, 'hazardousChainedQmac') && mode === 'qmac',
  };
}

/**
 * QSC's CSX-512: a wide relative of ChaCha with a 64-byte key, then a MAC. It is in no standard; use
 * it where a peer does.
 */
export class CSX extends Cipher {
  readonly #releasesEarly: boolean;

  /** Starts a chain of messages. For a single one, `CSX.seal` and `CSX.open` are simpler. */
  constructor(direction: Direction, key: Key, options?: CsxOptions);
  constructor(direction: unknown, key: unknown, given?: unknown, ...surplus: unknown[]) {
    checkNoSurplus(surplus, 'new CSX(direction, key, options)');
    const options = readOptions(given, 'CSX', OPTIONS);
    const releasesEarly = isSet(options, 'hazardousUnverifiedPlaintext') || options.mode === 'none';
    super(direction, csxKeying(key, options), options, framingRules(options));
    this.#releasesEarly = releasesEarly;
  }

  /**
   * Transforms one chunk of a message; the tag follows the final one. Decrypting returns nothing
   * until the final chunk has been verified, and then the whole plaintext.
   */
  extendedTransform(data: Data, isFinal: boolean): Buffer;
  extendedTransform(data: unknown, isFinal: unknown, ...surplus: unknown[]): Buffer {
    checkNoSurplus(surplus, 'extendedTransform(data, isFinal)');
    if (typeof isFinal !== 'boolean') throw wrongType('isFinal', 'a boolean', isFinal);
    return this.transformChunk(data, isFinal, this.#releasesEarly);
  }

  /** Encrypts under a random nonce, and returns that nonce (16 bytes), the ciphertext and the tag. */
  static seal(key: Key, plaintext: Data, options?: CsxSealOptions): Buffer;
  static seal(key: unknown, plaintext: unknown, given?: unknown, ...surplus: unknown[]): Buffer {
    checkNoSurplus(surplus, 'CSX.seal(key, plaintext, options)');
    const options = readOptions(given, 'CSX.seal', SEAL_OPTIONS);
    return seal(csxKeying(key, options), plaintext, options);
  }

  /** Decrypts what `seal` gave with the same options, or throws `ERR_SHA3_AUTHENTICATION`. */
  static open(key: Key, sealed: Exclude<Data, string>, options?: CsxSealOptions): Buffer;
  static open(key: unknown, sealed: unknown, given?: unknown, ...surplus: unknown[]): Buffer {
    checkNoSurplus(surplus, 'CSX.open(key, sealed, options)');
    const options = readOptions(given, 'CSX.open', SEAL_OPTIONS);
    return open(csxKeying(key, options), sealed, options);
  }

  /** Encrypts a file in constant memory, off the event loop. The result appears once it is whole. */
  static encryptFile(
    key: Key,
    source: FilePath,
    destination: FilePath,
    options?: EncryptFileOptions,
  ): Promise<void> {
    return encryptFile(key, source, destination, options);
  }

  /** Decrypts a file. The result appears once all of it is verified; a failure leaves nothing. */
  static decryptFile(
    key: Key,
    source: FilePath,
    destination: FilePath,
    options?: DecryptFileOptions,
  ): Promise<void> {
    return decryptFile(key, source, destination, options);
  }
}
