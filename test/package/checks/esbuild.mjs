// Bundles by esbuild, which are quick to make. bundlers.mjs has the others.
import assert from 'node:assert/strict';
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import {
  assertNative,
  assertRunsAsPage,
  assertStandsAlone,
  ENTRIES,
  projectToBundle,
  runBundle,
} from '../support/bundles.mjs';
import { webBuild } from '../support/pages.mjs';
import { PACKAGE, runApp } from '../support/project.mjs';
import { attempt } from '../support/run.mjs';
import { tool } from '../support/tools.mjs';

async function bundle(cwd, entry, options) {
  const outfile = options.format === 'esm' ? 'dist/app.mjs' : 'dist/app.cjs';
  const common = { absWorkingDir: cwd, bundle: true, platform: 'node', logLevel: 'silent' };
  const { warnings } = await build({ ...common, entryPoints: [entry], outfile, ...options });
  assert.deepEqual(warnings, []);
  return outfile;
}

describe('esbuild, for Node', () => {
  for (const [style, entry] of Object.entries(ENTRIES)) {
    for (const format of ['cjs', 'esm']) {
      // Any --conditions takes the place of `module`.
      for (const conditions of [undefined, ['production']]) {
        it(`bundles \`${style}\` as ${format}${conditions ? ', with --conditions' : ''}`, async () => {
          const cwd = await projectToBundle();
          const path = await bundle(cwd, entry, { format, conditions, minify: format === 'esm' });
          await assertStandsAlone(cwd, [process.execPath, path]);
        });
      }
    }
  }

  it('keeps the addon with --external:sha3-native', async () => {
    const cwd = await projectToBundle();
    const path = await bundle(cwd, ENTRIES.import, { format: 'esm', external: ['sha3-native'] });
    assertNative(await runBundle([process.execPath, path], { cwd }));
  });

  it('makes an ES module that runs in the oldest Node', async () => {
    for (const entry of Object.values(ENTRIES)) {
      const cwd = await projectToBundle();
      const path = await bundle(cwd, entry, { format: 'esm' });
      await assertStandsAlone(cwd, [await tool('node20'), path]);
    }
  });

  it('holds one copy for `import` and `require`', async () => {
    const cwd = await projectToBundle();
    const script = `import { Digest } from 'sha3-native';
      console.log(Digest === require('sha3-native').Digest);`;
    writeFileSync(join(cwd, 'both.js'), script);
    const path = await bundle(cwd, 'both.js', { format: 'cjs' });
    assert.equal(await runApp([process.execPath, path], { cwd }), true);
  });

  it('bundles qsc, which needs the binaries and says so', async () => {
    const cwd = await projectToBundle();
    writeFileSync(
      join(cwd, 'qsc.mjs'),
      "import { hash } from 'sha3-native/qsc'; hash('kpa256', '', { key: new Uint8Array(32) });",
    );
    const command = [process.execPath, await bundle(cwd, 'qsc.mjs', { format: 'esm' })];
    assert.match((await attempt(command, { cwd })).stderr, /native only[^]*SHA3_NATIVE_PREBUILD/);
    const env = { SHA3_NATIVE_PREBUILD: 'node_modules/sha3-native' };
    const passed = { status: 0, stdout: '', stderr: '' };
    assert.deepEqual(await attempt(command, { cwd, env }), passed);
    renameSync(join(cwd, PACKAGE, 'prebuilds'), join(cwd, 'dist/prebuilds'));
    assert.deepEqual(await attempt(command, { cwd }), passed);
  });
});

describe('esbuild, for browsers', () => {
  const forPage = { platform: 'browser', format: 'iife', minify: true };

  async function minified(contents) {
    const cwd = await projectToBundle();
    writeFileSync(join(cwd, 'entry.mjs'), contents);
    return readFileSync(join(cwd, await bundle(cwd, 'entry.mjs', { ...forPage, format: 'esm' })));
  }

  for (const conditions of [undefined, ['production']]) {
    it(`gets the web build${conditions ? ', with --conditions' : ''}`, async () => {
      const cwd = await projectToBundle();
      await assertRunsAsPage(cwd, await bundle(cwd, 'page.mjs', { ...forPage, conditions }));
    });
  }

  it('gets the web builds of the other entry points', async () => {
    const cwd = await projectToBundle();
    await assertRunsAsPage(cwd, await bundle(cwd, 'subpaths.mjs', forPage));
  });

  it('makes at most 50 KB gzipped of everything', async (t) => {
    const { length } = gzipSync(await minified("export * from 'sha3-native';"));
    const file = gzipSync(await webBuild());
    t.diagnostic(`${length} bytes bundled, ${file.length} as dist/web.mjs`);
    assert.ok(Math.max(length, file.length) <= 50_000);
  });

  it('leaves out what keccak256 does not need', async (t) => {
    const code = await minified("export { keccak256 } from 'sha3-native';");
    const all = String(await minified("export * from 'sha3-native';"));
    t.diagnostic(`${code.length} bytes, ${gzipSync(code).length} gzipped`);
    assert.ok(gzipSync(code).length <= 25_000);
    for (const word of ['KMAC', 'ParallelHash', 'onProgress', 'exportState'])
      assert.deepEqual([all.includes(word), code.includes(word)], [true, false], word);
  });
});
