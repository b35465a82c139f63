export { type Backend, backend } from './addon.js';
export type * from './algorithms/names.js';
export type { AlgorithmOptions } from './algorithms/parameters.js';
export { getHashes } from './algorithms/table.js';
export type { AsyncInput, AsyncOptions, FilePath, FileResult } from './async/options.js';
export type { BatchOptions } from './batch/batch.js';
export type { Messages } from './batch/messages.js';
export { CubeHash } from './classes/cubehash.js';
export { Digest, type NamedDigest } from './classes/digest.js';
export type { Hasher } from './classes/hasher.js';
export { HMAC, KMAC } from './classes/macs.js';
export { keccakP1600, Sponge, type SpongeOptions } from './classes/sponge.js';
export { CSHAKE, KangarooTwelve, ParallelHash, TupleHash, TurboSHAKE } from './classes/xofs.js';
export { Sha3Error } from './errors.js';
export {
  createHash,
  hashAsync,
  hashFile,
  hashFiles,
  hashMany,
  hashManyAsync,
  importState,
} from './functions.js';
export type { Hash, HashCopyOptions, HashStreamOptions } from './hash-stream.js';
export {
  hash,
  keccak224,
  keccak256,
  keccak384,
  keccak512,
  type OneShot,
  sha3_224,
  sha3_256,
  sha3_384,
  sha3_512,
  shake128,
  shake256,
} from './hash.js';
export type { Data } from './values/data.js';
export type { InputEncoding } from './values/input-encoding.js';
export type { Encoding } from './values/output.js';
