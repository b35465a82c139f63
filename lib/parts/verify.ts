// Checks a run of leaves as it arrives, and passes on the bytes that are right.
import {
  allocate,
  handled,
  type OwnBuffer,
  type Range,
  refuse,
  type Source,
  Task,
} from '../core/extend.js';
import { errorAt } from './errors.js';
import type { Leaves } from './leaves.js';
import { toSource } from './source.js';

const mismatch = (offset: number, message: string): Error =>
  errorAt(offset, 'ERR_SHA3_MISMATCH', message);

/** Gathers chunks into whole leaves, in copies that nobody else can reach. */
class Gatherer {
  /** Whether bytes have come from past the end. */
  hasSurplus = false;
  /** How many bytes of the next leaf have come. */
  held = 0;
  private unfinished: Uint8Array | undefined = undefined;

  /** @param left - How many bytes are due. Only the last leaf may be short. */
  constructor(
    private readonly leafSize: number,
    private left: number,
  ) {}

  /** The leaves that `chunk` finishes, if any. */
  add(chunk: Uint8Array): OwnBuffer | undefined {
    const { held, left, leafSize } = this;
    const arrived = held + chunk.length;
    this.hasSurplus = arrived > left;
    const length = arrived >= left ? left : arrived - (arrived % leafSize);
    if (length === 0) {
      this.hold(chunk);
      return undefined;
    }
    const leaves = allocate(length);
    if (this.unfinished !== undefined) leaves.set(this.unfinished.subarray(0, held));
    leaves.set(chunk.subarray(0, length - held), held);
    this.left -= length;
    this.held = 0;
    this.hold(chunk.subarray(length - held));
    return leaves;
  }

  private hold(bytes: Uint8Array): void {
    if (this.hasSurplus || bytes.length === 0) return;
    this.unfinished ??= new Uint8Array(Math.min(this.leafSize, this.left));
    this.unfinished.set(bytes, this.held);
    this.held += bytes.length;
  }
}

async function* checkedBytes(
  leaves: Leaves,
  source: Source,
  cover: Range,
  range: Range,
  task: Task,
): AsyncGenerator<OwnBuffer, undefined> {
  const { pacer } = task;
  const end = cover.end + 1;
  const gatherer = new Gatherer(leaves.leafSize, end - cover.start);
  let at = cover.start;
  for (let chunk; (chunk = await source.read(leaves.readSize)) !== undefined;) {
    const bytes = gatherer.add(chunk);
    if (bytes !== undefined) {
      const right = await leaves.countRight(bytes, at, task);
      const isWrong = right < bytes.length;
      // They could be reached through the `buffer` of those that are right.
      bytes.fill(0, right);
      const wanted = bytes.subarray(
        Math.max(range.start - at, 0),
        Math.min(range.end + 1 - at, right),
      );
      at += right;
      if (wanted.length > 0) yield wanted;
      if (isWrong) throw mismatch(at, `The leaf at offset ${at} is not that of the message`);
    }
    if (gatherer.hasSurplus)
      throw mismatch(end, `The input goes on at offset ${end}, past the end of cover(range)`);
    while (pacer.isDue) await pacer.nextTurn;
  }
  if (at === end) return;
  throw mismatch(
    at,
    `The input ends early, ${gatherer.held} bytes into the leaf at offset ${at}. It must hold all of cover(range).`,
  );
}

const DONE = { done: true, value: undefined } as const;

/**
 * An iterator over `range`, which closes `input` however it ends. A generator would not do: it is
 * deaf to `return` before its first step, and while it waits for input that has stalled.
 */
export function verify(
  leaves: Leaves,
  input: unknown,
  cover: Range,
  range: Range,
): AsyncIterableIterator<OwnBuffer> {
  const task = new Task({});
  const source = toSource(input, task.pacer);
  const bytes = checkedBytes(leaves, source, cover, range, task);
  let isClosed = false;
  const close = (): void => {
    if (!isClosed) void source.close?.();
    isClosed = true;
  };
  const wasClosed = (): boolean => isClosed;
  return {
    async next() {
      if (wasClosed()) return DONE;
      try {
        const result = await bytes.next();
        if (result.done === true) close();
        return result;
      } catch (error) {
        // Closing the input fails the read that was waiting for it.
        if (wasClosed()) return DONE;
        close();
        throw error;
      }
    },
    return() {
      close();
      return Promise.resolve(DONE);
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

/** Fails at its first step, as an async call with a wrong argument rejects. */
export function refusal(input: unknown, error: unknown): AsyncIterableIterator<never> {
  const failure = handled(refuse(input, error));
  return {
    next: () => failure,
    return: () => Promise.resolve(DONE),
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
