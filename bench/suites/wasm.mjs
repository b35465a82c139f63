// The main entry point on WebAssembly, whichever back end the environment names.
import { loadWithBackend } from '../support.mjs';
import { compareWasm } from '../wasm-rows.mjs';

/** @param {import('../bench.mjs').Bench} bench */
export default (bench) => compareWasm(bench, loadWithBackend('wasm'), true);
