// `sha3-native/ethereum`: Keccak-256 with the conventions of Ethereum's libraries.
export { checksumAddresses } from './checksum.js';
export { keccak256 } from './keccak256.js';
export { keccak256Many } from './keccak256-many.js';
