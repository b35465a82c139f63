// Waits for a FIFO without holding a thread. Until it has had a writer, a read of nothing is not its end.
import { type PathLike, promises, type Stats } from 'node:fs';
import type * as Net from 'node:net';
import type * as Threads from 'node:worker_threads';
import { abortError, whenAborted } from '../core/async/abort.js';
import { MemorySource } from '../core/async/source.js';
import { addon } from './backend.js';
import { type Descriptor, openDescriptor, type OpenFile } from './file-descriptor.js';
import { requireFrom } from './require.js';

/** As it ends, a Worker closes the descriptor again that it gave to a socket, whoever has it by then. */
const loopWatchesFifos = (): boolean =>
  process.platform === 'linux' &&
  !process.versions.bun &&
  !process.versions.deno &&
  (requireFrom('/', 'node:worker_threads') as typeof Threads).isMainThread;

/** Without the addon or the event loop, only an open that blocks sees a writer that sends nothing. No abort can end it. */
const waitsInOpen = (signal: AbortSignal | undefined): boolean =>
  addon === undefined && signal === undefined && !loopWatchesFifos();

/** Opens any file. */
export async function openPath(
  path: PathLike,
  signal: AbortSignal | undefined,
): Promise<Descriptor> {
  const stats = waitsInOpen(signal) ? await promises.stat(path).catch(() => undefined) : undefined;
  const waited = stats?.isFIFO() === true ? await promises.open(path) : undefined;
  try {
    return await openDescriptor(path, signal);
  } finally {
    await waited?.close();
  }
}

/** Hands the descriptor to the event loop, which spends nothing on a silent one. */
function watched(file: Descriptor, signal: AbortSignal | undefined): OpenFile {
  const { Socket } = requireFrom('/', 'node:net') as typeof Net; // it takes milliseconds to load
  const socket = new Socket({ fd: file.number, readable: true, writable: false });
  const chunks = socket.on('error', () => {})[Symbol.asyncIterator]();
  const stopListening = signal && whenAborted(signal, () => socket.destroy(abortError(signal)));
  let chunk: MemorySource | undefined;
  return {
    async read(into) {
      let bytes;
      while ((bytes = chunk?.take(into.length)) === undefined) {
        const next = await chunks.next();
        if (next.done === true) return 0;
        chunk = new MemorySource(next.value as Buffer);
      }
      into.set(bytes);
      return bytes.length;
    },
    stat: () => file.stat(),
    interrupt: () => void socket.destroy(),
    close() {
      stopListening?.();
      socket.destroy();
      return Promise.resolve();
    },
  };
}

const NOT_YET = /* @__PURE__ */ Object.assign(new Error('No writer yet'), { code: 'EAGAIN' });

/** Has the reader try again until a writer has come. */
function polled(file: Descriptor): OpenFile {
  let awaitsWriter = true;
  return {
    async read(into) {
      // Reading to find out would, on macOS, erase the trace of a writer that has just left.
      if (awaitsWriter && addon?.writerHasCome(file.number) === false) throw NOT_YET;
      const mayBeEarly = awaitsWriter && addon === undefined;
      awaitsWriter = false;
      const count = await file.read(into, null);
      awaitsWriter = mayBeEarly && count === 0;
      if (awaitsWriter) throw NOT_YET;
      return count;
    },
    stat: () => file.stat(),
    close: () => file.close(),
  };
}

/** The way to read something that `openPath` has opened. */
export function waitingForWriter(
  file: Descriptor,
  stats: Stats,
  signal: AbortSignal | undefined,
): OpenFile {
  if (!stats.isFIFO() || waitsInOpen(signal) || process.platform === 'win32') return file;
  return loopWatchesFifos() ? watched(file, signal) : polled(file);
}
