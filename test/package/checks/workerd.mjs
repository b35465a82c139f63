import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { build } from 'esbuild';
import { ROOT } from '../../../scripts/prebuilds/sources.mjs';
import { assertPassed, webData } from '../../web/data.mjs';
import { vectorFolder } from '../support/checkout.mjs';
import { EXPECTED, installedProject } from '../support/project.mjs';
import { attempt } from '../support/run.mjs';
import { tool } from '../support/tools.mjs';

const configuration = (date, flags) => `using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [
    (name = "main", worker = (
      modules = [(name = "worker.mjs", esModule = embed "worker.mjs")],
      compatibilityDate = "${date}",
      compatibilityFlags = ${JSON.stringify(flags)})),
    (name = "internet", network = (allow = []))],
  sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")]);`;

async function prepare(date, flags) {
  const cwd = await installedProject();
  for (const name of ['worker.mjs', 'cases.mjs']) {
    const text = readFileSync(join(ROOT, 'test/web', name), 'utf8');
    writeFileSync(join(cwd, name), text.replace('./web.mjs', 'sha3-native'));
  }
  // With Wrangler's conditions.
  await build({
    absWorkingDir: cwd,
    entryPoints: ['worker.mjs'],
    outfile: 'worker.mjs',
    allowOverwrite: true,
    bundle: true,
    format: 'esm',
    conditions: ['workerd', 'worker', 'browser'],
  });
  writeFileSync(join(cwd, 'config.capnp'), configuration(date, flags));
  const program = createRequire(import.meta.url)(await tool('workerd')).default;
  return { cwd, command: [program, 'serve', 'config.capnp'] };
}

it('workerd with an older compatibility date is told the remedy', async () => {
  const { cwd, command } = await prepare('2025-05-31', []);
  const { stderr } = await attempt(command, { cwd, timeout: 30_000 });
  assert.match(stderr, /Sha3Error: .*2025-06-01 or later, or the flag allow_eval_during_startup/);
});

for (const [date, ...flags] of [
  ['2024-01-01', 'allow_eval_during_startup'],
  ['2025-06-01'],
  ['2026-12-01'],
]) {
  describe(`workerd, as of ${date}`, { timeout: 300_000 }, () => {
    let sample, server, port;
    const post = (path, body, signal) =>
      fetch(`http://127.0.0.1:${port}/${path}`, { method: 'POST', body, signal });

    before(async () => {
      const { cwd, command } = await prepare(date, flags);
      sample = readFileSync(join(cwd, 'sample.bin'));
      server = spawn(command[0], [...command.slice(1), '--control-fd=3'], {
        cwd,
        stdio: ['ignore', 2, 2, 'pipe'],
      });
      const [message] = await Promise.race([once(server.stdio[3], 'data'), once(server, 'exit')]);
      ({ port } = JSON.parse(message));
    });
    after(() => server?.kill('SIGKILL'));

    it('passes the vectors and the async cases', async (t) => {
      const data = webData(vectorFolder(t));
      assertPassed(t, await (await post('cases', JSON.stringify(data))).json(), data);
    });

    it('hashes concurrent requests, while others are dropped', async () => {
      const requests = Array.from({ length: 8 }, async (_, i) => {
        const dropped = post('sha3-512', sample, AbortSignal.timeout(5 * i)).catch(() => {});
        const [name, expected] = i % 2 ? ['kt128', EXPECTED.kt128] : ['sha3-256', EXPECTED.sha3];
        assert.equal(await (await post(name, sample)).text(), expected);
        await dropped;
      });
      await Promise.all(requests);
    });
  });
}
