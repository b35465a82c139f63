// The JavaScript of dist/. Each build joins the core to one platform, by what `#platform` stands for.
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'rolldown';
import { NODE_ENTRIES, WEB_ENTRIES } from './scripts/entry-points.mjs';

/** @type {(path: string) => string} */
const inLib = (path) => fileURLToPath(new URL(`lib/${path}`, import.meta.url));

/** @type {(entries: Record<string, string>) => Record<string, string>} */
const inputsOf = (entries) =>
  Object.fromEntries(
    Object.entries(entries).map(([name, folder]) => [name, inLib(`${folder}/index.ts`)]),
  );

/** @type {import('rolldown').InputOptions} */
const forNode = {
  platform: 'node',
  tsconfig: 'tsconfig.json',
  // Some sandboxes have no global Buffer.
  transform: { target: 'node20', inject: { Buffer: ['node:buffer', 'Buffer'] } },
};

/** @type {import('rolldown').InputOptions} */
const forWeb = {
  platform: 'neutral',
  tsconfig: false,
  resolve: { alias: { '#platform': inLib('web/platform.ts') } },
  transform: { target: 'es2022' },
};

/** @type {import('rolldown').OutputOptions} */
const mapped = { sourcemap: true, sourcemapExcludeSources: true, comments: { jsdoc: false } };

/** @type {import('rolldown').OutputOptions} */
const commonJs = {
  ...mapped,
  format: 'cjs',
  esModule: false,
  dynamicImportInCjs: false,
  generatedCode: { symbols: false },
};

/**
 * For bundlers: a file for each module, so that they can leave out whole ones.
 * @type {(dir: string) => import('rolldown').OutputOptions}
 */
const moduleTree = (dir) => ({
  ...mapped,
  dir,
  preserveModules: true,
  preserveModulesRoot: 'lib',
  entryFileNames: '[name].mjs',
});

/** @type {(entries: Record<string, string>) => string[]} */
const treeInputs = (entries) => Object.values(inputsOf(entries));

const BINARIES = ['prebuilds', 'build/Release/sha3.node', 'build/Release/qsc/sha3_qsc.node'];

/**
 * File tracers deploy the paths that they find spelled out. This is the one spelling that both
 * `@vercel/nft` and Turbopack follow.
 * @type {(join: string, root: string, paths: string[]) => string}
 */
const traced = (join, root, paths) => `
// Never called. It shows file tracers what to deploy.
function traceFiles(deploy) {
${paths.map((path) => `  deploy(${join}(__dirname, '${root}/${path}'));`).join('\n')}
}`;

/**
 * What the CommonJS files load by a path that they work out.
 * @type {Record<string, string[]>}
 */
const LOADED_BY_PATH = { core: BINARIES, register: ['dist/noble.js', 'dist/noble.mjs'] };

const BUILT_IN = `
function builtIn(id, load) {
  try {
    return load();
  } catch (error) {
    if (process.getBuiltinModule === undefined) throw error;
    return process.getBuiltinModule(id);
  }
}`;

/**
 * esbuild, given any --conditions, takes the CommonJS build, and the ES modules that it writes have no
 * `require`. No line moves, so the source maps hold.
 * @type {import('rolldown').Plugin}
 */
const builtInsWithoutRequire = {
  name: 'built-ins-without-require',
  renderChunk(code) {
    const changed = code.replace(/require\(("node:[\w/]+")\)/g, 'builtIn($1, () => $&)');
    return changed === code ? null : { code: changed + BUILT_IN, map: null };
  },
};

export default defineConfig([
  // What Node runs. It takes half a millisecond to load each file, so the core is one.
  {
    ...forNode,
    input: { ...inputsOf(NODE_ENTRIES), cli: inLib('cli/index.ts') },
    plugins: [builtInsWithoutRequire],
    output: {
      ...commonJs,
      dir: 'dist',
      chunkFileNames: 'shared-[name].js',
      codeSplitting: {
        groups: [{ name: 'core', test: /[\\/]lib[\\/](core|wasm|node)[\\/](?!index)/ }],
      },
      postBanner: ({ name }) => (name === 'cli' ? '#!/usr/bin/env node' : ''),
      postFooter: ({ name }) =>
        name in LOADED_BY_PATH
          ? traced("require('node:path').join", '..', LOADED_BY_PATH[name])
          : '',
    },
  },
  {
    ...forNode,
    input: treeInputs(NODE_ENTRIES),
    output: {
      ...moduleTree('dist/modules'),
      postFooter: ({ fileName }) =>
        fileName === 'node/binary-paths.mjs' ? traced('join', '../../..', BINARIES) : '',
    },
  },
  { ...forWeb, input: treeInputs(WEB_ENTRIES), output: moduleTree('dist/web/modules') },
  // `sha3-native/web` in one file, for a page that has no bundler.
  {
    ...forWeb,
    input: inLib('web/index.ts'),
    output: [
      {
        ...mapped,
        file: 'dist/web.mjs',
        minify: { compress: false, mangle: { keepNames: { class: true, function: true } } },
      },
      { ...commonJs, file: 'dist/web.js' },
    ],
  },
]);
