// Servers that a framework has built, deployed away from their project and asked over loopback.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { EXPECTED, installedProject } from './project.mjs';
import { attempt, newFolder, run, USER_ENV } from './run.mjs';
import { tool } from './tools.mjs';

export const NO_TELEMETRY = { DO_NOT_TRACK: '1', NEXT_TELEMETRY_DISABLED: '1' };

/** An installed project with `files`. Its node_modules holds the tool too, as frameworks require. */
export async function projectWith(name, files) {
  const cwd = await installedProject();
  const [modules] = /^.*\/node_modules\//.exec(await tool(name));
  const copy = (flags) => ['cp', ...flags, `${modules}.`, join(cwd, 'node_modules')];
  if ((await attempt(copy(['-afl']))).status !== 0) await run(copy(['-af']));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), text);
  }
  return { cwd, program: (await tool(name)).replace(modules, join(cwd, 'node_modules/')) };
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/**
 * Moves the project's `output` away, removes the rest, and starts `script` there. Each route must
 * answer a POST with `{ digest, backend }`. Gives their back ends.
 */
export async function deployAndAsk(project, output, script, routes) {
  const body = readFileSync(join(project, 'sample.bin'));
  const folder = join(newFolder('deployed'), 'app');
  renameSync(join(project, output), folder);
  rmSync(project, { recursive: true });
  const [PORT, HOST] = [await freePort(), '127.0.0.1'];
  const server = spawn(process.execPath, [join(folder, script)], {
    cwd: newFolder('elsewhere'),
    env: { ...USER_ENV, ...NO_TELEMETRY, PORT, HOST, HOSTNAME: HOST },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const closed = once(server, 'close');
  let log = '';
  for (const stream of [server.stdout, server.stderr]) stream.on('data', (text) => (log += text));
  try {
    for (let i = 0; i < 600 && !log.includes(`:${PORT}`) && server.exitCode === null; i++)
      await sleep(100);
    assert.ok(log.includes(`:${PORT}`), log);
    const backends = [];
    for (const route of routes) {
      const options = { method: 'POST', body, signal: AbortSignal.timeout(60_000) };
      const response = await fetch(`http://${HOST}:${PORT}${route}`, options);
      assert.equal(response.status, 200, `${route}\n${log}`);
      const { digest, backend } = await response.json();
      assert.equal(digest, EXPECTED.sha3, route);
      backends.push(backend);
    }
    return backends;
  } finally {
    server.kill('SIGKILL');
    await closed;
  }
}
