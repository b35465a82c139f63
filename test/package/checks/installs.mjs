import assert from 'node:assert/strict';
import { existsSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { ROOT } from '../../../scripts/prebuilds/sources.mjs';
import { filesOf, HOST } from '../../../scripts/prebuilds/targets.mjs';
import {
  assertWorks,
  BUILT,
  EXPECTED,
  installedProject,
  newProject,
  PACKAGE,
  tarball,
} from '../support/project.mjs';
import { attempt, newFolder, run } from '../support/run.mjs';

/** An environment whose PATH has Node, npm and a shell, and no compiler, make or Python. */
async function withoutCompiler() {
  const PATH = newFolder('path');
  for (const name of ['node', 'npm', 'sh']) {
    const { stdout } = await run(['sh', '-c', `command -v ${name}`]);
    symlinkSync(stdout.trim(), join(PATH, name));
  }
  return { PATH };
}

async function assertInstalled(cwd, binaries, env) {
  const { backend } = await assertWorks(cwd, binaries, { env });
  if (existsSync('/proc/cpuinfo') && /\bavx2\b/.test(readFileSync('/proc/cpuinfo', 'utf8'))) {
    assert.match(backend.name, /^avx/);
  }
  const command = join(cwd, 'node_modules/.bin/sha3-native');
  const { stdout } = await run([command, 'sample.bin'], { cwd, env });
  assert.equal(stdout, `${EXPECTED.sha3}  sample.bin\n`);
}

describe('npm installs', () => {
  for (const flag of ['--ignore-scripts', '--foreground-scripts']) {
    it(`the tarball with ${flag} and no compiler`, async () => {
      const [cwd, env] = [newProject('prebuilt'), await withoutCompiler()];
      await run(['npm', 'install', flag, (await tarball()).path], { cwd, env });
      await assertInstalled(cwd, filesOf(HOST).binaries, env);
    });
  }

  it('the last commit from a git URL, with a binary built on the way', async () => {
    const cwd = newProject('git');
    await run(['npm', 'install', `git+${pathToFileURL(join(ROOT, '.'))}`], { cwd });
    await assertInstalled(cwd, filesOf(HOST).binaries);
  });
});

describe('build-addon.mjs', () => {
  const command = [process.execPath, `${PACKAGE}/scripts/build-addon.mjs`];

  it('compiles where there is no binary, in a folder with a space in its name', async () => {
    const cwd = newProject('from source');
    await run(['npm', 'install', (await tarball()).path], { cwd });
    rmSync(join(cwd, PACKAGE, 'prebuilds'), { recursive: true });
    // As if started from a shell, with nothing from npm.
    await run(command, {
      cwd,
      env: { npm_config_node_gyp: undefined, npm_config_nodedir: undefined },
    });
    await assertInstalled(cwd, BUILT);
    assert.ok(!existsSync(join(cwd, PACKAGE, 'binding.gyp')));
  });

  it('names the tools that it needs, and leaves the package working', async () => {
    const [cwd, env] = [await installedProject(), await withoutCompiler()];
    const { status, stderr } = await attempt(command, { cwd, env });
    assert.equal(status, 1);
    assert.match(
      stderr,
      /could not build its addon: .* It needs Python 3, make and a C\+\+17 compiler/,
    );
    await assertInstalled(cwd, filesOf(HOST).binaries);
  });
});
