// Bundlers with no setting for this package, single executables, and a file tracer.
import assert from 'node:assert/strict';
import { cpSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { build } from 'esbuild';
import { filesOf, HOST } from '../../../scripts/prebuilds/targets.mjs';
import {
  assertNative,
  assertRunsAsPage,
  assertStandsAlone,
  ENTRIES,
  projectToBundle,
  runBundle,
} from '../support/bundles.mjs';
import { assertWorks, BUILT, installedProject, newProject, PACKAGE } from '../support/project.mjs';
import { run, writeJson } from '../support/run.mjs';
import { tool } from '../support/tools.mjs';

const { binaries } = filesOf(HOST);
const node = process.execPath;
const load = async (name) => createRequire(import.meta.url)(await tool(name));

async function runQuietly(command, cwd) {
  const { stdout, stderr } = await run(command, { cwd, env: { DO_NOT_TRACK: '1' } });
  assert.doesNotMatch(stdout + stderr, /warn|externalized|\(!\)/i);
}

async function webpack(context, entry, options, filename) {
  const config = { context, entry: `./${entry}`, mode: 'production', ...options };
  const output = { path: join(context, 'dist'), filename, module: filename.endsWith('.mjs') };
  const compile = await load('webpack');
  const stats = await new Promise((resolve, reject) =>
    compile({ ...config, output }, (error, stats) => (error ? reject(error) : resolve(stats))),
  );
  assert.ok(!stats.hasErrors() && !stats.hasWarnings(), stats.toString('errors-warnings'));
}

async function rollup(cwd, entry, format, file, resolving) {
  const require = createRequire(await tool('rollup'));
  const plugins = [
    require('@rollup/plugin-node-resolve')(resolving),
    require('@rollup/plugin-commonjs')(),
  ];
  const warnings = [];
  const onwarn = ({ message }) => warnings.push(message);
  const bundle = await require('rollup').rollup({ input: join(cwd, entry), plugins, onwarn });
  await bundle.write({ format, file: join(cwd, file) });
  assert.deepEqual(warnings, []);
}

async function vite(cwd, entry, ssr) {
  const output = { entryFileNames: 'app.mjs' };
  // Vite leaves a server's dependencies out unless it is told otherwise.
  const config = {
    build: { ssr, rolldownOptions: { input: entry, output } },
    ssr: { noExternal: true },
  };
  writeFileSync(join(cwd, 'vite.config.mjs'), `export default ${JSON.stringify(config)};`);
  await runQuietly([node, await tool('vite'), 'build'], cwd);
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
  async 'Vite, for SSR'(cwd, entry) {
    await vite(cwd, entry, true);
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
  Vite: (cwd) => vite(cwd, 'page.mjs', false).then(() => 'dist/app.mjs'),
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

/** Copies what @vercel/nft traces from main.mjs, and nothing else, to a new project. */
async function deploy(base, entry = 'main.mjs') {
  const { nodeFileTrace } = await load('nft');
  const { fileList } = await nodeFileTrace([join(base, entry)], { base, processCwd: base });
  const deployed = newProject('deployed');
  for (const path of fileList) cpSync(join(base, path), join(deployed, path));
  return deployed;
}

describe('@vercel/nft', () => {
  it('finds both prebuilds', async () => {
    await assertWorks(await deploy(await installedProject()), binaries);
  });

  it('finds both binaries of a build from source', async () => {
    const cwd = await installedProject();
    const at = (path) => join(cwd, PACKAGE, path);
    mkdirSync(at('build/Release/qsc'), { recursive: true });
    for (const [i, path] of binaries.entries()) renameSync(at(path), at(BUILT[i]));
    rmSync(at('prebuilds'), { recursive: true });
    await assertWorks(await deploy(cwd), BUILT);
  });

  it('follows `import` alone', async () => {
    const cwd = await deploy(await projectToBundle(), ENTRIES.import);
    assertNative(await runBundle([process.execPath, ENTRIES.import], { cwd }));
  });
});
