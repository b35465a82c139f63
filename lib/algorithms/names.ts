// The types list Node's spellings and the Ruby gem's. At run time case, `-` and `_` are ignored.

type Size = 224 | 256 | 384 | 512;
type Strength = 128 | 256;
type Xof<Stem extends string> = `${Stem}${'' | '_'}${Strength}`;

/** The algorithms of `Digest`. */
export type DigestName =
  `sha3${'-' | '_'}${Size}` | `keccak${'-' | '_' | ''}${Size | 288}` | Xof<'shake'>;
/** The algorithms of `CSHAKE`. */
export type CshakeName = Xof<'cshake'>;
/** The algorithms of `KMAC`. */
export type KmacName = Xof<'kmac' | 'kmacxof'>;
/** The algorithms of `HMAC`. */
export type HmacName = `hmac-sha3-${Size}` | `hmac_sha3_${Size}`;
/** The algorithms of `TupleHash`. */
export type TupleHashName = Xof<'tuplehash' | 'tuplehashxof'>;
/** The algorithms of `ParallelHash`. */
export type ParallelHashName = Xof<'parallelhash' | 'parallelhashxof'>;
/** The algorithms of `TurboSHAKE`. */
export type TurboShakeName = Xof<'turboshake'>;
/** The algorithms of `KangarooTwelve`. */
export type KangarooTwelveName = Xof<'kt'> | 'k12';
/** CubeHash at its four usual sizes. */
export type CubeHashName = `cubehash${'-' | '_'}${Size}`;

/** Every algorithm that the functions take. */
export type AlgorithmName =
  | DigestName
  | CshakeName
  | KmacName
  | HmacName
  | TupleHashName
  | ParallelHashName
  | TurboShakeName
  | KangarooTwelveName
  | CubeHashName;

/** Suggests the listed spellings, and accepts any string, such as one read from a setting. */
export type Spelling<Name extends string> = Name | (string & {});
