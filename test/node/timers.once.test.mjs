// Fake timers, before loading and after, and a MessageChannel that is a stub.
import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';

const { resolve } = createRequire(import.meta.url);
const load = (id) => `const api = require(${JSON.stringify(resolve(id))});`;
const sha3 = (data) => createHash('sha3-256').update(data).digest('hex');
const SIZE = 300_000;
const ZEROS = sha3(Buffer.alloc(SIZE));

function printed(script, backend = '') {
  const { stdout, stderr } = spawnSync(process.execPath, ['--no-warnings', '-e', script], {
    env: { ...process.env, SHA3_NATIVE_BACKEND: backend },
    encoding: 'utf8',
    timeout: 30_000,
  });
  expect(stderr).toBe('');
  return stdout.trim();
}

const FAKE = "const { timers } = require('node:test').mock; timers.enable();";

describe.each([
  ['set before loading, and reset', `${FAKE}${load('sha3-native')}timers.reset();`],
  ['set before loading, and kept', `${FAKE}${load('sha3-native')}`],
  ['set after loading', `${load('sha3-native')}${FAKE}`],
])('with fake timers %s', (_, setUp) => {
  test.each(['', 'wasm'])('memory, streams and files are hashed on back end "%s"', (backend) => {
    const script = `${setUp}
      const data = Buffer.alloc(${SIZE});
      const watched = stream.Readable.from([data]).on('readable', () => {});
      Promise.all([
        ...[data, new Blob([data]), stream.Readable.from([data]), watched].map((input) =>
          api.hashAsync('sha3-256', input, 'hex')),
        api.hashFile('sha3-256', os.devNull, 'hex'),
      ]).then((digests) => console.log(digests.join()));`;
    expect(printed(script, backend)).toBe([ZEROS, ZEROS, ZEROS, ZEROS, sha3('')].join());
  });

  test.skipIf(process.platform === 'win32')('a FIFO is polled until its writer comes', () => {
    const folder = mkdtempSync(join(tmpdir(), 'sha3-timers-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const fifo = join(folder, 'fifo');
    execFileSync('mkfifo', [fifo]);
    const script = `${setUp}
      const fifo = ${JSON.stringify(fifo)};
      api.hashFile('sha3-256', fifo, 'hex').then(console.log);
      const write = 'sleep 0.1; printf abc > "$0"';
      child_process.spawn('sh', ['-c', write, fifo], { stdio: 'ignore' });`;
    expect(printed(script)).toBe(sha3('abc'));
  });
});

test.each([
  ['missing', 'undefined'],
  ['a stub that throws', "function () { throw new Error('not supported'); }"],
])('the web build takes turns where MessageChannel is %s', (_, stub) => {
  const script = `globalThis.MessageChannel = ${stub}; ${load('sha3-native/web')}
    api.hashAsync('sha3-256', new Uint8Array(${SIZE}), 'hex').then(console.log);`;
  expect(printed(script)).toBe(ZEROS);
});
