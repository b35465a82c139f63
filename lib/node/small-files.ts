// Hashes the small files among some paths together: one job reads them, and they are then a batch.
import { Buffer, isUtf8 } from 'node:buffer';
import { toNamespacedPath } from 'node:path';
import type { Setup } from '../core/algorithm.js';
import { FilePolicy } from '../core/async/policy.js';
import type { Task } from '../core/async/task.js';
import { Batch } from '../core/batch/batch.js';
import { PackedMessages } from '../core/batch/messages.js';
import { hashBatchLater } from '../core/batch/steps.js';
import type { Addon } from './addon.js';
import { addon, kernels } from './backend.js';
import { addonMayOpenFiles } from './environment.js';
import { holdDescriptor } from './file-descriptor.js';

const isText = (path: unknown): path is string => typeof path === 'string' && !path.includes('\0');

/** As node:fs does. Without its prefix, Windows takes `report.` and `report ` for `report`. */
const forWindows = (path: unknown): string => (isText(path) ? toNamespacedPath(path) : '');

/** A path that is not plainly one is left empty, for node:fs to judge. */
function joinPaths(given: readonly unknown[]): Buffer {
  const paths = process.platform === 'win32' ? given.map(forWindows) : given;
  if (paths.every(isText)) return Buffer.from(`${paths.join('\0')}\0`);
  const bytesOf = (path: unknown): Uint8Array =>
    Buffer.isBuffer(path) && !path.includes(0) ? path : Buffer.from(isText(path) ? path : '');
  const end = Buffer.of(0);
  return Buffer.concat(paths.flatMap((path) => [bytesOf(path), end]));
}

/** A copy of a path that cannot change before the file is opened. */
export function stablePath(path: unknown): unknown {
  if (!ArrayBuffer.isView(path)) return path;
  const bytes = Buffer.from(new Uint8Array(path.buffer, path.byteOffset, path.byteLength));
  return process.platform === 'win32' && isUtf8(bytes) ? bytes.toString() : bytes;
}

/** Some small files, back to back. */
export interface Contents {
  readonly data: Uint8Array;
  /** One more than there are files. */
  readonly offsets: Float64Array;
  /** -1 for each file that is there. Any other has to be read by itself, and has its size, or 0. */
  readonly unread: Float64Array;
}

export class SmallFiles {
  /** The size of the buffer that `read` takes. */
  readonly groupBytes: number;

  private constructor(
    private readonly addon: Addon,
    private readonly setup: Setup,
    private readonly task: Task,
  ) {
    this.groupBytes = FilePolicy.groupBytes(setup.initial.sliceSize);
  }

  /** Undefined where each file has to be read by itself. */
  static for(setup: Setup, task: Task): SmallFiles | undefined {
    const isPossible = setup.length <= FilePolicy.longestGroupedDigest && addonMayOpenFiles();
    return isPossible && addon !== undefined ? new SmallFiles(addon, setup, task) : undefined;
  }

  /** Reads as many of the first paths as there is room for, which is at least one. */
  async read(paths: readonly unknown[], data: Uint8Array): Promise<Contents> {
    const { addon } = this;
    const longest = FilePolicy.longestGrouped(this.groupBytes, kernels.lanes);
    const offsets = new Float64Array(paths.length + 1).fill(-1, 1);
    const unread = new Float64Array(paths.length).fill(-1);
    await this.task.onPool(async () => {
      const done = holdDescriptor();
      try {
        await addon.readFilesAsync(joinPaths(paths), data, offsets.subarray(1), unread, longest);
      } finally {
        done();
      }
    });
    const count = offsets.findLastIndex((offset) => offset >= 0);
    return {
      data: data.subarray(0, offsets[count]),
      offsets: offsets.subarray(0, count + 1),
      unread: unread.subarray(0, count),
    };
  }

  /** An unread file gets the digest of no bytes. */
  hash({ data, offsets }: Contents, output: Uint8Array): Promise<void> {
    const { addon, setup, task } = this;
    const { tree } = setup.initial;
    const packing = setup.initial.treePacking?.();
    if (
      tree === undefined ||
      packing === undefined ||
      setup.length === 0 ||
      tree.leafSize < FilePolicy.shortestGroupedLeaf ||
      packing.suffix.length > FilePolicy.longestGroupedSuffix
    ) {
      const batch = new Batch(setup, new PackedMessages(data, offsets.length - 1, offsets));
      batch.output = output;
      return hashBatchLater(batch, task, this.groupBytes, () => {});
    }
    return task.onPool(() =>
      addon.hashTreesAsync(
        data,
        offsets,
        output,
        setup.length,
        packing.onlyNode,
        packing.root,
        tree.leafStart.state,
        packing.headSize,
        tree.leafSize,
        tree.chainingLength,
        packing.suffix,
        packing.opening,
        packing.closing,
      ),
    );
  }
}
