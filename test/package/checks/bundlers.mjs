import assert from 'node:assert/strict';
import { cpSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { build } from 'esbuild';
import { filesOf, HOST } from '../../../scripts/prebuilds/targets.mjs';
import {
  assertWorks,
  BUILT,
  EXPECTED,
  installedProject,
  newProject,
  PACKAGE,
} from '../support/project.mjs';
import { attempt, run } from '../support/run.mjs';
import { tool } from '../support/tools.mjs';

const { binaries } = filesOf(HOST);

describe('Jest', () => {
  for (const [extension, flags] of [
    ['cjs', []],
    ['mjs', ['--experimental-vm-modules']],
  ]) {
    it(`runs a .${extension} test in its sandbox`, async () => {
      const cwd = await installedProject();
      const config = { testMatch: [`**/sandbox.jest.${extension}`], cacheDirectory: 'jest-cache' };
      const args = [await tool('jest'), '--json', '--config', JSON.stringify(config)];
      const { stdout } = await run([process.execPath, ...flags, ...args], { cwd });
      assert.equal(JSON.parse(stdout).numPassedTests, 1);
    });
  }
});

const APP = `import { hashFile } from 'sha3-native';
export * from 'sha3-native/qsc';
hashFile('sha3-256', 'sample.bin', 'hex').then(console.log);`;

async function bundleAndRun(contents, options) {
  const cwd = await installedProject();
  const outfile = join(cwd, 'out', options.format === 'esm' ? 'app.mjs' : 'app.cjs');
  const stdin = { contents, resolveDir: cwd };
  await build({ stdin, outfile, bundle: true, minify: true, platform: 'node', ...options });
  return attempt([process.execPath, outfile], { cwd });
}

describe('esbuild', () => {
  for (const format of ['cjs', 'esm']) {
    it(`bundles an app as ${format} with --external:sha3-native`, async () => {
      const result = await bundleAndRun(APP, { format, external: ['sha3-native'] });
      assert.deepEqual(result, { status: 0, stdout: `${EXPECTED.sha3}\n`, stderr: '' });
    });
  }

  it('without that setting, the error names it', async () => {
    const { status, stderr } = await bundleAndRun("require('sha3-native')", { format: 'cjs' });
    assert.equal(status, 1);
    assert.match(stderr, /no working binary for linux.*\n.*mark sha3-native as external/);
  });

  for (const format of ['cjs', 'esm']) {
    it(`without that setting, so does the error of an \`import\` bundled as ${format}`, async () => {
      const { status, stderr } = await bundleAndRun(APP, { format, logLevel: 'error' });
      assert.equal(status, 1);
      assert.match(
        stderr,
        /could not load its own code: .*\nReinstall.*mark sha3-native as external/,
      );
      assert.match(stderr, /code: 'ERR_SHA3_LOAD_FAILED'/);
    });
  }
});

/** Copies what @vercel/nft traces from main.mjs, and nothing else, to a new project. */
async function deploy(base, entry = 'main.mjs') {
  const { nodeFileTrace } = createRequire(import.meta.url)(await tool('nft'));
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

  it('follows `import` alone, and the code that loads on first use', async () => {
    const base = await installedProject();
    writeFileSync(join(base, 'app.mjs'), APP);
    const { stdout } = await run([process.execPath, 'app.mjs'], {
      cwd: await deploy(base, 'app.mjs'),
    });
    assert.equal(stdout, `${EXPECTED.sha3}\n`);
  });
});
