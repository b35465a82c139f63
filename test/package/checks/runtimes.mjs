import assert from 'node:assert/strict';
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { filesOf, HOST } from '../../../scripts/prebuilds/targets.mjs';
import { BUILT, EXPECTED, installedProject, PACKAGE, runApp } from '../support/project.mjs';
import { newFolder, once, run } from '../support/run.mjs';
import { tool } from '../support/tools.mjs';

const RUNTIMES = {
  node20: [],
  node22: [],
  node24: [],
  node26: [],
  bun: ['--no-install'],
  deno: ['run', '--allow-ffi', '--allow-read', '--allow-env'],
};

const QUIET = { DENO_DIR: newFolder('deno'), DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };

const inThisNode = once(
  async () =>
    (await runApp([process.execPath, 'main.mjs'], { cwd: await installedProject() })).backend,
);

for (const [name, flags] of Object.entries(RUNTIMES)) {
  for (const SHA3_NATIVE_BACKEND of ['native', 'wasm']) {
    describe(`${name}, on ${SHA3_NATIVE_BACKEND}`, () => {
      const env = { ...QUIET, SHA3_NATIVE_BACKEND };
      const start = async (runner, ...args) =>
        runner([await tool(name), ...flags, ...args], { cwd: await installedProject(), env });
      const wanted = async () =>
        SHA3_NATIVE_BACKEND === 'wasm' ? 'wasm' : (await inThisNode()).name;

      it('hashes in memory, asynchronously, and from files and streams', async () => {
        const { backend } = await start(runApp, 'main.mjs');
        assert.deepEqual(
          [backend.name, backend.available],
          [await wanted(), (await inThisNode()).available],
        );
      });

      it('hashes in worker threads', async () => {
        assert.deepEqual(await start(runApp, 'workers.mjs'), Array(4).fill(await wanted()));
      });

      async function throughFifo(source) {
        const options = { cwd: await installedProject(), env, timeout: 20_000 };
        await run(['mkfifo', 'fifo'], options);
        const [[digest]] = await Promise.all([
          runApp([await tool(name), ...flags, 'paths.mjs', 'fifo'], options),
          run(['cp', source, 'fifo'], options),
        ]);
        return digest;
      }

      it('hashes a FIFO', async () => {
        assert.equal(await throughFifo('sample.bin'), EXPECTED.sha3);
      });

      it('hashes a FIFO whose writer sends nothing', async () => {
        assert.equal(await throughFifo('/dev/null'), EXPECTED.prefixes[0]);
      });

      it('stops waiting for a FIFO when told to, and exits', async () => {
        const options = { cwd: await installedProject(), env, timeout: 20_000 };
        await run(['mkfifo', 'fifo'], options);
        assert.equal(
          await runApp([await tool(name), ...flags, 'abort.mjs', 'fifo'], options),
          'AbortError',
        );
      });

      it('runs the command', async () => {
        const { stdout } = await start(run, `${PACKAGE}/dist/cli.js`, 'sample.bin');
        assert.equal(stdout, `${EXPECTED.sha3}  sample.bin\n`);
      });
    });
  }
}

it('Deno falls back with no permission but to read', async () => {
  const command = [await tool('deno'), 'run', '--allow-read', 'main.mjs'];
  const { backend } = await runApp(command, { cwd: await installedProject(), env: QUIET });
  assert.equal(backend.name, 'wasm');
  assert.match(backend.reason, /--allow-ffi/);
});

it('Bun takes the right binary from a build that left both in one folder', async () => {
  const cwd = await installedProject();
  const at = (path) => join(cwd, PACKAGE, path);
  const { binaries } = filesOf(HOST);
  cpSync(at(binaries[1]), at('build/Release/sha3_qsc.node'));
  for (const [i, path] of binaries.entries()) cpSync(at(path), at(BUILT[i]));
  rmSync(at('prebuilds'), { recursive: true });
  const { backend } = await runApp([await tool('bun'), '--no-install', 'main.mjs'], {
    cwd,
    env: QUIET,
  });
  assert.deepEqual(backend, await inThisNode());
});
