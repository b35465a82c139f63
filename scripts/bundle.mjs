// Bundles lib/ into a few CommonJS files, because Node takes half a millisecond to load each file.
//
// Every module belongs to one bundle: lib/NAME/ to the entry point NAME, what lib/index.ts imports
// to `index`, and the rest of the core to `deferred`, which loads on first use. A bundle borrows
// another's module at run time instead of copying it, so that each class and cache exists once.
import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, relative } from 'node:path';
import { build } from 'esbuild';

const LENT = "Symbol.for('sha3-native.modules')";

/** @typedef {{ exports: string[], stars: string[], imports: string[], requires: string[] }} Module */

/**
 * A module's name is its path under lib/, without the extension.
 * @param {string} path
 */
const moduleName = (path) =>
  relative('lib', path)
    .replaceAll('\\', '/')
    .replace(/\.[jt]s$/, '');

/**
 * @param {import('esbuild').Metafile['outputs'][string]} output
 * @param {string} code The module as esbuild prints it, which is the only record of `export *`.
 * @returns {[string, Module]}
 */
function describeModule({ entryPoint = '', exports, imports }, code) {
  const nameOf = (/** @type {string} */ path) => moduleName(join(entryPoint, '..', path));
  const pathsOf = (/** @type {string} */ wanted) =>
    imports.flatMap(({ kind, path }) => (kind === wanted && path.startsWith('.') ? [path] : []));
  const [awaited] = pathsOf('dynamic-import');
  if (awaited) throw new Error(`${entryPoint} must load ${awaited} with require(), not import()`);
  return [
    moduleName(entryPoint),
    {
      // Only names are lent or published. esbuild also gives a `default` to a file with no export.
      exports: exports.filter((name) => name !== 'default'),
      stars: [...code.matchAll(/^export \* from "(.+)";$/gm)].map((match) => nameOf(match[1])),
      imports: pathsOf('import-statement').map(nameOf),
      requires: pathsOf('require-call').map(nameOf),
    },
  ];
}

async function readModules() {
  const files = readdirSync('lib', { recursive: true, encoding: 'utf8' }).filter((file) =>
    /(?<!\.d)\.ts$/.test(file),
  );
  const { metafile, outputFiles } = await build({
    entryPoints: files.map((file) => join('lib', file)),
    bundle: true,
    external: ['*'],
    format: 'esm',
    platform: 'node',
    outdir: 'dist',
    write: false,
    metafile: true,
  });
  return new Map(
    outputFiles.map(({ path, text }) =>
      describeModule(metafile.outputs[relative('.', path).replaceAll('\\', '/')], text),
    ),
  );
}

class Plan {
  /**
   * @param {Map<string, Module>} modules
   * @param {string[]} entryPoints
   */
  constructor(modules, entryPoints) {
    this.modules = modules;
    this.entryPoints = entryPoints;
    this.eager = new Set(['index']);
    for (const name of this.eager) for (const next of this.get(name).imports) this.eager.add(next);
  }

  /** @param {string} name */
  get(name) {
    const module = this.modules.get(name);
    if (module === undefined) throw new Error(`There is no lib/${name}.ts`);
    return module;
  }

  /** @param {string} name */
  exportsOf(name) {
    const sources = new Set([name]);
    for (const source of sources) for (const next of this.get(source).stars) sources.add(next);
    return [...new Set([...sources].flatMap((source) => this.get(source).exports))];
  }

  /** @param {string} name */
  ownerOf(name) {
    const [folder] = name.split('/');
    if (this.entryPoints.includes(folder)) return folder;
    return this.eager.has(name) ? 'index' : 'deferred';
  }

  /**
   * The modules of a bundle that others use.
   * @param {string} bundle
   */
  lentBy(bundle) {
    const lent = new Set();
    for (const [name, { imports, requires }] of this.modules) {
      const borrower = this.ownerOf(name);
      for (const used of [...imports, ...requires]) {
        if (this.ownerOf(used) !== bundle || borrower === bundle) continue;
        const isCore = (/** @type {string} */ owner) => owner === 'index' || owner === 'deferred';
        if (isCore(borrower) && !isCore(bundle)) throw new Error(`The core may not import ${used}`);
        lent.add(used);
      }
    }
    return /** @type {string[]} */ ([...lent].sort());
  }

  /** @param {string} bundle */
  publicNames(bundle) {
    return bundle === 'deferred' ? '' : this.exportsOf(mainOf(bundle)).join(', ');
  }

  /** @param {string} bundle */
  entryCode(bundle) {
    const names = this.publicNames(bundle);
    const lines =
      bundle === 'deferred' ? [] : [`import { ${names} } from './${mainOf(bundle)}.js';`];
    const loaders = this.lentBy(bundle).map((name, i) => {
      if (bundle !== 'index') return `'${name}': () => require('./${name}.js')`;
      // A `require` would stop esbuild from merging the module into the bundle's scope.
      const exports = this.exportsOf(name);
      lines.push(
        `import { ${exports.map((item) => `${item} as ${item}$${i}`).join(', ')} } from './${name}.js';`,
      );
      return `'${name}': () => ({ ${exports.map((item) => `${item}: ${item}$${i}`).join(', ')} })`;
    });
    lines.push(`module.exports = { ${names} };`);
    lines.push(
      `Object.defineProperty(module.exports, ${LENT}, { value: { ${loaders.join(', ')} } });`,
    );
    return lines.join('\n');
  }

  /**
   * @param {string} bundle
   * @returns {import('esbuild').Plugin}
   */
  borrowing(bundle) {
    return {
      name: 'borrow',
      setup: (bundler) => {
        bundler.onResolve({ filter: /^\./, namespace: 'file' }, ({ path, resolveDir, kind }) => {
          const name = moduleName(join(resolveDir, path));
          if (this.ownerOf(name) === bundle) return undefined;
          return { path: name, namespace: kind === 'require-call' ? 'required' : 'imported' };
        });
        for (const namespace of ['required', 'imported']) {
          bundler.onResolve({ filter: /./, namespace }, ({ path }) => ({ path, external: true }));
          bundler.onLoad({ filter: /./, namespace }, ({ path }) => {
            const target =
              namespace === 'required'
                ? 'module.exports'
                : `export const { ${this.exportsOf(path).join(', ')} }`;
            return {
              contents: `${target} = require('./${this.ownerOf(path)}.js')[${LENT}]['${path}']();`,
            };
          });
        }
      },
    };
  }
}

/**
 * Puts node-gyp-build's search inside the bundle. Its two files, and the `os` module that it asks
 * for two strings, would otherwise take an eighth of the load time.
 * @type {import('esbuild').Plugin}
 */
const inlineNodeGypBuild = {
  name: 'inline-node-gyp-build',
  setup(bundler) {
    const path = createRequire(import.meta.url).resolve('node-gyp-build/node-gyp-build.js');
    bundler.onResolve({ filter: /^node-gyp-build$/ }, () => ({ path }));
    bundler.onResolve({ filter: /^os$/ }, ({ importer }) =>
      importer === path ? { path: 'os', namespace: 'inlined' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'inlined' }, () => ({
      contents: 'module.exports = { arch: () => process.arch, platform: () => process.platform };',
    }));
  },
};

/** @param {string} entryPoint */
export const mainOf = (entryPoint) => (entryPoint === 'index' ? 'index' : `${entryPoint}/index`);

/**
 * Writes dist/NAME.js for each entry point, and returns the names that each exports.
 * @param {string[]} libraries
 * @param {string[]} commands
 */
export async function bundleAll(libraries, commands) {
  const plan = new Plan(await readModules(), [...libraries, ...commands]);
  const empty = libraries.find((name) => plan.publicNames(name) === '');
  if (empty) throw new Error(`lib/${mainOf(empty)}.ts exports nothing by name`);
  for (const bundle of [...plan.entryPoints, 'deferred']) {
    await build({
      stdin: { contents: plan.entryCode(bundle), resolveDir: 'lib' },
      plugins: [plan.borrowing(bundle), inlineNodeGypBuild],
      outfile: `dist/${bundle}.js`,
      bundle: true,
      platform: 'node',
      target: 'node20',
      packages: 'external',
      // Less to parse, while stack traces keep their names and their quoted line stays short.
      minifyWhitespace: true,
      lineLimit: 120,
      banner: { js: `${commands.includes(bundle) ? '#!/usr/bin/env node\n' : ''}'use strict';` },
      logLevel: 'warning',
      logOverride: { 'commonjs-variable-in-esm': 'silent' },
    });
  }
  return new Map(libraries.map((name) => [name, plan.publicNames(name)]));
}
