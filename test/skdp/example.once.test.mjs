import { execFile, spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { noise, temporaryDirectory } from '../support/bytes.mjs';
import { startServer } from './network.mjs';

const cwd = temporaryDirectory();
const script = (name) => fileURLToPath(new URL(`../../examples/skdp/${name}.mjs`, import.meta.url));
const run = (name, ...args) =>
  promisify(execFile)(process.execPath, [script(name), ...args], { cwd });
const failure = (message) => ({ code: 1, stderr: expect.stringMatching(message) });
const data = noise(300_001);
writeFileSync(join(cwd, 'file'), data);

test('makes keys, serves, sends a file and compares digests', async () => {
  await Promise.all([run('make-keys', 'keys'), run('make-keys', 'others')]);
  await expect(run('make-keys', 'keys')).rejects.toMatchObject(failure(/EEXIST/));
  const server = spawn(process.execPath, [script('serve'), 'keys/server.key', '0'], { cwd });
  onTestFinished(() => server.kill() && once(server, 'exit').then(() => {}));
  const [port] = /\d+$/.exec(String(await once(server.stdout, 'data')).trim());

  await expect(run('send', 'others/device.key', 'file', port)).rejects.toMatchObject(
    failure(/refused the handshake/),
  );
  const { stdout } = await run('send', 'keys/device.key', 'file', port);
  expect(stdout).toContain(createHash('sha3-256').update(data).digest('hex'));
});

test('the sender fails on a wrong digest', async () => {
  const { keys, port } = await startServer({ allowHalfOpen: true }, (socket) =>
    socket.resume().on('end', () => socket.end('00')),
  );
  await keys.device.save(join(cwd, 'device.key'));
  await expect(run('send', 'device.key', 'file', `${port}`)).rejects.toMatchObject(
    failure(/digests differ/),
  );
});
