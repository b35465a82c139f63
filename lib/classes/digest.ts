import type { DigestName, Spelling } from '../algorithms/names.js';
import { table } from '../algorithms/table.js';
import type { FilePath } from '../async/options.js';
import { hashWith } from '../hash.js';
import { checkNoSurplus } from '../values/check.js';
import type { Data } from '../values/data.js';
import type { Encoding, OwnBuffer } from '../values/output.js';
import { Hasher } from './hasher.js';
import { beginPlain } from './setup.js';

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
  return hashWith(table.find(name, 'Digest'), data, encoding) as OwnBuffer | string;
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
    super(beginPlain(table.find(algorithm ?? 'sha3_256', 'Digest')));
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
  static readonly SHA3_224: NamedDigest = namedDigest(this, 'SHA3_224');
  /** SHA3-256. */
  static readonly SHA3_256: NamedDigest = namedDigest(this, 'SHA3_256');
  /** SHA3-384. */
  static readonly SHA3_384: NamedDigest = namedDigest(this, 'SHA3_384');
  /** SHA3-512. */
  static readonly SHA3_512: NamedDigest = namedDigest(this, 'SHA3_512');
  /** SHAKE128, an XOF. */
  static readonly SHAKE_128: NamedDigest = namedDigest(this, 'SHAKE_128');
  /** SHAKE256, an XOF. */
  static readonly SHAKE_256: NamedDigest = namedDigest(this, 'SHAKE_256');
  /** Keccak-224, with the padding from before FIPS 202. */
  static readonly KECCAK_224: NamedDigest = namedDigest(this, 'KECCAK_224');
  /** Keccak-256, as in Ethereum. It differs from SHA3-256. */
  static readonly KECCAK_256: NamedDigest = namedDigest(this, 'KECCAK_256');
  /** Keccak-288, with the padding from before FIPS 202. */
  static readonly KECCAK_288: NamedDigest = namedDigest(this, 'KECCAK_288');
  /** Keccak-384, with the padding from before FIPS 202. */
  static readonly KECCAK_384: NamedDigest = namedDigest(this, 'KECCAK_384');
  /** Keccak-512, with the padding from before FIPS 202. */
  static readonly KECCAK_512: NamedDigest = namedDigest(this, 'KECCAK_512');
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
