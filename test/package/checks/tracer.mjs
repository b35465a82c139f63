// The file tracer that Vercel, Netlify and Nitro deploy with.
import { cpSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { filesOf, HOST } from '../../../scripts/prebuilds/targets.mjs';
import { assertNative, ENTRIES, projectToBundle, runBundle } from '../support/bundles.mjs';
import {
  assertWorks,
  BUILT,
  ENTRY_POINTS,
  installedProject,
  newProject,
  PACKAGE,
} from '../support/project.mjs';
import { run } from '../support/run.mjs';
import { tool } from '../support/tools.mjs';

const { binaries } = filesOf(HOST);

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

  it('finds what the noble alias leads to', async () => {
    const [base, entry] = [await installedProject(), 'aliased.cjs'];
    const script = `const { assertAliased } = require('sha3-native/register');
      const { sha3_256 } = require('@noble/hashes/sha3');
      assertAliased(() => sha3_256(new Uint8Array(0)));
      import('@noble/hashes/sha3.js');`;
    writeFileSync(join(base, entry), script);
    await run([process.execPath, entry], { cwd: await deploy(base, entry) });
  });

  it('follows `import` alone', async () => {
    const cwd = await deploy(await projectToBundle(), ENTRIES.import);
    assertNative(await runBundle([process.execPath, ENTRIES.import], { cwd }));
  });

  for (const [extension, load] of [
    ['mjs', (id) => `import '${id}';`],
    ['cjs', (id) => `require('${id}');`],
  ]) {
    it(`finds what Node loads for every entry point, from a .${extension} file`, async () => {
      const [base, entry] = [await installedProject(), `all.${extension}`];
      writeFileSync(join(base, entry), ENTRY_POINTS.map(load).join('\n'));
      const env = { SHA3_NATIVE_BACKEND: 'native' };
      await run([process.execPath, entry], { cwd: await deploy(base, entry), env });
    });
  }
});
