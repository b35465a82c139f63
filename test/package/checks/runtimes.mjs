import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { EXPECTED, installedProject, PACKAGE, runApp } from '../support/project.mjs';
import { newFolder, run } from '../support/run.mjs';
import { tool } from '../support/tools.mjs';

const RUNTIMES = {
  node20: [],
  node22: [],
  node24: [],
  bun: ['--no-install'],
  deno: ['run', '--allow-ffi', '--allow-read', '--allow-env'],
};

const env = { DENO_DIR: newFolder('deno'), DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };

for (const [name, flags] of Object.entries(RUNTIMES)) {
  describe(name, () => {
    const start = async (runner, ...args) =>
      runner([await tool(name), ...flags, ...args], { cwd: await installedProject(), env });
    const inThisNode = async () =>
      (await runApp([process.execPath, 'main.mjs'], { cwd: await installedProject() })).backend;

    it('hashes in memory, off the main thread and from files, on the same back end', async () => {
      assert.deepEqual((await start(runApp, 'main.mjs')).backend, await inThisNode());
    });

    it('hashes in worker threads', async () => {
      const { name: backend } = await inThisNode();
      assert.deepEqual(await start(runApp, 'workers.mjs'), Array(4).fill(backend));
    });

    it('runs the command', async () => {
      const { stdout } = await start(run, `${PACKAGE}/dist/cli.js`, 'sample.bin');
      assert.equal(stdout, `${EXPECTED.sha3}  sample.bin\n`);
    });
  });
}
