// Runs a batch in chunks. A worker describes a chunk's hashing as jobs, so that the same code serves
// on the event loop and off it.
import { kernels, runWorkers, type Task, toInteger, wrongType } from '../core/extend.js';
import { copyOf, toSized } from './parameters.js';
import { type Refusal, refusalError } from './refusals.js';
import type { Job } from './seeds.js';

/** The outcome of a batch, in the order of its requests. */
export class BatchResult {
  /** The number of requests. */
  readonly length: number;
  /** The results back to back. That of a refused request is all zeros. */
  readonly data: Buffer;
  /** The requests that were refused, by index. */
  readonly refused: ReadonlyMap<number, Refusal>;

  /** @internal */
  constructor({ count, output, refused }: Batch) {
    this.length = count;
    this.data = output;
    this.refused = new Map([...refused].sort(([a], [b]) => a - b));
  }

  /** A copy of one result. Throws what the single call would have, if it was refused. */
  get(index: number): Buffer {
    const refusal = this.refused.get(toInteger(index, 'index', 0, this.length - 1));
    if (refusal !== undefined) throw refusalError(refusal);
    const size = this.data.length / this.length;
    return copyOf(this.data.subarray(index * size, (index + 1) * size));
  }
}

export class Batch {
  readonly requests: readonly unknown[];
  readonly count: number;
  readonly output: Buffer;
  readonly refused = new Map<number, Refusal>();
  /** The first request that no worker has taken. */
  next = 0;

  constructor(
    requests: unknown,
    readonly name: string,
    readonly resultSize: number,
  ) {
    if (!Array.isArray(requests)) throw wrongType(name, 'an array', requests);
    this.requests = requests;
    this.count = requests.length;
    this.output = Buffer.alloc(this.count * resultSize);
  }

  sizedAt(index: number, size: number): Uint8Array {
    return toSized(this.requests[index], `${this.name}[${index}]`, size);
  }

  refuse(index: number, refusal: Refusal): void {
    this.refused.set(index, refusal);
    this.output.fill(0, index * this.resultSize, (index + 1) * this.resultSize);
  }
}

export interface Worker {
  /** Takes some requests from the batch, and returns how many. Each job is done before it resumes. */
  chunk(): Generator<Job, number>;
  wipe(): void;
}

/** Makes a worker for chunks of at most `capacity` requests. */
export type Hire = (capacity: number) => Worker;

/** Small enough for the first-level caches to hold a chunk's keys. */
const CHUNK_NOW = 128;
/** Large enough to pay for the trips to the pool. */
const CHUNK_ON_POOL = 2048;

export function runNow(batch: Batch, hire: Hire): void {
  if (batch.count === 0) return;
  const worker = hire(Math.min(batch.count, CHUNK_NOW));
  try {
    while (batch.next < batch.count) for (const job of worker.chunk()) kernels.hashMany(...job);
  } finally {
    worker.wipe();
  }
}

/** `checkAlive` throws once the server is destroyed, since each worker has a copy of its key. */
export async function runOnPool(
  batch: Batch,
  hire: Hire,
  task: Task,
  checkAlive: () => void,
): Promise<void> {
  const capacity = Math.min(batch.count, CHUNK_ON_POOL);
  const workers: (Worker | undefined)[] = [];
  const runChunk = async (index: number): Promise<void> => {
    checkAlive();
    const jobs = (workers[index] ??= hire(capacity)).chunk();
    let step = jobs.next();
    for (; step.done !== true; step = jobs.next()) await kernels.hashManyAsync(...step.value);
    task.progress.advance(step.value);
  };
  task.progress.total = batch.count;
  try {
    await runWorkers(
      Math.min(task.threads, Math.ceil(batch.count / CHUNK_ON_POOL)),
      task,
      () => batch.next < batch.count,
      (index) => task.onPool(() => runChunk(index)),
    );
  } finally {
    for (const worker of workers) worker?.wipe();
  }
  task.complete();
  checkAlive();
}
