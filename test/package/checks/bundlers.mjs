// Bundlers with no setting for this package, and single executables. Vite and esbuild have their own files.
import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { build } from 'esbuild';
import {
  assertRunsAsPage,
  assertStandsAlone,
  ENTRIES,
  projectToBundle,
} from '../support/bundles.mjs';
import { run, runQuietly, writeJson } from '../support/run.mjs';
import { tool } from '../support/tools.mjs';

const node = process.execPath;
const load = async (name) => createRequire(import.meta.url)(await tool(name));

async function webpack(context, entry, options, filename) {
  const config = { context, entry: `./${entry}`, mode: 'production', ...options };
  const output = { path: join(context, 'dist'), filename, module: filename.endsWith('.mjs') };
  const compile = await load('webpack');
  const stats = await new Promise((resolve, reject) =>
    compile({ ...config, output }, (error, stats) => (error ? reject(error) : resolve(stats))),
  );
  assert.ok(!stats.hasErrors() && !stats.hasWarnings(), stats.toString('errors-warnings'));
}

async function rollup(cwd, entry, format, file, resolving, takesCommonJs = true) {
  const require = createRequire(await tool('rollup'));
  const plugins = [
    require('@rollup/plugin-node-resolve')(resolving),
    takesCommonJs && require('@rollup/plugin-commonjs')(),
  ];
  const warnings = [];
  const onwarn = ({ message }) => warnings.push(message);
  const bundle = await require('rollup').rollup({ input: join(cwd, entry), plugins, onwarn });
  await bundle.write({ format, file: join(cwd, file) });
  assert.deepEqual(warnings, []);
}

/** Each bundles `entry` into dist/, and gives the command that runs the result. */
const FOR_NODE = {
  async ncc(cwd, entry) {
    await runQuietly([node, await tool('ncc'), 'build', '--no-cache', entry], cwd);
    return [node, entry.replace('app', 'dist/index')];
  },
  async 'webpack, as CommonJS'(cwd, entry) {
    await webpack(cwd, entry, { target: 'node' }, 'app.cjs');
    return [node, 'dist/app.cjs'];
  },
  async 'webpack, as a module'(cwd, entry) {
    await webpack(cwd, entry, { target: 'node20', experiments: { outputModule: true } }, 'app.mjs');
    return [node, 'dist/app.mjs'];
  },
  async 'Rollup, as CommonJS'(cwd, entry) {
    await rollup(cwd, entry, 'cjs', 'dist/app.cjs');
    return [node, 'dist/app.cjs'];
  },
  async 'Rollup, as a module'(cwd, entry) {
    await rollup(cwd, entry, 'es', 'dist/app.mjs');
    return [node, 'dist/app.mjs'];
  },
  async 'bun build, for Node'(cwd, entry) {
    await runQuietly(
      [await tool('bun'), 'build', entry, '--target=node', '--outfile=dist/app.mjs'],
      cwd,
    );
    return [node, 'dist/app.mjs'];
  },
  async 'bun build --compile'(cwd, entry) {
    await runQuietly([await tool('bun'), 'build', entry, '--compile', '--outfile=dist/app'], cwd);
    return ['dist/app'];
  },
};

const FOR_BROWSERS = {
  webpack: (cwd) => webpack(cwd, 'page.mjs', {}, 'app.js').then(() => 'dist/app.js'),
  Rollup: (cwd) =>
    rollup(cwd, 'page.mjs', 'iife', 'dist/app.js', { browser: true }).then(() => 'dist/app.js'),
  async 'bun build'(cwd) {
    await runQuietly([await tool('bun'), 'build', 'page.mjs', '--outfile=dist/app.js'], cwd);
    return 'dist/app.js';
  },
};

describe('a bundle works with node_modules gone', () => {
  for (const [name, bundle] of Object.entries(FOR_NODE)) {
    for (const [style, entry] of Object.entries(ENTRIES)) {
      it(`${name}, from \`${style}\``, async () => {
        const cwd = await projectToBundle();
        await assertStandsAlone(cwd, await bundle(cwd, entry));
      });
    }
  }

  it('Rollup needs no plugin for CommonJS', async () => {
    const cwd = await projectToBundle();
    await rollup(cwd, ENTRIES.import, 'es', 'dist/app.mjs', { exportConditions: ['node'] }, false);
    await assertStandsAlone(cwd, [node, 'dist/app.mjs']);
  });

  it('a Node single executable', async () => {
    const cwd = await projectToBundle();
    await build({
      absWorkingDir: cwd,
      entryPoints: [ENTRIES.require],
      outfile: 'sea.cjs',
      bundle: true,
      platform: 'node',
    });
    writeJson(join(cwd, 'sea.json'), {
      main: 'sea.cjs',
      output: 'sea.blob',
      disableExperimentalSEAWarning: true,
    });
    await run([node, '--experimental-sea-config', 'sea.json'], { cwd });
    cpSync(node, join(cwd, 'dist/app'));
    const fuse = ['--sentinel-fuse', 'NODE_SEA_FUSE_fce680ab2cc467b6e072b8b5df1996b2'];
    await run([node, await tool('postject'), 'dist/app', 'NODE_SEA_BLOB', 'sea.blob', ...fuse], {
      cwd,
    });
    await assertStandsAlone(cwd, ['dist/app']);
  });

  for (const [name, bundle] of Object.entries(FOR_BROWSERS)) {
    it(`${name}, for browsers`, async () => {
      const cwd = await projectToBundle();
      await assertRunsAsPage(cwd, await bundle(cwd));
    });
  }
});
