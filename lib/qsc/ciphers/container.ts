// The format of an encrypted file, which docs/csx.md describes: a header, then sealed chunks.
import { randomFillSync } from 'node:crypto';
import { KMAC, NO_BYTES, rangeError, Sha3Error, toInteger } from '../../core/extend.js';
import { AUTHENTICATED_MODES } from './checks.js';
import { NONCE_LENGTHS, numberedNonce } from './nonce.js';
import { notAuthentic, startState } from './state.js';

type Mode = (typeof AUTHENTICATED_MODES)[number];

/** A transfer in text mode changes the first byte or the line endings. */
const MAGIC = Buffer.from('\x89CSX\r\n\x1a\n', 'latin1');
const VERSION = 1;
const VERSION_AT = MAGIC.length;
const SALT_AT = VERSION_AT + 3;
export const HEADER_LENGTH = SALT_AT + 32;

/** Stored in files, so these never change. */
const MODES = {
  kmac24: { code: 1, tagLength: 64 },
  kmacr12: { code: 2, tagLength: 64 },
  qmac: { code: 3, tagLength: 32 },
};

const LEAST_CHUNK_BITS = 10;
const MOST_CHUNK_BITS = 24;

export interface Header {
  readonly bytes: Buffer;
  readonly mode: Mode;
  readonly chunkSize: number;
  readonly tagLength: number;
}

export function newHeader(mode: Mode, chunkSize: unknown = 2 ** 20): Header {
  const size = toInteger(chunkSize, 'chunkSize', 2 ** LEAST_CHUNK_BITS, 2 ** MOST_CHUNK_BITS);
  const bits = 31 - Math.clz32(size);
  if (2 ** bits !== size) throw rangeError(`chunkSize must be a power of two, not ${size}`);
  const bytes = Buffer.alloc(HEADER_LENGTH);
  bytes.set([...MAGIC, VERSION, MODES[mode].code, bits]);
  return parseHeader(randomFillSync(bytes, SALT_AT));
}

/** `bytes` is the start of a file: a header's length of it, unless the file is shorter. */
export function parseHeader(bytes: Buffer): Header {
  if (!MAGIC.equals(bytes.subarray(0, MAGIC.length))) {
    throw new Sha3Error(
      'ERR_SHA3_FILE_FORMAT',
      'This is not a file from CSX.encryptFile, or it was changed as if it were text.',
    );
  }
  const [version = VERSION, code, bits = 0] = bytes.subarray(VERSION_AT);
  if (version !== VERSION) {
    throw new Sha3Error(
      'ERR_SHA3_FILE_VERSION',
      `This file has format version ${version}, and this release reads ${VERSION}. Upgrade sha3-native, unless the file is damaged.`,
    );
  }
  if (bytes.length < HEADER_LENGTH) throw notAuthentic('the file is cut short in its header');
  const mode = AUTHENTICATED_MODES.find((name) => MODES[name].code === code);
  if (mode === undefined || bits < LEAST_CHUNK_BITS || bits > MOST_CHUNK_BITS) {
    throw notAuthentic("the file's header is damaged");
  }
  return { bytes, mode, chunkSize: 2 ** bits, tagLength: MODES[mode].tagLength };
}

/** Takes the header, and then its digest is the file's own key. */
export function startFileKey(key: Uint8Array, associatedData: Uint8Array): KMAC {
  return new KMAC('kmac256', 64, key, 'sha3-native CSX file').update(associatedData);
}

/** Each chunk is the only message of a state, so chunks can run side by side and QMAC never chains. */
export function startChunk({ mode }: Header, fileKey: Uint8Array, index: number): Uint8Array {
  const nonce = numberedNonce(BigInt(index), NONCE_LENGTHS.CSX);
  return startState({ algorithm: 'CSX', mode, key: fileKey, info: NO_BYTES }, nonce);
}
