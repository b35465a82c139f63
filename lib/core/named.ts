// `hash` with the algorithm bound. These do without the table, so that a bundle holds only the
// algorithms that it uses.
import type { OwnBuffer } from '#platform';
import type { Algorithm } from './algorithm.js';
import type { Data, Key } from './arguments.js';
import type { AlgorithmOptions } from './computation.js';
import type { Encoding } from './encodings.js';
import { cshake } from './families/cshake.js';
import { keccak, sha3, shake } from './families/digest.js';
import { kangarooTwelve } from './families/kangaroo-twelve.js';
import { kmac } from './families/kmac.js';
import { turboShake } from './families/turbo-shake.js';
import { bind, type BlockingOptions, type Into, type OneShot } from './hash.js';

type KeyedOptions = Pick<AlgorithmOptions, 'length' | 'customization'> & { key: Key };

/** `hash` with an algorithm bound that needs a key. */
export interface KeyedOneShot {
  <Output extends ArrayBufferView | ArrayBufferLike>(
    data: Data,
    options: Into<Output, KeyedOptions>,
  ): Output;
  (data: Data, options: KeyedOptions & { encoding: Encoding }): string;
  (data: Data, options: KeyedOptions & { encoding?: 'buffer' | undefined }): OwnBuffer;
  (
    data: Data,
    options: KeyedOptions & { encoding?: Encoding | 'buffer' | undefined },
  ): OwnBuffer | string;
}

/** The result takes the type that each export declares. */
const named = (make: (bits: number) => Algorithm, bits: number): never => bind(make(bits)) as never;

/** SHA3-224 (FIPS 202): 28 bytes, with 112-bit collision resistance. */
export const sha3_224: OneShot = /* @__PURE__ */ named(sha3, 224);
/** SHA3-256 (FIPS 202): 32 bytes, with 128-bit collision resistance. Not Ethereum's hash. */
export const sha3_256: OneShot = /* @__PURE__ */ named(sha3, 256);
/** SHA3-384 (FIPS 202): 48 bytes, with 192-bit collision resistance. */
export const sha3_384: OneShot = /* @__PURE__ */ named(sha3, 384);
/** SHA3-512 (FIPS 202): 64 bytes, with 256-bit collision resistance. */
export const sha3_512: OneShot = /* @__PURE__ */ named(sha3, 512);
/** Keccak-224, with the padding from before FIPS 202. For compatibility; prefer SHA3-224. */
export const keccak224: OneShot = /* @__PURE__ */ named(keccak, 224);
/** Keccak-256, as in Ethereum. Its padding predates FIPS 202, so it differs from SHA3-256. */
export const keccak256: OneShot = /* @__PURE__ */ named(keccak, 256);
/** Keccak-384, with the padding from before FIPS 202. For compatibility; prefer SHA3-384. */
export const keccak384: OneShot = /* @__PURE__ */ named(keccak, 384);
/** Keccak-512, with the padding from before FIPS 202. For compatibility; prefer SHA3-512. */
export const keccak512: OneShot = /* @__PURE__ */ named(keccak, 512);
/** SHAKE128 (FIPS 202). `length` defaults to 16; 32 or more give its full 128-bit strength. */
export const shake128: OneShot<Pick<AlgorithmOptions, 'length'>> = /* @__PURE__ */ named(
  shake,
  128,
);
/** SHAKE256 (FIPS 202). `length` defaults to 32; 64 or more give its full 256-bit strength. */
export const shake256: OneShot<Pick<AlgorithmOptions, 'length'>> = /* @__PURE__ */ named(
  shake,
  256,
);
/** cSHAKE128 (SP 800-185): SHAKE128 with a `customization`. `length` defaults to 32. */
export const cshake128: OneShot<Pick<AlgorithmOptions, 'length' | 'name' | 'customization'>> =
  /* @__PURE__ */ named(cshake, 128);
/** cSHAKE256 (SP 800-185): SHAKE256 with a `customization`. `length` defaults to 64. */
export const cshake256: OneShot<Pick<AlgorithmOptions, 'length' | 'name' | 'customization'>> =
  /* @__PURE__ */ named(cshake, 256);
/** KMAC128 (SP 800-185), which needs a `key`. `length` defaults to 32. */
export const kmac128: KeyedOneShot = /* @__PURE__ */ named(kmac, 128);
/** KMAC256 (SP 800-185), which needs a `key`. `length` defaults to 64. */
export const kmac256: KeyedOneShot = /* @__PURE__ */ named(kmac, 256);
/** TurboSHAKE128 (RFC 9861): SHAKE128 with half the rounds. `length` defaults to 32. */
export const turboshake128: OneShot<Pick<AlgorithmOptions, 'length' | 'domain'>> =
  /* @__PURE__ */ named(turboShake, 128);
/** TurboSHAKE256 (RFC 9861): SHAKE256 with half the rounds. `length` defaults to 64. */
export const turboshake256: OneShot<Pick<AlgorithmOptions, 'length' | 'domain'>> =
  /* @__PURE__ */ named(turboShake, 256);
/** KT128 (RFC 9861): a tree hash, and so the fastest for long input. `length` defaults to 32. */
export const kt128: OneShot<Pick<AlgorithmOptions, 'length' | 'customization'> & BlockingOptions> =
  /* @__PURE__ */ named(kangarooTwelve, 128);
/** KT256 (RFC 9861): a tree hash, and so the fastest for long input. `length` defaults to 64. */
export const kt256: OneShot<Pick<AlgorithmOptions, 'length' | 'customization'> & BlockingOptions> =
  /* @__PURE__ */ named(kangarooTwelve, 256);
