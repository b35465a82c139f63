export { CSHAKE, Digest, KMAC, KPA, QscSponge } from './keccak/classes.js';
export {
  createHash,
  hash,
  hashAsync,
  hashFile,
  hashFiles,
  hashMany,
  hashManyAsync,
  sha3_128,
  shake512,
} from './keccak/by-name.js';
export {
  HazardousCshakeGenerator,
  HazardousKeyedSponge,
  HazardousKPA,
  type KeyedSpongeOptions,
} from './keccak/hazardous.js';
export type * from './keccak/names.js';
export type * from './keccak/options.js';
export { qscPermute } from './keccak/permute.js';
export { getHashes, importState } from './keccak/table.js';
export { CSX, QMAC, RCS } from './ciphers/index.js';
export type * from './ciphers/index.js';
