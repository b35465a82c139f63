import type { Message } from '../addon.js';
import { type Algorithm, append, type Settings } from '../algorithms/algorithm.js';
import { retire } from '../algorithms/parameters.js';
import type { Engine, Squeezer } from '../engine/engine.js';
import { LONGEST_SHORT, resultOf } from '../engine/scratch.js';
import type { Encoding } from '../values/output.js';

/** What a hash object is set up to compute. One without a key may be shared between objects. */
export interface Setup {
  readonly algorithm: Algorithm;
  readonly settings: Settings;
  /** What `digestLength` reports. */
  readonly length: number;
  /** Whether the caller chooses each output's length. */
  readonly isXof: boolean;
  /** The engine before any input, which never changes. */
  readonly initial: Engine;
}

/**
 * How far a hash object has got: what `clone` copies and `exportState` saves.
 *
 * Most messages are one short update. That is only held, and hashed with the call that gives the
 * result, so such an object needs no engine of its own and crosses to the addon once.
 */
export class Progress {
  private own: Engine | undefined = undefined;
  /** Whether the message so far is in `own`. If not, it is `held`. */
  private hasBegun = false;
  private held: Message = '';
  /** Where `squeeze` has got to. */
  squeezer: Squeezer | undefined = undefined;
  /** Whether `updateBits` has ended the message. */
  hasEnded = false;

  constructor(readonly setup: Setup) {}

  /** An engine that has absorbed the message so far, and that may be given more. */
  get engine(): Engine {
    const { initial } = this.setup;
    if (this.own === undefined) this.own = initial.clone();
    else if (!this.hasBegun) this.own.restore(initial);
    this.hasBegun = true;
    if (this.held !== '') {
      this.own.absorb(this.held);
      this.dropHeld();
    }
    return this.own;
  }

  private dropHeld(): void {
    if (typeof this.held !== 'string') this.held.fill(0);
    this.held = '';
  }

  append(message: Message): void {
    const { algorithm } = this.setup;
    const isElement = algorithm.takesTuple === true;
    if (message.length === 0 && !isElement) return;
    if (this.hasBegun || this.held !== '' || isElement || message.length > LONGEST_SHORT) {
      append(algorithm, this.engine, message);
      this.restartOutput();
    } else if (typeof message === 'string') {
      this.held = message;
    } else {
      this.held = new Uint8Array(message.length);
      this.held.set(message);
    }
  }

  result(length: number, encoding: Encoding | undefined): Buffer | string {
    return resultOf(this.hasBegun ? this.engine : this.setup.initial, this.held, length, encoding);
  }

  squeeze(output: Uint8Array): void {
    this.squeezer ??= this.engine.squeezer();
    this.squeezer?.squeeze(output);
  }

  restartOutput(): void {
    this.squeezer?.wipe();
    this.squeezer = undefined;
  }

  reset(): void {
    this.hasBegun = false;
    this.hasEnded = false;
    this.held = '';
    this.restartOutput();
  }

  clone(): Progress {
    const { setup } = this;
    const copy = new Progress(
      setup.initial.secret ? { ...setup, initial: setup.initial.clone() } : setup,
    );
    if (this.hasBegun) {
      copy.own = this.engine.clone();
      copy.hasBegun = true;
    } else {
      copy.held = typeof this.held === 'string' ? this.held : this.held.slice();
    }
    copy.squeezer = this.squeezer?.clone();
    copy.hasEnded = this.hasEnded;
    return copy;
  }

  wipe(): void {
    this.dropHeld();
    this.restartOutput();
    this.own?.wipe();
    retire(this.setup.initial);
  }
}
