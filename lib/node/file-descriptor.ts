// Opens files off the event loop, within the descriptors that the process has left.
import { close, constants, fstat, open, type PathLike, read, type Stats } from 'node:fs';
import { throwIfAborted } from '../core/async/abort.js';
import { Semaphore } from '../core/async/semaphore.js';
import { codeOf, pauseAfter } from './file-reader.js';
import { sleep } from './timers.js';

export interface OpenFile {
  /** @param from - Null to go on from the last read. */
  read(into: Uint8Array, from: number | null): Promise<number>;
  stat(): Promise<Stats>;
  /** Ends a read that might otherwise never end. */
  interrupt?(): void;
  /** Never fails. */
  close(): Promise<unknown>;
}

function call<T>(start: (callback: (error: Error | null, result?: T) => void) => void): Promise<T> {
  return new Promise((resolve, reject) => {
    start((error, result) => {
      if (error) reject(error);
      else resolve(result as T);
    });
  });
}

/** The descriptors that we have or are asking for, and that are sure to be closed again. */
let held = 0;
let closings = 0;
let waiting = 0;
const freed = /* @__PURE__ */ new Semaphore(0);

/** Counts one such descriptor, until the function that it returns is called. */
export function holdDescriptor(): () => void {
  let isHeld = true;
  held++;
  return () => {
    if (!isHeld) return;
    isHeld = false;
    held--;
    closings++;
    if (waiting === 0) return;
    waiting--;
    freed.release();
  };
}

export class Descriptor implements OpenFile {
  /** @param stopCounting - Tells those who wait for a descriptor not to count on this one any more. */
  constructor(
    readonly number: number,
    readonly stopCounting: () => void,
  ) {}

  read(into: Uint8Array, from: number | null): Promise<number> {
    return call((done) => {
      read(this.number, into, 0, into.length, from, done);
    });
  }

  stat(): Promise<Stats> {
    return call((done) => {
      fstat(this.number, done);
    });
  }

  close(): Promise<unknown> {
    return call((done) => {
      close(this.number, done);
    }).then(this.stopCounting, this.stopCounting);
  }
}

/** Without O_NONBLOCK, a silent FIFO or terminal would hold a pool thread beyond any abort. */
export async function openDescriptor(
  path: PathLike,
  signal: AbortSignal | undefined,
): Promise<Descriptor> {
  for (let misses = 1; ; misses++) {
    const closingsBefore = closings;
    const stopCounting = holdDescriptor();
    try {
      const number = await call<number>((done) => {
        open(path, constants.O_RDONLY | constants.O_NONBLOCK, done);
      });
      return new Descriptor(number, stopCounting);
    } catch (error) {
      const code = codeOf(error);
      const isOut = code === 'EMFILE' || code === 'ENFILE';
      if (isOut && held > 1) {
        held--; // which frees nothing, so it wakes nobody
        waiting++;
        await freed.acquire(signal);
      } else {
        const hasOneComeFree = isOut && closings !== closingsBefore;
        stopCounting();
        // With EAGAIN, a process holds a lease on the file, and has now been told to give it up.
        if (code === 'EAGAIN') await sleep(pauseAfter(misses));
        else if (!hasOneComeFree) throw error;
      }
    }
    throwIfAborted(signal);
  }
}
