import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { FileCounterStore } from 'sha3-native/hkds';
import { temporaryDirectory } from '../support/bytes.mjs';
import { withCode } from './support.mjs';

const directory = temporaryDirectory();
const fixture = JSON.parse(
  fs.readFileSync(new URL('counter-store-v1.json', import.meta.url), 'utf8'),
);
const { owner } = fixture;
const [[name, record]] = Object.entries(fixture.files);
const options = {
  mode: 256,
  multiplier: 4,
  deviceId: Buffer.from(owner.device, 'hex'),
  counter: 1234,
};

let made = 0;
const freshPath = () => join(directory, `store ${made++}`);

function storeOf(files) {
  const path = freshPath();
  fs.mkdirSync(path);
  for (const [file, text] of Object.entries(files)) fs.writeFileSync(join(path, file), text);
  return new FileCounterStore(path);
}

test('version 1 opens, and is what is written', async () => {
  expect(await storeOf(fixture.files).load(owner)).toBe(fixture.counter);
  expect(await storeOf({ [name]: `\ufeff${record}\r\n`, '.DS_Store': '' }).load(owner)).toBe(1234);
  const path = freshPath();
  await FileCounterStore.create(pathToFileURL(path), options);
  expect(fs.readdirSync(path)).toEqual([name]);
  expect(fs.readFileSync(join(path, name), 'utf8')).toBe(record);
  if (process.platform !== 'win32') expect(fs.statSync(join(path, name)).mode & 0o777).toBe(0o600);
});

test('a counter is never reset, lowered or made up', async () => {
  const path = freshPath();
  await expect(new FileCounterStore(path).load(owner)).rejects.toMatchObject({ code: 'ENOENT' });
  const store = await FileCounterStore.create(path, options);
  await expect(FileCounterStore.create(path, { ...options, counter: 0 })).rejects.toMatchObject({
    code: 'EEXIST',
  });
  await expect(store.load()).rejects.toThrow('owner must be an object');
  await expect(store.advance(1234, 1)).rejects.toThrow(RangeError);
  await store.advance(1234, 2 ** 32);
  await expect(store.advance(1234, 1236)).rejects.toMatchObject(withCode('COUNTER_MOVED'));
  expect(await store.load(owner)).toBe(2 ** 32);
  expect(fs.readdirSync(directory).filter((entry) => entry.endsWith('.tmp'))).toEqual([]);
  await expect(
    FileCounterStore.create(freshPath(), { ...options, counter: undefined }),
  ).rejects.toThrow(TypeError);
});

test.each([
  ['0 counter files', {}],
  ['2 counter files', { [name]: record, 'counter-0000000000-00000000.json': record }],
  ['was altered', { [name.replace('1234', '0234')]: record }],
  ['not its UTF-8 JSON', { [name]: record.slice(0, 30) }],
  ['has version 2', { [name]: record.replace('"version":1', '"version":2') }],
  ['not its UTF-8 JSON', { [name]: record.replace('"version":1', '"version":"1"') }],
  ['is for mode "256", not 256', { [name]: record.replace('256', '"256"') }],
  ['is for device "02', { [name]: record.replace('"01', '"02') }],
  ['is for multiplier 8, not 4', { [name]: record.replace(':4', ':8') }],
])('a store is refused: %s', async (message, files) => {
  const error = { ...withCode('STORE'), message: expect.stringContaining(message) };
  await expect(storeOf(files).load(owner)).rejects.toMatchObject(error);
});

test('a write that cannot be flushed fails with that cause', async () => {
  const handle = await open(process.execPath);
  await handle.close();
  const sync = vi.spyOn(Object.getPrototypeOf(handle), 'sync');
  onTestFinished(() => sync.mockRestore());
  sync.mockRejectedValue(new Error('no flush'));
  await expect(storeOf(fixture.files).advance(1234, 1236)).rejects.toThrow('no flush');

  // Only the last flush fails, when the folder already has its name.
  const path = freshPath();
  sync.mockImplementation(async () => {
    if (fs.existsSync(path)) throw new Error('no flush');
  });
  await expect(FileCounterStore.create(path, options)).rejects.toThrow('no flush');
});

/** The lines that a device printed before it was killed, at a random time after its first. */
async function sendUntilKilled(path, reserve) {
  const script = fileURLToPath(new URL('sender.mjs', import.meta.url));
  const child = spawn(process.execPath, [script, path, reserve], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  let output = '';
  child.stdout.on('data', (chunk) => (output += chunk));
  child.stdout.once('data', () => setTimeout(() => child.kill('SIGKILL'), 40 * Math.random()));
  const [, signal] = await once(child, 'close');
  expect(signal).toBe('SIGKILL');
  return output.split('\n').slice(0, -1);
}

// Windows does not promise that only one of two simultaneous renames succeeds.
const together = process.platform === 'win32' ? 1 : 2;

test.each([1, together])('no key is used twice when %i at a time are killed', async (processes) => {
  const path = freshPath();
  await FileCounterStore.create(path, {
    mode: 512,
    multiplier: 2,
    deviceId: Buffer.alloc(12),
    counter: 0,
  });
  const lines = [];
  for (let round = 0; round < 16 / processes; round++) {
    const senders = Array.from({ length: processes }, () =>
      sendUntilKilled(path, round % 3 ? '1' : '5'),
    );
    lines.push(...(await Promise.all(senders)).flat());
  }
  const sent = lines.map((line) => line.split(' '));
  const counters = sent.flatMap(([counter, text]) =>
    text.length > 32 ? [+counter, +counter + 1] : [+counter],
  );
  expect(sent.length).toBeGreaterThanOrEqual(16);
  expect(new Set(counters).size).toBe(counters.length);
  expect(new Set(sent.map(([, text]) => text.slice(0, 32))).size).toBe(sent.length);
});
