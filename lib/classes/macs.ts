import type { DigestName, HmacName, KmacName, Spelling } from '../algorithms/names.js';
import { readParameters } from '../algorithms/parameters.js';
import { table } from '../algorithms/table.js';
import { hashChecked } from '../hash.js';
import { checkNoSurplus } from '../values/check.js';
import type { Data } from '../values/data.js';
import { type Encoding, toLength, type OwnBuffer } from '../values/output.js';
import { Hasher } from './hasher.js';
import { begin, beginWithLength } from './setup.js';

type KmacArguments = [
  algorithm: Spelling<KmacName>,
  data: Data,
  length: number,
  key: Data,
  customization?: Data | null,
];

function tagOf(
  [algorithm, data, length, key, customization, ...surplus]: KmacArguments,
  encoding?: Encoding,
): unknown {
  checkNoSurplus(surplus, 'KMAC.digest(algorithm, data, length, key, customization)');
  const row = table.find(algorithm, 'KMAC');
  return hashChecked(row, data, {
    length: toLength(length),
    key,
    customization: customization ?? undefined,
    encoding,
  });
}

/**
 * KMAC and KMACXOF (SP 800-185). Use a random key of at least 16 bytes for KMAC128, or 32 for KMAC256.
 *
 * @example
 * new KMAC('kmac_128', 32, key, 'my app').update(body).verify(tag);
 */
export class KMAC extends Hasher {
  /** @param length - The tag's length, at least 4. 0 selects KMACXOF, whose output is unrelated. */
  constructor(
    algorithm: Spelling<KmacName>,
    length: number,
    key: Data,
    customization?: Data | null,
  );
  constructor(
    algorithm: unknown,
    length: unknown,
    key: unknown,
    customization?: unknown,
    ...surplus: unknown[]
  ) {
    checkNoSurplus(surplus, 'new KMAC(algorithm, length, key, customization)');
    super(
      beginWithLength(table.find(algorithm, 'KMAC'), length, {
        key,
        customization: customization ?? undefined,
      }),
    );
  }

  /** The tag of one message. */
  static digest(...args: KmacArguments): OwnBuffer {
    return tagOf(args) as OwnBuffer;
  }

  /** `digest` as lower-case hex. */
  static hexdigest(...args: KmacArguments): string {
    return tagOf(args, 'hex') as string;
  }
}

/** HMAC (RFC 2104) over SHA-3, for protocols that ask for it. KMAC does the same job in less time. */
export class HMAC extends Hasher {
  /** @param algorithm - `hmac-sha3-256`, or the hash's own name as `createHmac` takes it. */
  constructor(algorithm: Spelling<HmacName | Extract<DigestName, `sha3${string}`>>, key: Data);
  constructor(algorithm: unknown, key: unknown, ...surplus: unknown[]) {
    checkNoSurplus(surplus, 'new HMAC(algorithm, key)');
    const isHashName =
      typeof algorithm === 'string' && /^sha[-_]?3[-_]?(224|256|384|512)$/i.test(algorithm);
    const row = table.find(isHashName ? `hmac-${algorithm}` : algorithm, 'HMAC');
    super(begin(row, readParameters(row, { key }), false));
  }
}
