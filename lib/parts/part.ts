import {
  appendFileWith,
  type AsyncInput,
  type AsyncOptions,
  checkNoSurplus,
  Computation,
  type Data,
  type Encoding,
  type FileHandle,
  type FilePath,
  Hasher,
  type InputEncoding,
  LEND,
  type Loan,
  type OwnBuffer,
  type RangeOptions,
  revive,
  toInteger,
  toOptions,
  updateAsyncWith,
  type UpdateOptions,
  wrongType,
} from '../core/extend.js';
import { readPart, toSaved, writePart } from './format.js';
import { join } from './join.js';
import { PartEngine } from './part-engine.js';
import { type OutlineOptions, type PartAlgorithm, Scheme } from './scheme.js';

/** Where a part starts, and the options of the whole message's algorithm. */
export interface PartOptions extends OutlineOptions {
  /** How many bytes of the message come before this part. Default 0. */
  offset?: number | undefined;
}

function startEngine(algorithm: unknown, value: unknown): PartEngine {
  const options = toOptions(value);
  const { offset = 0 } = options;
  return new PartEngine(
    Scheme.of(algorithm, options, ['offset']),
    toInteger(offset, 'offset', 0, Number.MAX_SAFE_INTEGER),
  );
}

/** The bytes of a message from any offset, hashed so that they can be joined to their neighbours. */
export class Part {
  readonly #computation: Computation;
  readonly #engine: PartEngine;
  /** Takes the input and gives the result. Its other members make no sense for a part. */
  readonly #hasher: Hasher;

  constructor(algorithm: PartAlgorithm, options?: PartOptions);
  /** @internal */
  constructor(engine: PartEngine);
  constructor(algorithm: unknown, options?: unknown, ...surplus: unknown[]) {
    checkNoSurplus(surplus, 'new Part(algorithm, { offset, ...options })');
    const initial = algorithm instanceof PartEngine ? algorithm : startEngine(algorithm, options);
    this.#computation = new Computation({ ...initial.scheme.setup, initial }, false);
    // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- it is a clone of `initial`
    this.#engine = this.#computation.engine as PartEngine;
    this.#hasher = revive(Hasher as never, this.#computation);
  }

  /** Rebuilds a part from its `exportState()`. Damage is found, but not forgery. */
  static importState(saved: Exclude<Data, string>): Part {
    return new Part(readPart(toSaved(saved)));
  }

  /**
   * One new part from neighbours, in any order. A gap, an overlap or other options are an error that
   * names the place. It trusts whoever made the parts, and leaves them as they are.
   */
  static join(parts: Iterable<Part>): Part;
  static join(parts: unknown, ...surplus: unknown[]): Part {
    if (typeof parts !== 'object' || parts === null || !(Symbol.iterator in parts))
      throw wrongType('parts', 'an array of Parts', parts);
    checkNoSurplus(surplus, 'Part.join([first, second])');
    const listed = Array.from(parts as Iterable<unknown>);
    const engines = listed.map((part, i) => {
      if (typeof part === 'object' && part !== null && #engine in part) return part.#ready();
      throw wrongType(`parts[${i}]`, 'a Part, such as Part.importState() gives', part);
    });
    return new Part(join(engines));
  }

  #ready(): PartEngine {
    this.#computation.ready();
    return this.#engine;
  }

  /** @internal */
  [LEND](): Loan {
    return this.#hasher[LEND]();
  }

  /**
   * Tells Vue not to wrap it in a Proxy, through which no private field can be reached.
   * @internal
   */
  get __v_skip(): boolean {
    return true;
  }

  /** How many bytes of the message come before it. */
  get offset(): number {
    return this.#engine.offset;
  }

  /** How many bytes it holds. Those of a call that is still reading do not count yet. */
  get size(): number {
    return this.#engine.size;
  }

  /**
   * Appends data.
   *
   * @param inputEncoding - How to read a string; UTF-8 by default. Malformed text is an error.
   */
  update(data: Data, inputEncoding?: InputEncoding): this;
  update(...args: [Data, InputEncoding?]): this {
    this.#hasher.update(...args);
    return this;
  }

  /**
   * Appends anything that `hashAsync` takes. Other calls on the part throw until it has finished,
   * and a failure leaves the part as it was.
   */
  async updateAsync(input: AsyncInput, options?: UpdateOptions): Promise<this> {
    await updateAsyncWith(this, input, options);
    return this;
  }

  /** `updateAsync` for a file, or a range of it. `start` counts in the file, whatever `offset` is. */
  async file(path: FilePath | FileHandle, options?: AsyncOptions & RangeOptions): Promise<this> {
    await appendFileWith(this, path, options);
    return this;
  }

  /** For a part from offset 0: the algorithm's ordinary digest of its bytes. The part is untouched. */
  digest(encoding?: 'buffer'): OwnBuffer;
  /** The same as a string. */
  digest(encoding: Encoding): string;
  digest(...args: [('buffer' | Encoding)?]): OwnBuffer | string {
    return this.#hasher.digest(...(args as [Encoding]));
  }

  /** Bytes for `Part.importState` or an `Outline`, on any platform. They reveal up to two leaves. */
  exportState(): OwnBuffer {
    return writePart(this.#ready());
  }

  /** @internal */
  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return `Part { name: '${this.#hasher.name}', offset: ${this.offset}, size: ${this.size} }`;
  }
}
