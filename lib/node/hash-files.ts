// `hashFiles`: gathers paths into groups for the pipeline, and gives out their results one by one.
import { stat } from 'node:fs';
import type { Algorithm } from '../core/algorithm.js';
import { Call } from '../core/async/call.js';
import { FilePolicy } from '../core/async/policy.js';
import type { Task } from '../core/async/task.js';
import { retire } from '../core/computation.js';
import { encodeResult } from '../core/encodings.js';
import { type Sha3Error, wrongType } from '../core/errors.js';
import { FilePipeline, type HashedGroup, type SingleResult } from './file-pipeline.js';
import { toPath } from './path.js';
import { allocate, encode, nextTurn, type OwnBuffer } from './platform.js';
import { stablePath } from './small-files.js';

/** One file's outcome in `hashFiles`. */
export type FileResult<Path, Result> =
  | { path: Path; digest: Result; error?: undefined }
  | { path: Path; digest?: undefined; error: Sha3Error | (TypeError & { code: string }) };

type Result = FileResult<unknown, Buffer | string>;
type Paths = Iterable<unknown> | AsyncIterable<unknown>;

/** Paths as they were given, and their results. */
interface Group {
  readonly paths: readonly unknown[];
  readonly hashed: Promise<HashedGroup>;
}

async function totalSize(paths: readonly unknown[], task: Task): Promise<number> {
  const sizeOf = (path: unknown): Promise<number> =>
    new Promise((resolve) => {
      stat(toPath(path), (error, stats) => {
        resolve(error === null && stats.isFile() ? stats.size : 0);
      });
    });
  let total = 0;
  for (let at = 0; at < paths.length; at += 32) {
    task.check();
    const sizes = await Promise.all(
      paths.slice(at, at + 32).map((path) => sizeOf(path).catch(() => 0)),
    );
    for (const size of sizes) total += size;
  }
  return total;
}

async function startGroups(
  { task, setup }: Call,
  paths: Paths,
  pipeline: FilePipeline<Group>,
): Promise<void> {
  if (task.progress.isWatched && Array.isArray(paths))
    task.progress.total = await totalSize(paths, task);
  const { pacer } = task;
  const weight = FilePolicy.weightOf(setup.length);
  const given: unknown[] = [];
  const stable: unknown[] = [];
  const startGathered = (): void => {
    if (given.length === 0 || task.signal?.aborted === true) return;
    const group = { paths: given.splice(0), hashed: pipeline.hashGroup(setup, stable.splice(0)) };
    pipeline.ahead.push(group, group.paths.length * weight);
  };
  try {
    for await (const path of paths) {
      task.check();
      given.push(path);
      const count = stable.push(stablePath(path));
      // The next path may be long in coming.
      if (count === 1) nextTurn(startGathered);
      if (count * weight >= FilePolicy.groupSize) startGathered();
      if (pipeline.ahead.exceeds(FilePolicy.mostAhead))
        await pipeline.ahead.downTo(FilePolicy.mostAhead - FilePolicy.groupSize);
      // The paths may come from a blocking walk of a tree.
      while (given.length === 0 && pacer.isDue) await pacer.nextTurn;
    }
  } finally {
    startGathered();
  }
}

function fromGroup({ setup, encoding }: Call, digests: OwnBuffer, index: number): Buffer | string {
  const start = index * setup.length;
  if (encoding !== undefined) return encode(digests, encoding, start, start + setup.length);
  const digest = allocate(setup.length);
  digests.copy(digest, 0, start);
  return digest;
}

const fromSingle = ({ encoding }: Call, path: unknown, { digest, error }: SingleResult): Result =>
  digest === undefined
    ? { path, error: error as Sha3Error }
    : { path, digest: encodeResult(digest, encoding) };

async function* results(call: Call, paths: Paths): AsyncGenerator<Result, void, undefined> {
  const pipeline = new FilePipeline<Group>(call.task);
  try {
    for await (const group of pipeline.run(() => startGroups(call, paths, pipeline))) {
      const { digests, readSingly } = await group.hashed;
      for (let i = 0; i < group.paths.length; i++) {
        const path = group.paths[i];
        const single = readSingly.get(i);
        const result =
          single === undefined
            ? { path, digest: fromGroup(call, digests, i) }
            : fromSingle(call, path, await single);
        call.task.check();
        yield result;
      }
    }
  } finally {
    // The loop over a stream of paths would notice the stop only at its next path.
    (paths as { destroy?: () => void }).destroy?.();
    retire(call.setup);
  }
}

export function hashFilesWith(
  algorithm: Algorithm,
  paths: unknown,
  options: unknown,
): AsyncGenerator<Result, void, undefined> {
  const isList =
    typeof paths === 'object' &&
    paths !== null &&
    !ArrayBuffer.isView(paths) &&
    (Symbol.iterator in paths || Symbol.asyncIterator in paths);
  if (!isList) throw wrongType('paths', 'an array, iterable or async iterable of paths', paths);
  return results(
    new Call(algorithm, options),
    Array.isArray(paths) ? paths.slice() : (paths as Paths),
  );
}
