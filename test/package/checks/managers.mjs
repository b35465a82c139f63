import { truncateSync } from 'node:fs';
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
import { newFolder, run } from '../support/run.mjs';
import { tool } from '../support/tools.mjs';

const { binaries } = filesOf(HOST);

/** Each manager uses npm's registry, and keeps its caches in a temporary folder. */
async function managerEnv() {
  const registry = (await run(['npm', 'config', 'get', 'registry'])).stdout.trim();
  const home = newFolder('caches');
  return {
    XDG_CACHE_HOME: home,
    XDG_DATA_HOME: home,
    XDG_STATE_HOME: home,
    npm_config_store_dir: join(home, 'pnpm'),
    YARN_CACHE_FOLDER: join(home, 'yarn'),
    YARN_GLOBAL_FOLDER: join(home, 'yarn-global'),
    registry,
  };
}

const yarn4Env = (registry) => ({
  YARN_NPM_REGISTRY_SERVER: registry,
  YARN_UNSAFE_HTTP_WHITELIST: new URL(registry).hostname,
  YARN_ENABLE_TELEMETRY: '0',
});

async function add(name, moreEnv = () => ({})) {
  const cwd = newProject(name);
  const manager = [process.execPath, await tool(name)];
  const { registry, ...caches } = await managerEnv();
  const env = { ...caches, ...moreEnv(registry) };
  await run([...manager, 'add', `sha3-native@file:${(await tarball()).path}`], { cwd, env });
  return { cwd, env, manager };
}

describe('package managers', () => {
  it('pnpm', async () => {
    await assertWorks((await add('pnpm')).cwd, binaries);
  });

  it('Yarn 1', async () => {
    const { cwd } = await add('yarn1', (registry) => ({ YARN_REGISTRY: registry }));
    await assertWorks(cwd, binaries);
  });

  it("Yarn 4, with Plug'n'Play", async () => {
    const { cwd, env, manager } = await add('yarn4', yarn4Env);
    await assertWorks(cwd, binaries, { node: [...manager, 'node'], env });
  });

  it('`npm rebuild`, as the load error advises, replaces a damaged second binary', async () => {
    const cwd = await installedProject();
    truncateSync(join(cwd, PACKAGE, binaries[1]), 8192);
    await run(['npm', 'rebuild', 'sha3-native'], { cwd });
    await assertWorks(cwd, BUILT);
  });
});
