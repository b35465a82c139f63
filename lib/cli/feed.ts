// Hands files to the core's lanes and threads, as one stream that never waits for its results.
import { availableParallelism } from 'node:os';
import { type AlgorithmName, hashFiles } from '../node/index.js';
import type { Meter } from './meter.js';
import { type ByteString, toPath } from './names.js';
import type { Scheme } from './scheme.js';

type Path = string | Buffer;
type Result = { digest: string; error?: undefined } | { digest?: undefined; error: unknown };

export class Feed {
  /** How many results have yet to be taken. */
  owed = 0;
  private readonly groups: Path[][] = [];
  private wake: (() => void) | undefined;
  private readonly results: AsyncIterator<Result, void>;
  /** Asking for a result is what starts the work. */
  private first: Promise<IteratorResult<Result, void>> | undefined;

  constructor({ algorithm, options }: Scheme, threads: number | undefined, meter: Meter) {
    // The core leaves one thread of the pool free. The pool reads this when it is first used.
    process.env.UV_THREADPOOL_SIZE ??= String(Math.max(4, (threads ?? availableParallelism()) + 1));
    let reported = 0;
    const onProgress = (done: number): void => {
      meter.addBytes(done - reported);
      reported = done;
    };
    const settings = { ...options, threads, onProgress, encoding: 'hex' } as const;
    this.results = hashFiles(algorithm.name as AlgorithmName, this.paths(), settings);
    this.first = this.results.next();
    this.first.catch(() => {});
  }

  /** Not an async generator, which takes several promises for each path. */
  private paths(): AsyncIterable<Path> {
    let current: Iterator<Path> = [].values();
    const next = (): Promise<IteratorResult<Path>> => {
      const step = current.next();
      if (step.done !== true) return Promise.resolve(step);
      const group = this.groups.shift();
      if (group === undefined) return new Promise<void>((wake) => (this.wake = wake)).then(next);
      current = group.values();
      return next();
    };
    return { [Symbol.asyncIterator]: () => ({ next }) };
  }

  add(names: readonly ByteString[]): void {
    this.groups.push(names.map(toPath));
    this.owed += names.length;
    this.wake?.();
  }

  /** The result for the oldest name. */
  take(): Promise<IteratorYieldResult<Result>> {
    const step = this.first ?? this.results.next();
    this.first = undefined;
    this.owed--;
    return step as Promise<IteratorYieldResult<Result>>;
  }

  async close(): Promise<void> {
    await this.results.return?.();
  }
}
