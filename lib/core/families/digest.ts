import type { FilePath, OwnBuffer } from '#platform';
import {
  type Algorithm,
  fixedShape,
  rateFor,
  row,
  type Size,
  type Spelling,
  type Xof,
} from '../algorithm.js';
import { checkNoSurplus, type Data } from '../arguments.js';
import { Family } from '../catalogue.js';
import { Computation } from '../computation.js';
import type { Encoding } from '../encodings.js';
import { hashWith } from '../hash.js';
import { Hasher } from '../hasher.js';
import { spongeState, StateEngine } from '../state-engine.js';

/** The algorithms of `Digest`. */
export type DigestName =
  `sha3${'-' | '_'}${Size}` | `keccak${'-' | '_' | ''}${Size | 288}` | Xof<'shake'>;

function plainSponge(stem: string, bits: number, suffix: number, isXof = false): Algorithm {
  return row(fixedShape(`${stem}${bits}`, 'Digest', bits), {
    options: isXof ? ['length'] : [],
    isAlwaysXof: isXof,
    start: () => new StateEngine(spongeState(rateFor(bits), suffix)),
  });
}

export const sha3 = (bits: number): Algorithm => plainSponge('sha3-', bits, 0x06);
export const keccak = (bits: number): Algorithm => plainSponge('keccak-', bits, 0x01);
export const shake = (strength: number): Algorithm => plainSponge('shake', strength, 0x1f, true);

/** A subclass of `Digest` with the algorithm bound, such as `Digest.SHA3_256`. */
export interface NamedDigest {
  new (data?: Data | null): Digest;
  readonly prototype: Digest;
  /** Hashes one message. SHAKE128 gives 16 bytes, and SHAKE256 gives 32. */
  digest(data: Data): OwnBuffer;
  /** `digest` as lower-case hex. */
  hexdigest(data: Data): string;
  /** `digest` as padded base64. */
  base64digest(data: Data): string;
  /** A new object that has absorbed `data`, if given, and then the file. */
  file(path: FilePath, data?: Data | null): Promise<Digest>;
  /** `file`, blocking. */
  fileSync(path: FilePath, data?: Data | null): Digest;
}

function digestOf(
  name: unknown,
  data: unknown,
  surplus: unknown[],
  encoding?: Encoding,
): OwnBuffer | string {
  checkNoSurplus(
    surplus,
    'digest(algorithm, data), or digest(data) on a subclass. For a length, use hash().',
  );
  return hashWith(digests.find(name), data, encoding) as OwnBuffer | string;
}

/**
 * SHA-3 and SHAKE (FIPS 202), and Keccak with its original padding.
 *
 * @example
 * new Digest('sha3_224', 'Start here').update('Compute Me').hexdigest();
 * new Digest.SHAKE_128('seed').hexSqueeze(120);
 */
export class Digest extends Hasher {
  /** @param data - The start of the message. `reset` drops it too. */
  constructor(algorithm?: Spelling<DigestName> | null, data?: Data | null);
  constructor(algorithm?: unknown, data?: Data | null, ...surplus: unknown[]) {
    checkNoSurplus(surplus, 'new Digest(algorithm, data), or (data) on a subclass');
    super(Computation.of(digests.find(algorithm ?? 'sha3_256')));
    if (data !== undefined && data !== null) this.update(data);
  }

  /** Hashes one message. SHAKE128 gives 16 bytes, and SHAKE256 gives 32. */
  static digest(algorithm: Spelling<DigestName>, data: Data): OwnBuffer;
  static digest(algorithm: unknown, data: unknown, ...surplus: unknown[]): OwnBuffer {
    return digestOf(algorithm, data, surplus) as OwnBuffer;
  }

  /** `digest` as lower-case hex. */
  static hexdigest(algorithm: Spelling<DigestName>, data: Data): string;
  static hexdigest(algorithm: unknown, data: unknown, ...surplus: unknown[]): string {
    return digestOf(algorithm, data, surplus, 'hex') as string;
  }

  /** `digest` as padded base64. */
  static base64digest(algorithm: Spelling<DigestName>, data: Data): string;
  static base64digest(algorithm: unknown, data: unknown, ...surplus: unknown[]): string {
    return digestOf(algorithm, data, surplus, 'base64') as string;
  }

  /** A new object, made from the other arguments, that has also absorbed the file. */
  static async file(
    path: FilePath,
    ...args: ConstructorParameters<typeof Digest>
  ): Promise<Digest> {
    return new this(...args).file(path);
  }

  /** `file`, blocking. */
  static fileSync(path: FilePath, ...args: ConstructorParameters<typeof Digest>): Digest {
    return new this(...args).fileSync(path);
  }

  /** SHA3-224. */
  static readonly SHA3_224: NamedDigest = /* @__PURE__ */ namedDigest(Digest, 'SHA3_224');
  /** SHA3-256. */
  static readonly SHA3_256: NamedDigest = /* @__PURE__ */ namedDigest(Digest, 'SHA3_256');
  /** SHA3-384. */
  static readonly SHA3_384: NamedDigest = /* @__PURE__ */ namedDigest(Digest, 'SHA3_384');
  /** SHA3-512. */
  static readonly SHA3_512: NamedDigest = /* @__PURE__ */ namedDigest(Digest, 'SHA3_512');
  /** SHAKE128, an XOF. */
  static readonly SHAKE_128: NamedDigest = /* @__PURE__ */ namedDigest(Digest, 'SHAKE_128');
  /** SHAKE256, an XOF. */
  static readonly SHAKE_256: NamedDigest = /* @__PURE__ */ namedDigest(Digest, 'SHAKE_256');
  /** Keccak-224, with the padding from before FIPS 202. */
  static readonly KECCAK_224: NamedDigest = /* @__PURE__ */ namedDigest(Digest, 'KECCAK_224');
  /** Keccak-256, as in Ethereum. It differs from SHA3-256. */
  static readonly KECCAK_256: NamedDigest = /* @__PURE__ */ namedDigest(Digest, 'KECCAK_256');
  /** Keccak-288, with the padding from before FIPS 202. */
  static readonly KECCAK_288: NamedDigest = /* @__PURE__ */ namedDigest(Digest, 'KECCAK_288');
  /** Keccak-384, with the padding from before FIPS 202. */
  static readonly KECCAK_384: NamedDigest = /* @__PURE__ */ namedDigest(Digest, 'KECCAK_384');
  /** Keccak-512, with the padding from before FIPS 202. */
  static readonly KECCAK_512: NamedDigest = /* @__PURE__ */ namedDigest(Digest, 'KECCAK_512');
}

function namedDigest(base: typeof Digest, name: string): NamedDigest {
  class Named extends base {
    constructor(...args: [Data?]) {
      super(name, ...args);
    }

    static override digest(data: unknown, ...surplus: unknown[]): OwnBuffer {
      return digestOf(name, data, surplus) as OwnBuffer;
    }

    static override hexdigest(data: unknown, ...surplus: unknown[]): string {
      return digestOf(name, data, surplus, 'hex') as string;
    }

    static override base64digest(data: unknown, ...surplus: unknown[]): string {
      return digestOf(name, data, surplus, 'base64') as string;
    }
  }
  return Object.defineProperty(Named, 'name', { value: name }) as NamedDigest;
}

const rows = (): Algorithm[] => [
  ...[224, 256, 384, 512].map(sha3),
  ...[224, 256, 288, 384, 512].map(keccak),
  ...[128, 256].map(shake),
];

export const digests: Family = /* @__PURE__ */ new Family(Digest, /* @__PURE__ */ rows(), {
  advice: {
    sha3288:
      'No standard has it. new Sponge({ rate: 128, suffix: 6 }).update(data).digest(36) makes it.',
  },
});
