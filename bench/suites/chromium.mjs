// The rows of the wasm suite, for `sha3-native/web` in Chromium, and those of the example's Workers.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { findBrowser, runInBrowser } from '../../test/web/browsers.mjs';
import { exampleFiles } from '../../test/web/serve.mjs';

/** What measure.mjs takes from Node, to reach the garbage collector. A flag exposes it here. */
const COLLECTOR =
  'export const setFlagsFromString = () => {}, runInNewContext = (name) => globalThis[name];';

/** @type {import('esbuild').Plugin} */
const forBrowser = {
  name: 'for-browser',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:(v8|vm)$/ }, ({ path }) => ({ path, namespace: 'collector' }));
    onLoad({ filter: /^/, namespace: 'collector' }, () => ({ contents: COLLECTOR }));
    // Served as it is, since it finds its Worker by its own address.
    onResolve({ filter: /in-workers/ }, () => ({
      path: '/examples/web/in-workers.mjs',
      external: true,
    }));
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
    import { compareWorkers } from './worker-rows.mjs';
    export default async function () {
      const bench = new Bench(${bench.filter});
      await compareWasm(bench, api, false);
      await compareWorkers(bench);
      return { rows: bench.rows, engine: /Chrome\\/\\d+/.exec(navigator.userAgent)[0] };
    }`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: fileURLToPath(new URL('..', import.meta.url)) },
    bundle: true,
    format: 'esm',
    write: false,
    plugins: [forBrowser],
    // Bench only needs a text of each result, to compare them.
    define: { 'Buffer.from': 'Array.from' },
  });
  const options = { flags: ['--js-flags=--expose-gc'], headers: ISOLATED };
  const { rows, engine, error } =
    /** @type {{ rows: import('../bench.mjs').Row[], engine: string, error?: Error }} */ (
      await runInBrowser(
        'chromium',
        { ...exampleFiles(), '/main.mjs': outputFiles[0].contents },
        options,
      )
    );
  if (error !== undefined) throw new Error(error.stack);
  console.log(`In ${engine}, on WebAssembly:\n`);
  for (const row of rows) bench.add(row);
}
