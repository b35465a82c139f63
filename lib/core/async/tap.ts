// What `hashThrough` and `HashTransformStream` share: hashing that passes each chunk on afterwards.
import type { OwnBuffer } from '#platform';
import type { Algorithm } from '../algorithm.js';
import { checkOptionNames } from '../arguments.js';
import { type Encoding, toEncoding } from '../encodings.js';
import { wrongType } from '../errors.js';
import { toCallOptions } from '../hash.js';
import { isLender, type Lender } from '../loan.js';
import { handled } from './abort.js';
import { Call } from './call.js';
import { READ_OPTIONS, Reading, refuseTuple } from './reading.js';
import type { Flow, Intake } from './source.js';

/** One of this package's hash objects, or a Part. */
export interface HashObject {
  update(data: Uint8Array): unknown;
  digest(): unknown;
}

type Result = OwnBuffer | string;
type Digester = Lender & { digest(encoding: Encoding | undefined): Result };

/** The stream around a tap. */
export interface Outlet {
  pass(chunk: Uint8Array): void;
  /** Is called once, unless the tap has ended well. */
  fail(error: unknown): void;
}

export class Tap {
  /** Resolves once the objects are free again, however the stream ended. */
  readonly released: Promise<void>;
  private readonly reading: Reading;
  private readonly outcome: Promise<Result | undefined>;
  private readonly ownDigest: (() => Result) | undefined = undefined;
  private result: Promise<Result> | undefined = undefined;
  private intake!: Intake;
  /** With `expected`, the newest chunk waits here, so that a wrong message never arrives whole. */
  private last: Uint8Array | undefined = undefined;

  /** @param target - An algorithm's name, or a hash object. */
  constructor(
    find: (name: unknown) => Algorithm,
    target: unknown,
    value: unknown,
    private readonly outlet: Outlet,
  ) {
    if (typeof target !== 'object' || target === null) {
      this.reading = Reading.byName(new Call(find(target), value, READ_OPTIONS));
    } else {
      if (!isLender(target))
        throw wrongType('algorithm', "a name, or one of this package's hash objects", target);
      const options = toCallOptions(value);
      checkOptionNames(options, 'A tap on a hash object', READ_OPTIONS);
      const encoding = toEncoding(options.encoding);
      this.ownDigest = () => (target as Digester).digest(encoding);
      this.reading = Reading.onObject(target, options);
      try {
        refuseTuple(this.reading.main, 'given to a tap');
      } catch (error) {
        this.reading.release(undefined);
        throw error;
      }
    }
    const flow: Flow = { pourInto: (intake) => (this.intake = intake).done };
    this.outcome = this.reading.run(() => [flow], true);
    this.released = this.outcome.then(
      () => {},
      (error: unknown) => {
        outlet.fail(error);
      },
    );
  }

  get bytesHashed(): number {
    return this.reading.task.progress.done;
  }

  /** One at a time. The chunk must stay as it is. `onPassed` is not called after a failure. */
  write(chunk: Uint8Array, onPassed: () => void): void {
    this.intake.push(chunk, () => {
      const { last } = this;
      const { hasExpected } = this.reading;
      if (hasExpected) this.last = chunk;
      const passing = hasExpected ? last : chunk;
      if (passing !== undefined) this.outlet.pass(passing);
      onPassed();
    });
  }

  /** Hashes the chunk that it holds, and those that are written as it passes, before it returns. */
  catchUp(): void {
    this.intake.catchUp();
  }

  /** Resolves when the result is checked and all has been passed on. */
  async end(): Promise<void> {
    this.intake.end();
    await this.outcome;
    if (this.last !== undefined) this.outlet.pass(this.last);
    this.last = undefined;
  }

  fail(error: unknown): void {
    this.intake.fail(error);
  }

  digest(): Promise<Result> {
    return (this.result ??= handled(
      this.released.then(() => this.outcome).then(this.ownDigest ?? ((result) => result as Result)),
    ));
  }
}
