// Chooses the kernels: the addon's if a binary loads, and otherwise WebAssembly's.
import { quote, Sha3Error } from '../core/errors.js';
import { type Backend, Frame, type Kernels } from '../core/kernels.js';
import { startWasm } from '../wasm/kernels.js';
import { hasWebAssembly } from '../wasm/module.js';
import type { Addon, Binary } from './addon.js';
import { decode } from './decode.js';
import { isBuildingSnapshot, variable } from './environment.js';
import { loadBinary } from './load-binary.js';

// A snapshot can hold neither kind of kernel, and V8 would abort on meeting the addon's.
if (!hasWebAssembly() && isBuildingSnapshot()) {
  throw new Sha3Error(
    'ERR_SHA3_LOAD_FAILED',
    'sha3-native cannot be loaded while a startup snapshot is built, as by --build-snapshot. ' +
      'Require it inside the function that is given to v8.startupSnapshot.setDeserializeMainFunction().',
  );
}

const wanted = variable('SHA3_NATIVE_BACKEND');
const binary = loadBinary<Addon>('sha3');
const available = [
  ...(typeof binary === 'string' ? [] : binary.available.map(({ name }) => name)),
  ...(hasWebAssembly() ? ['wasm'] : []),
];

/** A binary's functions for the native back end that was asked for. */
function choose<Functions extends { readonly name: string }>(
  from: Binary<Functions> | string,
): Functions {
  if (typeof from === 'string') throw new Sha3Error('ERR_SHA3_LOAD_FAILED', from);
  if (wanted === undefined || wanted === 'native') return from.automatic;
  const chosen = from.available.find(({ name }) => name === wanted);
  if (chosen !== undefined) return chosen;
  throw new Sha3Error(
    'ERR_SHA3_BACKEND',
    `SHA3_NATIVE_BACKEND is ${quote(wanted)}, which is unknown or cannot run on this machine. ` +
      `Unset it, or use one of: ${[...available, 'native'].join(', ')}`,
  );
}

const reason = wanted === undefined && typeof binary === 'string' ? binary : undefined;

/** Undefined on WebAssembly. */
export const addon: Addon | undefined =
  wanted === 'wasm' || reason !== undefined ? undefined : choose(binary);

export const kernels: Kernels =
  addon === undefined
    ? startWasm((text) => decode(text, 'utf8'), reason && `\n${reason}`)
    : { ...addon, frame: new Uint8Array(new ArrayBuffer(Frame.size)) };

/** The kernels in use, chosen when the package loads. */
export const backend: Backend = /* @__PURE__ */ Object.freeze({
  name: kernels.name,
  lanes: kernels.lanes,
  available: Object.freeze(available),
  ...(reason !== undefined && { reason }),
});

/** The second binary's functions, for the same back end. */
export function loadSecondBinary(): unknown {
  const second =
    addon === undefined
      ? (reason ?? 'Unset SHA3_NATIVE_BACKEND, which is "wasm".')
      : loadBinary('sha3_qsc');
  return choose(
    typeof second === 'string'
      ? `sha3-native/qsc, hkds and skdp are native only, and cannot run on WebAssembly.\n${second}`
      : second,
  );
}
