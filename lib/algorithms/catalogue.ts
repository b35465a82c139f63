import { quote, typeError, wrongType } from '../errors.js';
import type { Algorithm } from './algorithm.js';

function normalize(name: string): string {
  return name.toLowerCase().replace(/[-_]/g, '');
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min(row[j + 1] + 1, next[j] + 1, row[j] + Number(a[i] !== b[j])));
    }
    row = next;
  }
  return row[b.length];
}

const MOST_SPELLINGS = 512;

/** Finds algorithms by name, ignoring case, `-` and `_`. */
export class Catalogue {
  /** Normalized names, and then spellings that have been seen, which are found without a copy. */
  private readonly spellings = new Map<unknown, Algorithm>();
  /** Even a Map lookup shows in the time of a short hash. */
  private lastName: unknown;
  private last: Algorithm;

  constructor(
    readonly algorithms: readonly Algorithm[],
    aliases: Readonly<Record<string, string>> = {},
  ) {
    [this.last] = algorithms;
    this.lastName = this.last.name;
    for (const algorithm of algorithms) this.spellings.set(normalize(algorithm.name), algorithm);
    for (const [alias, name] of Object.entries(aliases)) this.spellings.set(alias, this.find(name));
  }

  /** With `family`, only that class's algorithms are accepted. */
  find(name: unknown, family?: string): Algorithm {
    if (name !== this.lastName) {
      this.last = this.spellings.get(name) ?? this.findNewSpelling(name, family);
      this.lastName = name;
    }
    const algorithm = this.last;
    if (family === undefined || algorithm.family === family) return algorithm;
    throw typeError(
      'ERR_SHA3_UNKNOWN_ALGORITHM',
      `${family} takes ${this.namesOf(family).join(', ')}. For ${algorithm.name}, use the class ${algorithm.family}.`,
    );
  }

  private namesOf(family: string | undefined): string[] {
    return this.algorithms
      .filter((row) => family === undefined || row.family === family)
      .map(({ name }) => name);
  }

  private findNewSpelling(name: unknown, family: string | undefined): Algorithm {
    if (typeof name !== 'string') {
      const names = this.namesOf(family);
      const example = names.includes('sha3-256') ? 'sha3-256' : names[0];
      throw wrongType('algorithm', `a name such as "${example}"`, name);
    }
    const wanted = normalize(name.slice(0, 64));
    const algorithm = name.length <= 64 ? this.spellings.get(wanted) : undefined;
    if (algorithm !== undefined) {
      if (this.spellings.size < MOST_SPELLINGS) this.spellings.set(name, algorithm);
      return algorithm;
    }
    const distance = (candidate: string): number => editDistance(wanted, normalize(candidate));
    const nearest = this.namesOf(family)
      .sort((a, b) => distance(a) - distance(b))
      .slice(0, 4);
    throw typeError(
      'ERR_SHA3_UNKNOWN_ALGORITHM',
      `Unknown algorithm ${quote(name)}. The nearest names are ${nearest.join(', ')}; getHashes() lists them all.`,
    );
  }
}
