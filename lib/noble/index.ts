// `sha3-native/noble`: stands in for `@noble/hashes/sha3.js`, 1.8 and 2.x.
import { extendable, type ExtendableHash, fixed, type FixedHash } from './functions.js';

export type { ShakeOpts } from './functions.js';
export { Keccak } from './keccak.js';
export { _keccakP1600BI, keccakP } from './permutation.js';

/** SHA3-224 (FIPS 202). */
export const sha3_224: FixedHash = /* @__PURE__ */ fixed(224, 0x06, 7);
/** SHA3-256 (FIPS 202). */
export const sha3_256: FixedHash = /* @__PURE__ */ fixed(256, 0x06, 8);
/** SHA3-384 (FIPS 202). */
export const sha3_384: FixedHash = /* @__PURE__ */ fixed(384, 0x06, 9);
/** SHA3-512 (FIPS 202). */
export const sha3_512: FixedHash = /* @__PURE__ */ fixed(512, 0x06, 10);
/** Keccak-224, with the padding from before FIPS 202. */
export const keccak_224: FixedHash = /* @__PURE__ */ fixed(224, 0x01);
/** Keccak-256, with the padding from before FIPS 202. */
export const keccak_256: FixedHash = /* @__PURE__ */ fixed(256, 0x01);
/** Keccak-384, with the padding from before FIPS 202. */
export const keccak_384: FixedHash = /* @__PURE__ */ fixed(384, 0x01);
/** Keccak-512, with the padding from before FIPS 202. */
export const keccak_512: FixedHash = /* @__PURE__ */ fixed(512, 0x01);
/** SHAKE128 (FIPS 202). `dkLen` defaults to 16. */
export const shake128: ExtendableHash = /* @__PURE__ */ extendable(128, 16, 11);
/** SHAKE256 (FIPS 202). `dkLen` defaults to 32. */
export const shake256: ExtendableHash = /* @__PURE__ */ extendable(256, 32, 12);
/** SHAKE128 (FIPS 202). `dkLen` defaults to 32. */
export const shake128_32: ExtendableHash = /* @__PURE__ */ extendable(128, 32, 11);
/** SHAKE256 (FIPS 202). `dkLen` defaults to 64. */
export const shake256_64: ExtendableHash = /* @__PURE__ */ extendable(256, 64, 12);
