// The platform of browsers and edge workers. lib/core/platform.d.ts says what each export is for.
import type { Flow, Range, Source, SyncSource } from '../core/async/source.js';
import { Sha3Error } from '../core/errors.js';
import type { Backend, Kernels } from '../core/kernels.js';
import { startWasm } from '../wasm/kernels.js';
import { toUtf8 } from './text.js';

export { decode, encode, type InputEncoding, writeUtf8 } from './text.js';

// Now, because workerd compiles WebAssembly only while a worker starts.
export const kernels: Kernels = startWasm(toUtf8);

/** The kernels in use. */
export const backend: Backend = /* @__PURE__ */ Object.freeze({
  name: 'wasm',
  lanes: 2,
  available: /* @__PURE__ */ Object.freeze(['wasm']),
});

/** A Uint8Array with an ArrayBuffer of its own, in any version of TypeScript. */
export type OwnBuffer = ReturnType<Uint8Array['slice']>;
export const LONGEST_BUFFER: number = 2 ** 32;
export const LONGEST_STRING: number = 2 ** 29 - 24;
export const allocate = (length: number): OwnBuffer => new Uint8Array(length);

export const measurePool = (): { threads: number; cores: number } => ({ threads: 0, cores: 1 });

/** A message, unlike a timer, is not put off by 4 ms, or by a second in a hidden tab. */
function postTurn(callback: () => void): void {
  // Next.js warns of the bare name in an edge route.
  const { port1, port2 } = new globalThis.MessageChannel();
  port1.onmessage = () => {
    port1.close();
    callback();
  };
  port2.postMessage(0);
}

export function nextTurn(callback: () => void): void {
  try {
    // workerd has `WebSocketPair`, and delivers messages without letting other work in.
    if ('WebSocketPair' in globalThis) setTimeout(callback, 0);
    else postTurn(callback);
  } catch {
    // MessageChannel is missing, or is a stub that throws, as in Next.js's edge runtime.
    setTimeout(callback, 0);
  }
}

/** An edge worker drops a request's timers when that request ends. */
export const CALLS_SHARE_WORK: boolean = false;

/** There are no paths here. */
export type FilePath = never;
export type FileHandle = never;

function noFiles(): never {
  throw new Sha3Error(
    'ERR_SHA3_UNSUPPORTED',
    'There are no paths on the web. Pass a File to hashAsync().',
  );
}

export const openFile: (
  file: unknown,
  signal: AbortSignal | undefined,
  range?: Range,
) => Promise<Source> = noFiles;
export const openFileSync: (path: unknown, range?: Range) => SyncSource = noFiles;
export const streamFlow: (input: object) => Flow | undefined = () => undefined;
export const hasTrueSize: (blob: object) => Promise<boolean> = () => Promise.resolve(true);
