// Decides what the pasted text says about each file.
import { algorithmOf, ALGORITHMS, OTHERS, XOF_BYTES } from './algorithms.mjs';
import { readChecksums } from './checksums.mjs';

/** @import { Algorithm } from './algorithms.mjs' */
/** @import { Checksum } from './checksums.mjs' */

/**
 * @typedef {object} Verdict
 * @property {'match' | 'mismatch' | 'unchecked'} [kind] Left out when nothing is pasted.
 * @property {string} status
 * @property {string} [detail]
 * @property {number} [digits] How much of the file's digest was compared.
 * @property {Algorithm} [remedy] The algorithm to switch to.
 */

/** A wrong file could match an XOF's digest of fewer. */
const FEWEST_DIGITS = 32;

/** @type {(count: number, noun: string) => string} */
export const plural = (count, noun) =>
  `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;

/** @type {(items: unknown[]) => string} */
const firstFew = (items) => items.slice(0, 3).join(', ') + (items.length > 3 ? ', …' : '');

/** A page is told a file's name and not its folder. @param {string} path */
const baseName = (path) =>
  path
    .replace(/^.*[/\\]/s, '')
    .trim()
    .normalize();

/** @type {(status: string, detail: string, remedy?: Algorithm) => Verdict} */
const unchecked = (status, detail, remedy) => ({ kind: 'unchecked', status, detail, remedy });

/** @type {(checksum: Checksum, detail: string) => Verdict} */
const mismatch = ({ digest }, detail) => ({
  kind: 'mismatch',
  status: 'Does not match',
  detail,
  digits: digest.length,
});

/**
 * Why a checksum cannot be compared with a digest of `algorithm`, if it cannot.
 * @param {Checksum} checksum
 * @param {Algorithm} algorithm
 */
function objectionTo({ digest: { length: digits }, tag }, algorithm) {
  const { label, bytes, isXof } = algorithm;
  const tagged = tag === undefined ? algorithm : algorithmOf(tag, digits / 2);
  if (tagged === undefined)
    return unchecked(
      `Needs ${tag}`,
      `The pasted digest is ${tag}, which this page does not offer.`,
    );
  if (tagged !== algorithm)
    return unchecked(
      `Needs ${tagged.label}`,
      `The pasted digest is ${tagged.label}, not ${label}.`,
      tagged,
    );

  const has = `The pasted digest has ${digits} hex digits`;
  if (digits % 2 === 1) return unchecked('Wrong length', `${has}: one is missing, or is too many.`);
  if (isXof) {
    if (digits < FEWEST_DIGITS) return unchecked('Too short', `${has}, too few to trust.`);
    if (digits > 2 * XOF_BYTES)
      return unchecked('Too long', `${has}, more than this page compares.`);
    return undefined;
  }
  if (digits === 2 * bytes) return undefined;
  const ours = ALGORITHMS.filter((other) => 2 * other.bytes === digits);
  const others = Object.entries(OTHERS).filter(([, length]) => 2 * length === digits);
  const guesses = [...ours.map((other) => other.label), ...others.map(([name]) => name)];
  const detail = `${has}, where ${label} has ${2 * bytes}.`;
  if (tag !== undefined || guesses.length === 0) return unchecked('Wrong length', detail);
  return unchecked('Wrong length', `${detail} It may be ${guesses.join(' or ')}.`, ours[0]);
}

/** @type {(map: Map<string, Checksum[]>, key: string, checksum: Checksum) => void} */
function addTo(map, key, checksum) {
  if (!map.get(key)?.push(checksum)) map.set(key, [checksum]);
}

export class Comparison {
  /** @type {Map<string, Checksum[]>} By file name. Those under `''` are for any file. */
  #byName = new Map();
  /** @type {Map<string, Checksum[]>} By their first digits. */
  #byDigest = new Map();
  #checksums;
  #unread;
  #algorithm;
  #names;

  /**
   * @param {string} text What was pasted.
   * @param {Algorithm} algorithm
   * @param {string[]} names The files on the page.
   */
  constructor(text, algorithm, names) {
    const { checksums, unread } = readChecksums(text, 2 * algorithm.bytes);
    this.#checksums = checksums;
    this.#unread = unread;
    this.text = text;
    this.#algorithm = algorithm;
    this.#names = new Set(names.map(baseName));
    const listed = new Set(checksums.flatMap(({ name }) => name ?? []));
    for (const checksum of checksums) {
      const name = baseName(checksum.name ?? '');
      // Downloads get renamed. So a lone name that is no file's here is left out of account.
      const isForAnyFile = listed.size === 1 && !this.#names.has(name);
      addTo(this.#byName, isForAnyFile ? '' : name, checksum);
      addTo(this.#byDigest, checksum.digest.slice(0, FEWEST_DIGITS), checksum);
    }
  }

  /** @param {Checksum} checksum */
  #fits = (checksum) => objectionTo(checksum, this.#algorithm) === undefined;

  /** The checksums that are meant for a file. @param {string} name */
  checksumsFor(name) {
    return this.#byName.get(baseName(name)) ?? this.#byName.get('') ?? [];
  }

  /**
   * Takes it that the digests with no tag are all of one algorithm, if they are of one length.
   * @param {string} tag
   * @param {number} digits
   */
  assume(tag, digits) {
    for (const checksum of this.#checksums)
      if (checksum.digest.length === digits) checksum.tag ??= tag;
  }

  /**
   * @param {string} name
   * @param {string} output The file's digest in hex: for an XOF, all of `XOF_BYTES`.
   * @returns {Verdict}
   */
  judge(name, output) {
    if (this.text.trim() === '') return { status: 'Done' };
    if (this.#checksums.length === 0) return { kind: 'unchecked', status: 'Not a digest' };

    // A file that has a line of its own must match that one. Any other may have been renamed.
    const own = this.#byName.get(baseName(name));
    const related = own ?? this.#byDigest.get(output.slice(0, FEWEST_DIGITS)) ?? [];
    const candidates = related.filter(this.#fits);
    /** @param {Checksum} checksum */
    const isRight = ({ digest }) => output.startsWith(digest);
    const match = candidates.find(isRight);
    if (match !== undefined) {
      const rival = own && candidates.find((other) => other.name === match.name && !isRight(other));
      if (rival)
        return mismatch(
          rival,
          `Lines ${match.line} and ${rival.line} give this file different digests.`,
        );
      const detail = whereListed(match, name);
      return { kind: 'match', status: 'Matches', detail, digits: match.digest.length };
    }

    const meant = this.checksumsFor(name);
    if (meant.length === 0) return { kind: 'unchecked', status: 'Not in the list' };
    const expected = meant.find(this.#fits);
    if (expected === undefined) return this.#objection(meant);
    if (expected.tag !== undefined)
      return mismatch(expected, 'The file is damaged, or is another one.');
    return mismatch(
      expected,
      `The file differs, or the pasted digest is not ${this.#algorithm.label}.`,
    );
  }

  /** The most helpful objection, where none of `checksums` fits. @param {Checksum[]} checksums */
  #objection(checksums) {
    const objections = checksums
      .slice(0, 20)
      .flatMap((checksum) => objectionTo(checksum, this.#algorithm) ?? []);
    return objections.find(({ remedy }) => remedy) ?? objections[0];
  }

  /**
   * Says how the text was understood.
   * @returns {{ text: string, isWarning: boolean, remedy?: Algorithm }}
   */
  describe() {
    const checksums = this.#checksums;
    const unread = this.#unread;
    if (this.text.trim() === '') return { text: '', isWarning: false };
    if (checksums.length === 0) {
      const text = 'That is not a digest. Paste one in hex or base64, or a checksum list.';
      return { text, isWarning: true };
    }
    if (!checksums.some(this.#fits)) {
      const { detail = '', remedy } = this.#objection(checksums);
      return { text: detail, isWarning: true, remedy };
    }
    const count = checksums.filter((checksum) => checksum.line && this.#fits(checksum)).length || 1;
    const sentences = [`${plural(count, 'digest')} to compare with.`];
    if (unread.length > 0)
      sentences.push(`No digest in ${unread.length === 1 ? 'line' : 'lines'} ${firstFew(unread)}.`);
    const absent = [...this.#byName.keys()].filter((name) => name !== '' && !this.#names.has(name));
    if (absent.length > 0)
      sentences.push(`${plural(absent.length, 'listed file')} not chosen: ${firstFew(absent)}`);
    return { text: sentences.join(' '), isWarning: unread.length > 0 };
  }
}

/**
 * Names the checksum that a file matched, unless that is plain to see.
 * @param {Checksum} checksum
 * @param {string} fileName
 */
function whereListed({ name, line }, fileName) {
  if (name === undefined) return line === undefined ? undefined : `The digest in line ${line}.`;
  return name.trim().normalize() === fileName.trim().normalize() ? undefined : `Listed as ${name}`;
}
