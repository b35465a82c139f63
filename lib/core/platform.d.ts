// The one seam: all that the core asks of a platform. It imports this as `#platform`, which the build
// points at lib/node/platform.ts or lib/web/platform.ts. These are separate exports, and not one
// object, so that a bundle holds only those that it uses.
import type { Flow, Range, Source, SyncSource } from './async/source.js';
import type { Backend, Kernels } from './kernels.js';

export const kernels: Kernels;
export const backend: Backend;

/** The bytes that users are given. */
export type OwnBuffer = Uint8Array;
export const LONGEST_BUFFER: number;
export const LONGEST_STRING: number;
/** Bytes with memory of their own, which the caller fills. */
export function allocate(length: number): OwnBuffer;

/** How a string passed to `update` is turned into bytes. */
export type InputEncoding = string;
/** These take the names of encodings.ts, and text that is well formed. */
export function encode(bytes: OwnBuffer, encoding: string, start?: number, end?: number): string;
export function decode(text: string, encoding: string): Uint8Array;
/** Returns how many bytes it wrote. There is room for them. */
export function writeUtf8(text: string, target: OwnBuffer, at: number): number;

/** With no `threads`, the kernels' async functions do their work before they return. */
export function measurePool(): { threads: number; cores: number };
/** Calls back once the event loop has seen to everything else that is waiting. */
export function nextTurn(callback: () => void): void;
/** Whether one call may wait for work that another has scheduled. */
export const CALLS_SHARE_WORK: boolean;

/** A path as the platform takes it. */
export type FilePath = string;
/** A file that the caller has opened. */
export type FileHandle = object;
/** `file` is a path, or a FileHandle, which is left open. The source's `size` is that of the range. */
export function openFile(
  file: unknown,
  signal: AbortSignal | undefined,
  range?: Range,
): Promise<Source>;
export function openFileSync(path: unknown, range?: Range): SyncSource;
/** The way to read a stream of the platform's own kind, or undefined for anything else. */
export function streamFlow(input: object): Flow | undefined;
/** Whether a Blob's slices reach all of it. */
export function hasTrueSize(blob: object): Promise<boolean>;
