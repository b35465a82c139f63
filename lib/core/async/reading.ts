// One call's pass over one message: who gets its bytes, what it must come to, and what a failure leaves.
import type { OwnBuffer } from '#platform';
import { type Data, NO_BYTES, type Options } from '../arguments.js';
import { resultOf, retire } from '../computation.js';
import { encodeResult, type Encoding } from '../encodings.js';
import { Sha3Error, wrongType, wrongValue } from '../errors.js';
import { checkExpected, toExpected } from '../expected.js';
import { isLender, LEND, type Lender, type Loan } from '../loan.js';
import { absorb } from './absorb.js';
import { type Call, resultLater } from './call.js';
import type { Updatable } from './feed.js';
import { sharedLanes } from './lanes.js';
import type { Input } from './source.js';
import { type AsyncOptions, Task } from './task.js';

/** The options of `updateAsync`. */
export interface UpdateOptions extends AsyncOptions {
  /**
   * Objects that get the same bytes in the same read: ours, or any with `update`, such as
   * node:crypto's. After a failure ours are as the main one is, and any other must be thrown away.
   */
  also?: readonly Updatable[] | undefined;
}

/** The options of the calls that read one message and give its result. */
export interface ReadOptions extends UpdateOptions {
  /**
   * The digest, as bytes, hex, base64 or base64url. Any other result is `ERR_SHA3_MISMATCH`. So that a
   * missing header skips no check, it is an error if this is present but undefined, null or empty.
   */
  expected?: Data | null | undefined;
}

export const UPDATE_OPTIONS = ['signal', 'threads', 'onProgress', 'also'];
export const READ_OPTIONS = ['encoding', 'signal', 'threads', 'onProgress', 'also', 'expected'];

export function refuseTuple({ engine }: Loan, where: string): void {
  if (engine.beginElement === undefined) return;
  throw new Sha3Error(
    'ERR_SHA3_UNSUPPORTED',
    `A TupleHash object cannot be ${where}, since its result would depend on the chunks. Use its updateAsync().`,
  );
}

function sizeOf(inputs: readonly Input[]): number | undefined {
  let total = 0;
  for (const { size } of inputs) {
    if (size === undefined) return undefined;
    total += size;
  }
  return total;
}

/** Whoever makes one must `run` it. Until then, and meanwhile, its objects refuse other calls. */
export class Reading {
  /** The first is the main one. */
  private readonly loans: Loan[];
  private readonly others: Updatable[] = [];
  private readonly expected: Uint8Array | undefined = undefined;

  /** @param result - The form of the result to give, if any. */
  private constructor(
    readonly task: Task,
    main: Loan,
    options: Options,
    private readonly result: { readonly encoding: Encoding | undefined } | undefined,
    object?: Lender,
  ) {
    this.loans = [main];
    try {
      const { also } = options;
      if (also !== undefined) this.takeAlso(also, object);
      if ('expected' in options) this.expected = toExpected(options.expected, this.resultLength());
    } catch (error) {
      this.release(undefined);
      throw error;
    }
  }

  static byName(call: Call): Reading {
    const { setup } = call;
    const engine = setup.initial.clone();
    const end = (): void => {
      engine.wipe();
      retire(setup);
    };
    return new Reading(call.task, { engine, length: setup.length, end }, call.options, call);
  }

  /** From options whose names are checked already. */
  static onObject(object: Lender, options: Options): Reading {
    return new Reading(new Task(options), object[LEND](), options, undefined, object);
  }

  get main(): Loan {
    return this.loans[0];
  }

  get hasExpected(): boolean {
    return this.expected !== undefined;
  }

  private takeAlso(also: unknown, main: Lender | undefined): void {
    if (!Array.isArray(also)) throw wrongType('also', 'an array of hash objects', also);
    const seen = new Set<unknown>([main]);
    for (const [i, object] of Array.from(also as unknown[]).entries()) {
      if (typeof (object as Partial<Updatable> | null | undefined)?.update !== 'function')
        throw wrongType(`also[${i}]`, 'an object with an update method', object);
      if (seen.has(object))
        throw wrongValue(`also[${i}] is in this call twice, and would get every byte twice`);
      seen.add(object);
      if (isLender(object)) refuseTuple(this.loans[this.loans.push(object[LEND]()) - 1], 'in also');
      else this.others.push(object as Updatable);
    }
  }

  private resultLength(): number {
    const { engine, length } = this.main;
    if (length === undefined) {
      throw new Sha3Error(
        'ERR_SHA3_LENGTH_REQUIRED',
        'An XOF has no one result to compare with expected. Name the algorithm, and pass length.',
      );
    }
    // An object may have no result at all, as a Part from the middle of a message has none.
    if (this.result === undefined)
      (resultOf(engine, NO_BYTES, length, undefined) as OwnBuffer).fill(0);
    return length;
  }

  /** Ends the loans. */
  release(added: number | undefined): void {
    for (const loan of this.loans) loan.end(added);
  }

  /**
   * @param open - Is called before this returns.
   * @param keepsPart - Whether the objects keep what was hashed before a failure.
   */
  async run(
    open: (task: Task) => Input[] | Promise<Input[]>,
    keepsPart = false,
  ): Promise<OwnBuffer | string | undefined> {
    const { task, main, expected, others } = this;
    const { progress } = task;
    let isKept = keepsPart;
    try {
      const opening = open(task);
      const inputs = Array.isArray(opening) ? opening : await opening;
      progress.total = sizeOf(inputs);
      const engines = this.loans.map(({ engine }) => engine);
      const tally = progress.advance.bind(progress);
      await absorb(inputs, { engines, others, tally }, { task, lanes: sharedLanes(task) });
      let result;
      if (expected !== undefined) {
        const bytes = await resultLater(main.engine, expected.length, undefined, task);
        checkExpected(bytes as OwnBuffer, expected);
        result = encodeResult(bytes as OwnBuffer, this.result?.encoding);
      } else if (this.result !== undefined) {
        const later = resultLater(main.engine, main.length as number, this.result.encoding, task);
        result = later instanceof Promise ? await later : later;
      }
      task.complete();
      isKept = true;
      return result;
    } finally {
      this.release(isKept ? progress.done : undefined);
    }
  }
}
