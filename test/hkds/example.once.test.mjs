import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { collect, temporaryDirectory } from '../support/bytes.mjs';

const folder = temporaryDirectory();
const script = (name) => fileURLToPath(new URL(`../../examples/hkds/${name}.mjs`, import.meta.url));
const run = (name, ...args) =>
  promisify(execFile)(process.execPath, [script(name), folder, ...args]);

test('a terminal talks to a server across restarts, and a restored backup is refused', async () => {
  await run('provision');
  await expect(run('provision')).rejects.toThrow('EEXIST');
  const server = spawn(process.execPath, [script('server'), folder], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => server.kill());
  const output = createInterface(server.stdout);
  const log = collect(output);
  const [port] = (await once(output, 'line'))[0].match(/\d+/);

  expect((await run('terminal', port, 'first')).stdout).toBe('first: accepted\n');
  const [counter, backup] = [join(folder, 'counter'), join(folder, 'backup')];
  cpSync(counter, backup, { recursive: true });
  const texts = Array.from({ length: 20 }, (_, i) => `sale ${i}`);
  await run('terminal', port, ...texts);

  rmSync(counter, { recursive: true });
  cpSync(backup, counter, { recursive: true });
  await expect(run('terminal', port, 'again')).rejects.toThrow('refused a token');
  server.kill();
  expect((await log).slice(1)).toEqual([
    ...['first', ...texts].map((text, i) => `Key ${2 * i}: ${text}`),
    'Refused: authorizeToken denied this token request.',
  ]);
});
