// Chooses the algorithm for each line of a list.
import { type Algorithm, table } from '../core/extend.js';
import type { Line } from './list-line.js';
import { Scheme, misfit, PERL_ALGORITHMS } from './scheme.js';
import type { Settings } from './settings.js';
import { isBareSha3, readTag } from './tag.js';

/** A line is hashed, or fails unhashed, or counts as improperly formatted. */
export type Choice = { scheme: Scheme } | { refusal: string } | { flaw: string | undefined };

/** A list picks an XOF's length, and any file would pass a short enough one. */
const SHORTEST_DIGEST = 16;
const MOST_REMEMBERED = 256;
const ODD_DIGITS = { flaw: 'the digest has an odd number of digits' };

const BY_DIGITS = new Map(
  [...PERL_ALGORITHMS.values()].map(({ name, length }) => [2 * length, name]),
);

/** What else has a digest of so many digits. */
const OLDER = new Map([
  [32, 'MD5'],
  [40, 'SHA-1'],
]);
const SHA2_TAG = /^sha(?:2?-?(?:224|256|384|512)|-?512[-/t]2(?:24|56))$/i;

export class Chooser {
  /** Lines with the same tag and length get the same scheme, and so can share the lanes. */
  private readonly choices = new Map<string | number, Choice>();

  constructor(private readonly settings: Settings) {}

  choose({ tag, digest }: Pick<Line, 'tag' | 'digest'>): Choice {
    const key = tag === undefined ? digest.length : `${digest.length} ${tag}`;
    let choice = this.choices.get(key);
    if (choice === undefined) {
      if (this.choices.size === MOST_REMEMBERED) this.choices.clear();
      this.choices.set(key, (choice = this.decide(tag, digest.length)));
    }
    return choice;
  }

  private decide(tag: string | undefined, digits: number): Choice {
    if (tag !== undefined) return this.byTag(tag, digits);
    const { isLikeCksum } = this.settings;
    const algorithm = this.settings.algorithm ?? table.lookUp(BY_DIGITS.get(digits));
    if (algorithm !== undefined && (!isLikeCksum || algorithm.name.startsWith('sha3')))
      return this.fit(algorithm, digits);
    if (digits < 2 * SHORTEST_DIGEST) return { flaw: undefined };
    if (digits % 2 !== 0) return ODD_DIGITS;
    const problem = isLikeCksum ? 'is not SHA-3' : 'needs -a';
    const older = OLDER.get(digits);
    const hint = older === undefined ? '' : `; it may be ${older}, which is not in --list`;
    return { flaw: `a digest of ${digits} digits ${problem}${hint}` };
  }

  private byTag(tag: string, digits: number): Choice {
    if (isBareSha3(tag)) {
      const algorithm = table.lookUp(`sha3-${4 * digits}`);
      if (algorithm !== undefined) return this.fit(algorithm, digits);
      return { flaw: `a digest of ${digits} digits is not SHA-3` };
    }
    const { algorithm, bits = 4 * digits } = readTag(tag) ?? {};
    if (algorithm === undefined) {
      const hint = SHA2_TAG.test(tag) ? '; it is SHA-2, not SHA-3' : '';
      return { flaw: `${tag.slice(0, 40)} is not an algorithm of --list${hint}` };
    }
    if (bits === 4 * digits) return this.fit(algorithm, digits);
    return { flaw: `the tag says ${bits} bits, but the digest has ${4 * digits}` };
  }

  private fit(algorithm: Algorithm, digits: number): Choice {
    const { name, defaultLength } = algorithm;
    const { length: wanted, ...options } = this.settings.options;
    const length = digits / 2;
    if (!algorithm.options.includes('length')) {
      if (length !== defaultLength)
        return { flaw: `a ${name} digest has ${2 * defaultLength} digits, not ${digits}` };
    } else if (wanted !== undefined && length !== wanted) {
      return { refusal: `the listed digest does not have the ${wanted} bytes of --length` };
    } else if (wanted === undefined && length < SHORTEST_DIGEST) {
      return { refusal: `the listed digest is too short to trust: under ${SHORTEST_DIGEST} bytes` };
    } else if (digits % 2 !== 0) {
      return ODD_DIGITS;
    } else {
      Object.assign(options, { length });
    }
    // With --key-file, this also stops a forged line from passing by naming a keyless algorithm.
    const refusal = misfit(algorithm, options);
    return refusal === undefined ? { scheme: new Scheme(algorithm, options) } : { refusal };
  }
}
