// `sha3-native` in Node, Bun and Deno.
export * from '../core/index.js';
export type { RangeOptions } from '../core/range.js';
export { createHash, hashFile, hashFiles, hashThrough } from './by-name.js';
export type { FileResult } from './hash-files.js';
export type { Hash, HashCopyOptions, HashStreamOptions } from './create-hash.js';
export { createHmac, type Hmac, type HmacOptions } from './create-hmac.js';
export type { HashThrough } from './hash-through.js';
export type { FilePath } from './path.js';
