import type { AsyncOptions, Data } from '../../core/extend.js';

/**
 * RCS's MAC. `kmac24` is the one to use; `kmacr12` has half its rounds, and `qmac` has no security
 * proof. The modes share keystream, so use a key in one mode only. None works with QSC 1.4.
 */
export type RcsMode = 'kmac24' | 'kmacr12' | 'qmac';

/** CSX's MAC: those of RCS, or `none`, which detects no tampering. */
export type CsxMode = RcsMode | 'none';

/** A cipher object serves one direction. */
export type Direction = 'encrypt' | 'decrypt';

/** What both ends of CSX must agree on. */
export interface CsxKeyOptions {
  /** `kmac24` by default. Nothing in a ciphertext tells its mode. */
  mode?: CsxMode | undefined;
  /** Separates uses of one key. At most 14 bytes (48 in mode `none`); trailing zeros do not count. */
  info?: Data | undefined;
  /** Accepts 15 to 48 bytes of info and, like QSC, ignores all but the first 14. */
  hazardousTruncatedInfo?: boolean | undefined;
  /** Allows mode `none`. */
  hazardousNoAuthentication?: boolean | undefined;
}

/** The options of `CSX.seal` and `CSX.open`. */
export interface CsxSealOptions extends CsxKeyOptions {
  /** Authenticated, but neither encrypted nor included in the result. */
  associatedData?: Data | undefined;
}

/** The options of `RCS.seal` and `RCS.open`. */
export interface RcsSealOptions {
  /** `kmac24` by default. RCS's `qmac` does not protect a message's length, so it is not offered. */
  mode?: Exclude<RcsMode, 'qmac'> | undefined;
  /** Separates uses of one key. Any length. */
  info?: Data | undefined;
  /** Authenticated, but neither encrypted nor included in the result. */
  associatedData?: Data | undefined;
}

/** Where the keystream starts. Given neither choice, an encrypting object draws a random nonce. */
export interface NonceOptions {
  /** The first block's counter. It must be random: nonces that lie close share keystream. */
  nonce?: Data | undefined;
  /** A number below 2^64 that is never used twice with a key. It fills the nonce's upper half. */
  messageNumber?: number | bigint | undefined;
  /** Allows encrypting with a nonce whose upper half is zero, as one counted up from zero has. */
  hazardousCountedNonce?: boolean | undefined;
}

/** The options of `new CSX`. */
export interface CsxOptions extends CsxKeyOptions, NonceOptions {
  /** The length of each chunk of `extendedTransform`; the last may be shorter. Both ends need it. */
  chunkSize?: number | undefined;
  /** Allows more than one message in mode `qmac`, whose tags can then be forged. */
  hazardousChainedQmac?: boolean | undefined;
  /** Makes `extendedTransform` return each chunk's plaintext before the tag has been checked. */
  hazardousUnverifiedPlaintext?: boolean | undefined;
  /** Allows chunks of any length and associated data anywhere. The tag does not bind such a split. */
  hazardousLooseFraming?: boolean | undefined;
}

/** The options of `new RCS`. */
export interface RcsOptions extends NonceOptions {
  /** `kmac24` by default. Nothing in a ciphertext tells its mode. */
  mode?: RcsMode | undefined;
  /** Separates uses of one key. Any length. */
  info?: Data | undefined;
  /** Allows mode `qmac`: it does not protect a message's length, and long chains can be forged. */
  hazardousQmac?: boolean | undefined;
}

/** The options of `CSX.decryptFile`. Progress is counted in bytes of the source. */
export interface DecryptFileOptions extends AsyncOptions {
  /** Authenticated but not stored: decrypting needs the same value. */
  associatedData?: Data | undefined;
  /** Replaces an existing destination, once the new file is whole. Otherwise that is `EEXIST`. */
  overwrite?: boolean | undefined;
}

/** The options of `CSX.encryptFile`. The file records its mode and chunk size. */
export interface EncryptFileOptions extends DecryptFileOptions {
  /** `kmac24` by default. */
  mode?: Exclude<CsxMode, 'none'> | undefined;
  /** A power of two from 1 KiB to 16 MiB; 1 MiB by default. Each chunk has a tag of its own. */
  chunkSize?: number | undefined;
}
