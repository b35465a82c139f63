// At run time case, `-` and `_` are ignored.

type Named<Stem extends string, Bits extends number> = `${Stem}${'' | '-' | '_'}${Bits}`;
type Strength = 128 | 256 | 512;

/** The algorithms of `Digest`. */
export type DigestName = 'sha3-128' | 'sha3_128' | Named<'shake', 512>;
/** The algorithms of `CSHAKE`. */
export type CshakeName = Named<'cshake', Strength>;
/** The algorithms of `KMAC`. */
export type KmacName = Named<'kmac', Strength>;
/** The algorithms of `KPA`. */
export type KpaName = Named<'kpa', Strength>;
/** Every algorithm that the functions take. */
export type AlgorithmName = DigestName | CshakeName | KmacName | KpaName;
