import { qscNative } from '../addon.js';

/** The layout of `cipher` in native/qsc/cipher/cipher.h. */
export const STATE_LENGTH = 1456;
export const ALGORITHM_AT = 0;
export const TAG_LENGTH_AT = 2;
export const COUNTER_AT = 16;

export const ALGORITHM_NUMBERS = { CSX: 1, RCS: 2 } as const;
export const MODE_NUMBERS = { none: 0, kmac24: 1, kmacr12: 2, qmac: 3 } as const;

type Secrets = [key: Uint8Array, nonce: Uint8Array, info: Uint8Array];
type Chunk = [input: Uint8Array, output: Uint8Array, encrypts: boolean, isFinal: boolean];

/** A wrong tag wipes the state, and no plaintext is written. */
interface CipherFunctions {
  cipherStart(state: Uint8Array, ...args: [...Secrets, algorithm: number, mode: number]): void;
  cipherAssociate(state: Uint8Array, data: Uint8Array): void;
  cipherTransform(state: Uint8Array, ...chunk: Chunk): void;
  cipherTransformAsync(state: Uint8Array, ...chunk: Chunk): Promise<void>;
  cipherTransformPacket(
    state: Uint8Array,
    buffer: Uint8Array,
    start: number,
    headerLength: number,
    textLength: number,
    encrypts: boolean,
  ): void;
  qmacStart(state: Uint8Array, ...args: [...Secrets, rate: number]): void;
  /** Feeds the data, and then makes a tag unless `tag` is empty. */
  qmacFeed(state: Uint8Array, data: Uint8Array, tag: Uint8Array): void;
}

export const ciphers = qscNative as CipherFunctions;
