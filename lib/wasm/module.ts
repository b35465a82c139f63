// Compiles the WebAssembly module, and says why if that cannot be done here.
import { Sha3Error } from '../core/errors.js';
import { MODULE_HEX } from './bytes.js';

/** The sizes of the parts of `window` in native/wasm/exports.c, in their order. */
export const Window = {
  input: 2 ** 17,
  output: 2 ** 15,
  offsets: 8 * 1026,
  states: 2 * 224,
} as const;

/** The functions of native/wasm/exports.c. Those that can find a problem return its address. */
export interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  start(): number;
  absorb(length: number): number;
  absorbPair(firstLength: number, secondLength: number): number;
  hash(endingLength: number, outputLength: number): number;
  hashFrame(): number;
  hashMany(length: number, count: number, size: number, digestLength: number): number;
  squeeze(length: number): number;
  startCubeHash(): number;
  permute(rounds: number): number;
  equal(length: number): number;
  wipe(inputLength: number, outputLength: number): void;
}

/** Declared here because Node's types leave it out. */
declare const WebAssembly:
  | {
      Module: new (bytes: Uint8Array) => object;
      Instance: new (module: object) => { exports: unknown };
      validate(bytes: Uint8Array): boolean;
    }
  | undefined;

export const hasWebAssembly = (): boolean => typeof WebAssembly === 'object';

function moduleBytes(): Uint8Array {
  const bytes = new Uint8Array(MODULE_HEX.length / 2);
  for (let i = 0; i < MODULE_HEX.length; i++) {
    const code = MODULE_HEX.charCodeAt(i);
    bytes[i >> 1] = (bytes[i >> 1] << 4) | ((code & 15) + 9 * (code >> 6));
  }
  return bytes;
}

function explain(bytes: Uint8Array, error: unknown): string {
  const text = String(error);
  // Older Chrome blames its embedder too, so only this global tells workerd apart.
  if (/disallowed by embedder/.test(text) && 'WebSocketPair' in globalThis) {
    return (
      'compiling WebAssembly is forbidden. Import the package at the top level of the worker, ' +
      'with a compatibility date of 2025-06-01 or later, or the flag allow_eval_during_startup.'
    );
  }
  if (/disallowed by embedder/.test(text) && 'EdgeRuntime' in globalThis)
    return 'this edge host forbids compiling WebAssembly, and is not supported. Use its Node.js runtime.';
  if (/Content.Security|CSP|unsafe-eval|disallowed by embedder/i.test(text)) {
    return (
      "compiling WebAssembly is forbidden. Add 'wasm-unsafe-eval' to script-src in the " +
      'Content-Security-Policy.'
    );
  }
  if (/4 ?KB/.test(text))
    return 'this browser cannot compile WebAssembly on the main thread. Use Chrome 115 or later, or a Worker.';
  if (/out of memory/i.test(text))
    return 'WebAssembly cannot reserve its address space. Under ulimit -v, run Node with --disable-wasm-trap-handler.';
  if (WebAssembly?.validate(bytes) === false)
    return 'WebAssembly has no SIMD here. Use Chrome 115, Firefox 93, Safari 16.4 or later, on a processor with SSE4.1 or NEON.';
  return `WebAssembly did not start: ${text}`;
}

function explainAbsence(): string {
  const { navigator } = globalThis as { navigator?: { product?: string } };
  return navigator?.product === 'ReactNative'
    ? 'React Native has no WebAssembly, and is not supported.'
    : 'WebAssembly is switched off, as by --jitless, a snapshot build or a lockdown mode. Switch it on.';
}

/** @param context - What else the error has to say, if it comes to one. */
export function instantiate(context: string): { wasm: Exports; windowAt: number } {
  const failure = (reason: string, cause?: unknown): Sha3Error =>
    new Sha3Error('ERR_SHA3_LOAD_FAILED', `sha3-native cannot run: ${reason}${context}`, { cause });
  if (typeof WebAssembly !== 'object') throw failure(explainAbsence());
  const bytes = moduleBytes();
  let wasm;
  try {
    wasm = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as Exports;
  } catch (error) {
    throw failure(explain(bytes, error), error);
  }
  const windowAt = wasm.start();
  if (windowAt !== 0) return { wasm, windowAt };
  throw new Sha3Error(
    'ERR_SHA3_BACKEND',
    `WebAssembly failed its self-test, so the package is damaged or this engine is faulty. Reinstall sha3-native.${context}`,
  );
}
