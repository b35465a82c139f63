// The platform of Node, Bun and Deno. lib/core/platform.d.ts says what each export is for.
import { Buffer, constants } from 'node:buffer';
import { availableParallelism } from 'node:os';
import { addon } from './backend.js';
import { poolSize } from './environment.js';

export { backend, kernels } from './backend.js';
export { hasTrueSize } from './blob-size.js';
export { decode } from './decode.js';
export { openFileSync } from './file-source-sync.js';
export { openFile } from './file-source.js';
export type { FilePath } from './path.js';
export { streamFlow } from './stream-reader.js';
export type { FileHandle } from 'node:fs/promises';
export { nextTurn } from './timers.js';

/** A Buffer with an ArrayBuffer of its own: `Buffer<ArrayBuffer>`, in any version of TypeScript. */
export type OwnBuffer = ReturnType<typeof Buffer.alloc>;
export const LONGEST_BUFFER: number = constants.MAX_LENGTH;
export const LONGEST_STRING: number = constants.MAX_STRING_LENGTH;

/** V8 makes a short, zeroed one inside its heap, which is the quickest way. */
export function allocate(length: number): OwnBuffer {
  return length <= 64 ? Buffer.alloc(length) : Buffer.allocUnsafeSlow(length);
}

/** How a string passed to `update` is turned into bytes. */
export type InputEncoding = BufferEncoding;

export function encode(bytes: OwnBuffer, encoding: string, start?: number, end?: number): string {
  return bytes.toString(encoding as BufferEncoding, start, end);
}

export const writeUtf8 = (text: string, target: OwnBuffer, at: number): number =>
  target.write(text, at);

export function measurePool(): { threads: number; cores: number } {
  return { threads: addon === undefined ? 0 : poolSize(), cores: availableParallelism() };
}

export const CALLS_SHARE_WORK: boolean = true;
