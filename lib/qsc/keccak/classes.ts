import {
  type Algorithm,
  checkNoSurplus,
  checkOptionNames,
  Computation,
  type Data,
  type Key,
  Family,
  Hasher,
  hashWith,
  sha3,
  shake,
  type Spelling,
  toClassOptions,
  toLength,
  toOptions,
} from '../../core/extend.js';
import type { CshakeName, DigestName, KmacName, KpaName } from './names.js';
import type { AlgorithmOptions, HazardOptions, QscSpongeOptions } from './options.js';
import { FORGEABLE_PADDING, qscSponge } from './rows.js';
import { cshakeRows, departureAmong, kmacRows, kpaRows, rowFor } from './departures.js';

type DigestArguments = [algorithm: Spelling<DigestName>, data: Data];
type TagArguments<Name extends string> = [
  algorithm: Spelling<Name>,
  data: Data,
  length: number,
  key: Key,
  customization?: Data | null,
];

function digestOf([algorithm, data, ...surplus]: unknown[]): Buffer {
  checkNoSurplus(surplus, 'Digest.digest(algorithm, data). For a length, use hash().');
  return hashWith(digests.find(algorithm), data, undefined) as Buffer;
}

function tagOf(family: Family, [name, data, length, key, custom, ...surplus]: unknown[]): Buffer {
  checkNoSurplus(
    surplus,
    `${family.algorithms[0].family}.digest(algorithm, data, length, key, customization)`,
  );
  const options = { length: toLength(length), key, customization: custom ?? undefined };
  return hashWith(rowFor(family.find(name), options), data, options) as Buffer;
}

/**
 * SHA3-128, which has only 64-bit collision resistance, and SHAKE-512. Neither is in a standard.
 *
 * @example
 * new Digest('shake512', 'seed').hexSqueeze(120);
 */
export class Digest extends Hasher {
  /** @param data - The start of the message. `reset` drops it too. */
  constructor(algorithm: Spelling<DigestName>, data?: Data | null);
  constructor(...[algorithm, data, ...surplus]: unknown[]) {
    checkNoSurplus(surplus, 'new Digest(algorithm, data)');
    super(Computation.of(digests.find(algorithm)));
    this.update((data ?? '') as Data);
  }

  /** Hashes one message. SHAKE-512 gives 64 bytes. */
  static digest(...args: DigestArguments): Buffer {
    return digestOf(args);
  }

  /** `digest` as lower-case hex. */
  static hexdigest(...args: DigestArguments): string {
    return digestOf(args).toString('hex');
  }

  /** `digest` as padded base64. */
  static base64digest(...args: DigestArguments): string {
    return digestOf(args).toString('base64');
  }
}

/** cSHAKE as in SP 800-185, and carried over to a rate of 72 bytes as cSHAKE-512. */
export class CSHAKE extends Hasher {
  /** @param length - The result's length in bytes. 0 selects XOF mode. */
  constructor(
    algorithm: Spelling<CshakeName>,
    length: number,
    options?: Pick<AlgorithmOptions, 'name' | 'customization' | 'hazardousEmptyPrefix'>,
  );
  constructor(...[algorithm, length, options, ...surplus]: unknown[]) {
    checkNoSurplus(surplus, 'new CSHAKE(algorithm, length, options)');
    const row = cshakes.find(algorithm);
    const checked = toClassOptions(row, options);
    super(Computation.withLength(rowFor(row, checked), length, checked));
  }
}

function beginMac(
  row: Algorithm,
  length: unknown,
  key: unknown,
  customization: unknown,
): Computation {
  const options = { key, customization: customization ?? undefined };
  return Computation.withLength(rowFor(row, options), length, options);
}

/** KMAC as in SP 800-185, and carried over to a rate of 72 bytes as KMAC-512, for a 64-byte key. */
export class KMAC extends Hasher {
  /** @param length - The tag's length, at least 4. 0 selects KMACXOF, which QSC does not have. */
  constructor(
    algorithm: Spelling<KmacName>,
    length: number,
    key: Key,
    customization?: Data | null,
    options?: Pick<HazardOptions, 'hazardousForgeablePadding'>,
  );
  constructor(...[algorithm, length, key, customization, options, ...surplus]: unknown[]) {
    checkNoSurplus(surplus, 'new KMAC(algorithm, length, key, customization, options)');
    const row = kmacs.find(algorithm);
    checkOptionNames(toOptions(options), row.name, [FORGEABLE_PADDING]);
    super(beginMac(rowFor(row, options), length, key, customization));
  }

  /** The standard tag of one message. */
  static digest(...args: TagArguments<KmacName>): Buffer {
    return tagOf(kmacs, args);
  }

  /** `digest` as lower-case hex. */
  static hexdigest(...args: TagArguments<KmacName>): string {
    return tagOf(kmacs, args).toString('hex');
  }
}

/**
 * KPA, QSC's keyed tree hash: eight leaves of 12 rounds, on the vector lanes. It is in no standard.
 *
 * @example
 * new KPA('kpa256', 32, key, 'my app').update(body).verify(tag);
 */
export class KPA extends Hasher {
  /**
   * @param length - The tag's length, at least 4.
   * @param key - Exactly 16, 32 or 64 bytes, for `kpa128`, `kpa256` or `kpa512`.
   */
  constructor(algorithm: Spelling<KpaName>, length: number, key: Key, customization?: Data | null);
  constructor(...[algorithm, length, key, customization, ...surplus]: unknown[]) {
    checkNoSurplus(surplus, 'new KPA(algorithm, length, key, customization)');
    super(beginMac(kpas.find(algorithm), length, key, customization));
  }

  /** The tag of one message. */
  static digest(...args: TagArguments<KpaName>): Buffer {
    return tagOf(kpas, args);
  }

  /** `digest` as lower-case hex. */
  static hexdigest(...args: TagArguments<KpaName>): string {
    return tagOf(kpas, args).toString('hex');
  }
}

/** The raw sponge on `qscPermute`, an XOF. It equals the core's `Sponge` at 24 rounds only. */
export class QscSponge extends Hasher {
  constructor(options: QscSpongeOptions);
  constructor(...[options, ...surplus]: unknown[]) {
    checkNoSurplus(surplus, 'new QscSponge({ rate, suffix, rounds })');
    super(Computation.of(qscSponge, toClassOptions(qscSponge, options)));
  }
}

/** The nearest name to these would be the much weaker `sha3-128`. */
const STANDARD_DIGESTS = ['sha3224', 'sha3256', 'sha3384', 'sha3512', 'shake128', 'shake256'];

export const digests: Family = new Family(Digest, [sha3(128), shake(512)], {
  advice: {
    ...Object.fromEntries(
      STANDARD_DIGESTS.map((name) => [name, "It is standard, so import from 'sha3-native'."]),
    ),
    sha3288:
      "No standard has it. With 'sha3-native', new Sponge({ rate: 128, suffix: 6 }).update(data).digest(36) makes it.",
  },
});
export const cshakes: Family = new Family(CSHAKE, cshakeRows, {
  unlisted: departureAmong(cshakeRows),
});
export const kmacs: Family = new Family(KMAC, kmacRows, { unlisted: departureAmong(kmacRows) });
export const kpas: Family = new Family(KPA, kpaRows);
export const sponges: Family = new Family(QscSponge, [], {
  unlisted: (name) => (name === qscSponge.name ? qscSponge : undefined),
});
