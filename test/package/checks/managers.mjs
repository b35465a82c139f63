import assert from 'node:assert/strict';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { filesOf, HOST } from '../../../scripts/prebuilds/targets.mjs';
import {
  assertWorks,
  BUILT,
  installedProject,
  newProject,
  PACKAGE,
  tarball,
} from '../support/project.mjs';
import { attempt, newFolder, once, run, writeJson } from '../support/run.mjs';
import { tool } from '../support/tools.mjs';

const { binaries } = filesOf(HOST);

/** What a manager says of a script that it runs, blocks or infers, and any other warning. */
const COMPLAINT =
  /warn|\bscripts?\b|postinstall|approve|blocked|gyp(?!-build)|must be built|YN000[4-9]/i;

/** Each manager uses npm's registry, and keeps its caches in a temporary folder. */
async function managerEnv(name) {
  const registry = (await run(['npm', 'config', 'get', 'registry'])).stdout.trim();
  const home = newFolder('caches');
  const own = {
    yarn1: { YARN_REGISTRY: registry },
    yarn4: {
      YARN_NPM_REGISTRY_SERVER: registry,
      YARN_UNSAFE_HTTP_WHITELIST: new URL(registry).hostname,
      YARN_ENABLE_TELEMETRY: '0',
    },
    bun: {
      BUN_CONFIG_REGISTRY: registry,
      BUN_INSTALL_CACHE_DIR: join(home, 'bun'),
      DO_NOT_TRACK: '1',
    },
  };
  return {
    // `npm run --silent` would hide every warning.
    npm_config_loglevel: undefined,
    XDG_CACHE_HOME: home,
    XDG_DATA_HOME: home,
    XDG_STATE_HOME: home,
    YARN_CACHE_FOLDER: join(home, 'yarn'),
    YARN_GLOBAL_FOLDER: join(home, 'yarn-global'),
    ...own[name],
  };
}

async function commandFor(name) {
  if (name === 'bun') return [await tool(name)];
  return [name === 'npm12' ? await tool('node24') : process.execPath, await tool(name)];
}

async function add(name, path) {
  const [cwd, manager, env] = [newProject(name), await commandFor(name), await managerEnv(name)];
  const { stdout, stderr } = await attempt([...manager, 'add', `sha3-native@file:${path}`], {
    cwd,
    env,
  });
  // npm 12 warns of this machine's own settings, such as `nodedir`, whatever it installs.
  const said = `${stdout}${stderr}`.replace(/^npm warn Unknown \w+ config .*\n/gm, '');
  return { cwd, env, manager, said };
}

/** A package that differs from ours in having a binding.gyp at its root, and no `gypfile: false`. */
const withGyp = once(async () => {
  const cwd = newFolder('with-gyp');
  writeJson(join(cwd, 'package.json'), { name: 'sha3-native', version: '1.0.0' });
  writeFileSync(join(cwd, 'binding.gyp'), '{}');
  await run(['npm', 'pack'], { cwd });
  return join(cwd, 'sha3-native-1.0.0.tgz');
});

describe('package managers install it with no script and no warning', () => {
  for (const name of ['npm12', 'pnpm', 'yarn1', 'yarn4', 'bun']) {
    it(name, async () => {
      const { cwd, env, manager, said } = await add(name, (await tarball()).path);
      assert.doesNotMatch(said, COMPLAINT);
      if (name !== 'yarn4') return void (await assertWorks(cwd, binaries));
      // The app is an ES module, for which Plug'n'Play has a loader that Yarn itself warns of.
      env.YARN_PNP_ENABLE_ESM_LOADER = 'true';
      await run([...manager, 'install', '--no-immutable'], { cwd, env });
      await assertWorks(cwd, binaries, { node: [...manager, 'node'], env });
    });
  }

  for (const name of ['npm12', 'pnpm']) {
    it(`whereas ${name} complains of a package with a binding.gyp`, async () => {
      assert.match((await add(name, await withGyp())).said, COMPLAINT);
    });
  }
});

describe('other tools', () => {
  it('@electron/rebuild compiles nothing', async () => {
    const cwd = await installedProject();
    const rebuild = [await tool('node24'), await tool('electronRebuild')];
    const { stdout, stderr } = await run([...rebuild, '--version', '35.0.0', '--force'], { cwd });
    assert.match(stdout + stderr, /No native modules found/);
    assert.ok(!existsSync(join(cwd, PACKAGE, 'build')));
    await assertWorks(cwd, binaries);
  });

  it("build-addon.mjs compiles in pnpm's layout", async () => {
    const { cwd } = await add('pnpm', (await tarball()).path);
    await run([process.execPath, `${PACKAGE}/scripts/build-addon.mjs`], { cwd });
    await assertWorks(cwd, BUILT);
  });
});
