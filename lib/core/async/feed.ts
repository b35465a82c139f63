// Takes one message's chunks in order, cuts them into slices, and gives each slice to every engine.
//
// Work that is not done at once is done on copies of the engines, which are taken over only when all
// have the slice. So the engines always hold exactly the bytes that have been tallied, and work that
// is under way can be dropped at any moment: after a failure, or to catch up.
import { allocate, nextTurn } from '#platform';
import { toBytes } from '../arguments.js';
import type { Engine } from '../engine.js';
import { wrongValue } from '../errors.js';
import { abortError, allFinished, handled, whenAborted } from './abort.js';
import type { Ticket } from './lanes.js';
import { CHUNK_OVERHEAD, LargestSlice, MOST_WAITING, MostCost } from './policy.js';
import type { Tally } from './progress.js';
import { Queue } from './queue.js';
import { checkMemory, inputChanged, type Intake } from './source.js';
import { longestAtOnce, planStep, type Route, type Step } from './step.js';

/** Something that takes the bytes as well, and is no engine of ours. */
export interface Updatable {
  /** The bytes are valid only until this returns, and must not be changed. */
  update(bytes: Uint8Array): unknown;
}

/** All who are given a message's bytes. */
export interface Audience {
  readonly engines: readonly Engine[];
  readonly others: readonly Updatable[];
  readonly tally: Tally;
}

interface Chunk {
  readonly bytes: Uint8Array;
  readonly length: number;
  readonly onHashed: ((bytes: Uint8Array) => void) | undefined;
  /** How much has been cut off. */
  at: number;
}

const DROPPED = /* @__PURE__ */ new Error('Nobody waits for this slice');

function update(other: Updatable, bytes: Uint8Array): void {
  const result = other.update(bytes);
  if (!(result instanceof Promise)) return;
  void handled(result);
  throw wrongValue('An update method in also returned a promise. It must be done when it returns.');
}

class Slice implements Ticket {
  isDropped = false;
  steps: Step[] | undefined = undefined;

  constructor(
    readonly chunk: Chunk,
    readonly bytes: Uint8Array,
    readonly length: number,
    readonly isLast: boolean,
  ) {}

  check(): void {
    if (this.isDropped) throw DROPPED;
    checkMemory(this.bytes, this.length);
  }
}

export class Feed implements Intake {
  readonly done: Promise<void>;
  onRoom = (): void => {};

  private readonly chunks = new Queue<Chunk>();
  private waiting = 0;
  /** Slices that are under way, and their length. The engines take them one at a time. */
  private started: Slice[] = [];
  private ahead = 0;
  private readonly mostStarted: number = 1;
  private readonly sliceSize: number;
  private readonly longestAtOnce: number = LargestSlice.forOthers;

  private hashedInOneGo = 0;
  private isResting = false;
  private isWorking = false;
  private hasEnded = false;
  private isSettled = false;
  private resolve!: () => void;
  private reject!: (error: unknown) => void;
  private readonly stopListening: (() => void) | undefined = undefined;

  constructor(
    private readonly audience: Audience,
    private readonly route: Route,
  ) {
    const { task, lanes } = route;
    let sliceSize = audience.engines.length === 0 ? LargestSlice.forOthers : Infinity;
    for (const engine of audience.engines) {
      const { tree } = engine;
      sliceSize = Math.min(sliceSize, engine.sliceSize, tree ? Infinity : lanes.largestSlice);
      this.longestAtOnce = Math.min(this.longestAtOnce, longestAtOnce(engine, lanes));
      if (tree !== undefined) this.mostStarted = task.threads;
    }
    this.sliceSize = sliceSize;
    this.done = new Promise((resolve, reject) => {
      this.resolve = resolve;
      this.reject = reject;
    });
    const { signal } = task;
    if (signal === undefined) return;
    const abort = (): void => {
      this.fail(abortError(signal));
    };
    if (signal.aborted) abort();
    else this.stopListening = whenAborted(signal, abort);
  }

  get isFull(): boolean {
    return this.waiting >= MOST_WAITING;
  }

  get isEmpty(): boolean {
    return this.chunks.length === 0;
  }

  get isOpen(): boolean {
    return !this.hasEnded && !this.isSettled;
  }

  /** The longest next slice. It ends with a leaf, so that those after it hold only whole ones. */
  get nextSize(): number {
    const { sliceSize } = this;
    const tree = this.audience.engines.at(0)?.tree;
    if (tree === undefined || sliceSize < tree.leafSize) return sliceSize;
    return sliceSize - ((sliceSize - tree.untilLeaf(this.ahead) + tree.leafSize) % tree.leafSize);
  }

  write(chunk: unknown, isStable: boolean, isUrgent: boolean): void {
    try {
      let bytes = toBytes(chunk, 'a chunk of the stream');
      const length = bytes.byteLength;
      if (length === 0) return;
      const isIdle = this.isEmpty && this.started.length === 0 && !this.isResting;
      const isHashedAtOnce =
        !this.isWorking && (isUrgent || (isIdle && length <= this.longestAtOnce));
      if (!isStable && !isHashedAtOnce && typeof chunk !== 'string') {
        const copy = allocate(length);
        copy.set(bytes);
        bytes = copy;
      }
      this.enqueue(bytes, undefined);
      this.work(isUrgent);
    } catch (error) {
      this.fail((error as { code?: string }).code === 'ERR_SHA3_DETACHED' ? inputChanged() : error);
    }
  }

  push(bytes: Uint8Array, onHashed?: (bytes: Uint8Array) => void): void {
    this.enqueue(bytes, onHashed);
    this.work();
  }

  private enqueue(bytes: Uint8Array, onHashed: Chunk['onHashed']): void {
    if (!this.isOpen) return;
    // Empty ones have lost their memory, which the check of their first slice will find.
    const length = Math.max(bytes.byteLength, 1);
    this.chunks.push({ bytes, length, onHashed, at: 0 });
    this.waiting += length + CHUNK_OVERHEAD;
  }

  end(): void {
    this.hasEnded = true;
    this.work();
  }

  catchUp(): void {
    this.work(true);
  }

  fail(error: unknown): void {
    if (this.isSettled) return;
    this.dropStarted();
    while (this.chunks.length > 0) this.chunks.shift();
    this.waiting = 0;
    this.settle();
    this.reject(error);
  }

  private settle(): void {
    this.isSettled = true;
    this.stopListening?.();
  }

  private dropStarted(): Slice[] {
    const { started } = this;
    for (const slice of started) slice.isDropped = true;
    this.started = [];
    this.ahead = 0;
    return started;
  }

  /** Does all that can be done now. Callbacks may come back here, which only adds to the queue. */
  private work(isUrgent = false): void {
    if (this.isWorking) return;
    this.isWorking = true;
    try {
      if (isUrgent) for (const slice of this.dropStarted()) this.hashNow(slice);
      for (let chunk; (chunk = this.chunks.peek()) !== undefined;) {
        const left = chunk.length - chunk.at;
        if (isUrgent) {
          this.hashNow(this.cut(chunk, Math.min(left, this.nextSize)));
        } else if (left <= this.longestAtOnce) {
          if (this.started.length > 0 || this.isResting) break;
          this.hashNow(this.cut(chunk, left));
          this.restAfter(left);
        } else {
          if (this.started.length >= this.mostStarted) break;
          this.start(this.cut(chunk, Math.min(left, this.nextSize)));
        }
      }
    } catch (error) {
      this.fail(error);
    }
    this.isWorking = false;
    if (this.isSettled || !this.isEmpty) return;
    if (!this.hasEnded) {
      this.onRoom();
    } else if (this.started.length === 0) {
      this.settle();
      this.resolve();
    }
  }

  /** A stream that never has to wait would otherwise hold the event loop to its end. */
  private restAfter(length: number): void {
    this.hashedInOneGo += length + CHUNK_OVERHEAD;
    if (this.hashedInOneGo < this.sliceSize * MostCost.inOneGo) return;
    this.hashedInOneGo = 0;
    this.isResting = true;
    nextTurn(() => {
      this.isResting = false;
      this.work();
    });
  }

  /** The others get a slice first, so that a failure of theirs leaves no engine ahead. */
  private cut(chunk: Chunk, length: number): Slice {
    const { bytes, at } = chunk;
    checkMemory(bytes, chunk.length);
    const isLast = (chunk.at += length) === chunk.length;
    if (isLast) this.chunks.shift();
    this.waiting -= isLast ? length + CHUNK_OVERHEAD : length;
    // A view that follows the size of its buffer would take in bytes that were added later.
    const isShort = at === 0 && isLast && length <= this.longestAtOnce && bytes.length === length;
    const view = isShort ? bytes : new Uint8Array(bytes.buffer, bytes.byteOffset + at, length);
    for (const other of this.audience.others) update(other, view);
    return new Slice(chunk, view, length, isLast);
  }

  private hashNow(slice: Slice): void {
    if (this.isSettled) return;
    checkMemory(slice.bytes, slice.length);
    for (const engine of this.audience.engines) engine.absorb(slice.bytes);
    this.report(slice);
  }

  private report({ chunk, length, isLast }: Slice): void {
    this.audience.tally(length);
    if (isLast) chunk.onHashed?.(chunk.bytes);
  }

  private start(slice: Slice): void {
    if (this.isSettled) return;
    slice.check();
    const { engines } = this.audience;
    slice.steps = engines.map((each) => planStep(each, slice.bytes, this.ahead, this.route, slice));
    this.ahead += slice.length;
    if (this.started.push(slice) === 1) void this.run(slice);
  }

  private async run(slice: Slice): Promise<void> {
    const { engines } = this.audience;
    const steps = slice.steps as Step[];
    const copies = engines.map((engine) => engine.clone());
    try {
      await (copies.length === 1
        ? steps[0](copies[0])
        : allFinished(copies.map(async (copy, i) => steps[i](copy))));
      slice.check();
      for (let i = 0; i < engines.length; i++) engines[i].restore(copies[i]);
      this.started.shift();
      this.ahead -= slice.length;
      if (this.started.length > 0) void this.run(this.started[0]);
      this.report(slice);
      this.work();
    } catch (error) {
      if (!slice.isDropped) this.fail(error);
    } finally {
      for (const copy of copies) copy.wipe();
    }
  }
}
