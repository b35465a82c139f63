// Finds algorithms by name: those of one class, and all those of an entry point.
import type { Algorithm } from './algorithm.js';
import { quote, typeError, wrongType } from './errors.js';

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

/** Other hashes, alone or in an HMAC or a signature. The nearest name here gives other digests. */
const FOREIGN =
  /^(?:hmac|rsa)?(?:(sha2?(?:224|256|384|512)(?:\/?(?:224|256))?|sha2)|sha1|md5|(?:ripemd|rmd)160|blake2[bs]?\d*|sm3)$/;

function foreignAdvice(normalized: string): string | undefined {
  const match: (string | undefined)[] | null = FOREIGN.exec(normalized);
  if (match === null) return undefined;
  const kind = match[1] === undefined ? 'no part of SHA-3' : 'SHA-2, not SHA-3';
  return `That is ${kind}, and nothing here gives its results. Use node:crypto for it.`;
}

const MOST_SPELLINGS = 512;

interface OtherNames {
  /** Further names for the rows, without `-` or `_`. */
  readonly aliases?: Readonly<Record<string, string>>;
  /** What to use for names that people try and that stand for no row, without `-` or `_`. */
  readonly advice?: Readonly<Record<string, string>>;
}

/** Finds algorithms by name, ignoring case, `-` and `_`. */
class Catalogue {
  /** Normalized names, and then spellings that have been seen, which are found without a copy. */
  private readonly spellings = new Map<unknown, Algorithm>();
  /** Even a Map lookup shows in the time of a short hash. */
  private lastName: unknown = this.spellings;
  private last: Algorithm | undefined;

  constructor(
    readonly algorithms: readonly Algorithm[],
    readonly others: OtherNames = {},
  ) {
    for (const algorithm of algorithms) this.spellings.set(normalize(algorithm.name), algorithm);
    for (const [alias, name] of Object.entries(others.aliases ?? {}))
      this.spellings.set(alias, this.find(name));
  }

  find(name: unknown): Algorithm {
    if (name !== this.lastName) {
      this.last = this.spellings.get(name) ?? this.lookUp(name) ?? this.refuse(name);
      this.lastName = name;
    }
    return this.last as Algorithm;
  }

  lookUp(name: unknown): Algorithm | undefined {
    if (typeof name !== 'string' || name.length > 64) return undefined;
    const algorithm = this.spellings.get(normalize(name));
    if (algorithm !== undefined && this.spellings.size < MOST_SPELLINGS)
      this.spellings.set(name, algorithm);
    return algorithm;
  }

  protected get names(): string[] {
    return this.algorithms.map(({ name }) => name);
  }

  protected refuse(name: unknown): never {
    const { names } = this;
    if (typeof name !== 'string') {
      const example = names.includes('sha3-256') ? 'sha3-256' : names[0];
      throw wrongType('algorithm', `a name such as "${example}"`, name);
    }
    const wanted = normalize(name.slice(0, 64));
    throw typeError(
      'ERR_SHA3_UNKNOWN_ALGORITHM',
      `Unknown algorithm ${quote(name)}. ${foreignAdvice(wanted) ?? this.advise(wanted)}`,
    );
  }

  protected advise(wanted: string): string {
    const distance = (candidate: string): number => editDistance(wanted, normalize(candidate));
    const nearest = this.names.sort((a, b) => distance(a) - distance(b)).slice(0, 4);
    const advice = new Map(Object.entries(this.others.advice ?? {})).get(wanted);
    return advice ?? `The nearest names are ${nearest.join(', ')}; getHashes() lists them all.`;
  }
}

/** The few algorithms that one construction is defined for. */
export class Selection extends Catalogue {
  constructor(
    private readonly owner: string,
    algorithms: readonly Algorithm[],
    others?: OtherNames,
  ) {
    super(algorithms, others);
  }

  protected override advise(): string {
    return `${this.owner} takes only ${this.names.join(', ')}.`;
  }
}

interface FamilyNames extends OtherNames {
  /** The rows that only its class can make, by the names that their saved states have. */
  readonly unlisted?: (name: string) => Algorithm | undefined;
}

/** A class, and the algorithms that it takes. */
export class Family extends Catalogue {
  /** Set by the table that lists it, if the program has one. */
  table: Catalogue | undefined;

  constructor(
    readonly hashClass: abstract new (...args: never) => object,
    algorithms: readonly Algorithm[],
    override readonly others: FamilyNames = {},
  ) {
    super(algorithms, others);
  }

  protected override refuse(name: unknown): never {
    const other = this.table?.lookUp(name);
    if (other === undefined) return super.refuse(name);
    throw typeError(
      'ERR_SHA3_UNKNOWN_ALGORITHM',
      `${this.algorithms[0].family} takes ${this.names.join(', ')}. For ${other.name}, use the class ${other.family}.`,
    );
  }
}

/** All the algorithms of an entry point. */
export class Table extends Catalogue {
  constructor(readonly families: readonly Family[]) {
    const merged = (key: keyof OtherNames): Record<string, string> =>
      Object.fromEntries(families.flatMap(({ others }) => Object.entries(others[key] ?? {})));
    super(
      families.flatMap(({ algorithms }) => algorithms),
      { aliases: merged('aliases'), advice: merged('advice') },
    );
    for (const family of families) family.table = this;
  }
}
