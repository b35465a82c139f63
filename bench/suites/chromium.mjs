// The rows of the wasm suite, for `sha3-native/web` in Chromium.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { findBrowser, runInBrowser } from '../../test/web/browsers.mjs';

/** What measure.mjs takes from Node, to reach the garbage collector. A flag exposes it here. */
const COLLECTOR =
  'export const setFlagsFromString = () => {}, runInNewContext = (name) => globalThis[name];';

/** @type {import('esbuild').Plugin} */
const withoutNode = {
  name: 'without-node',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:(v8|vm)$/ }, ({ path }) => ({ path, namespace: 'collector' }));
    onLoad({ filter: /^/, namespace: 'collector' }, () => ({ contents: COLLECTOR }));
  },
};

/** A page that is isolated from other origins has a finer clock. */
const ISOLATED = {
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'require-corp',
};

/** @param {import('../bench.mjs').Bench} bench */
export default async function (bench) {
  if (findBrowser('chromium') === undefined)
    return console.log('Skipped: Chromium is not installed.');
  const contents = `import * as api from '../dist/web.mjs';
    import { Bench } from './bench.mjs';
    import { compareWasm } from './wasm-rows.mjs';
    export default async function () {
      const bench = new Bench(${bench.filter});
      await compareWasm(bench, api, false);
      return { rows: bench.rows, engine: /Chrome\\/\\d+/.exec(navigator.userAgent)[0] };
    }`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: fileURLToPath(new URL('..', import.meta.url)) },
    bundle: true,
    format: 'esm',
    write: false,
    plugins: [withoutNode],
    // Bench only needs a text of each result, to compare them.
    define: { 'Buffer.from': 'Array.from' },
  });
  const options = { flags: ['--js-flags=--expose-gc'], headers: ISOLATED };
  const { rows, engine, error } =
    /** @type {{ rows: import('../bench.mjs').Row[], engine: string, error?: Error }} */ (
      await runInBrowser('chromium', { '/main.mjs': outputFiles[0].contents }, options)
    );
  if (error !== undefined) throw new Error(error.stack);
  console.log(`In ${engine}, on WebAssembly:\n`);
  for (const row of rows) bench.add(row);
}
