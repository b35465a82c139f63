import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { hex, noise, temporaryDirectory } from '../support/bytes.mjs';
import { references } from '../support/references.mjs';

const root = join(import.meta.dirname, '../..');
const folder = temporaryDirectory();
const [store, file] = [join(folder, 'store'), join(folder, 'file')];
const message = noise(2_345_678);
const digest = hex(references.kt128(message));

const run = (script, ...args) =>
  new Promise((resolve) => {
    const options = { cwd: root, encoding: 'buffer', maxBuffer: 2 ** 24 };
    execFile(process.execPath, [script, ...args], options, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr: String(stderr) }),
    );
  });
const client = (...args) => run('examples/parts/client.mjs', ...args);

const servers = [];
let addresses, urls, uploaded;

beforeAll(async () => {
  const listening = [0, 1].map(async () => {
    const server = spawn(process.execPath, ['examples/parts/server.mjs', store], { cwd: root });
    servers.push(server);
    return /http:\S+/.exec(await once(server.stdout, 'data'))[0];
  });
  addresses = await Promise.all(listening);
  urls = addresses.map((address) => `${address}/film`);
  writeFileSync(file, message);
  uploaded = await client('upload', file, ...urls);
});

afterAll(() => Promise.all(servers.map((server) => server.kill() && once(server, 'exit'))));

test('either server gives the digest of the command, for parts out of order and one retried', async () => {
  const sent = [...uploaded.stderr.matchAll(/at (\d+) to (\S+)/g)];
  expect(sent.map(([, offset, url]) => [Number(offset), urls.indexOf(url)])).toEqual([
    [2_000_000, 0],
    [1_000_000, 1],
    [0, 0],
    [0, 1],
  ]);
  expect(String(uploaded.stdout)).toBe(urls.map((url) => `${digest}  ${url}\n`).join(''));
  expect(String((await run('dist/cli.js', '-a', 'kt128', file)).stdout)).toContain(digest);
});

test('a range is checked, and one that was spoiled on disk is refused', async () => {
  const download = () => client('download', urls[1], digest, '999000', '1200000');
  const good = await download();
  expect([good.status, good.stdout.equals(message.subarray(999_000, 1_200_001))]).toEqual([
    0,
    true,
  ]);

  const path = join(store, 'film/object');
  const spoiled = readFileSync(path);
  const leaf = 130 * 8192;
  spoiled[leaf + 5] ^= 1;
  writeFileSync(path, spoiled);
  const bad = await download();
  expect([bad.status, bad.stderr]).toEqual([1, expect.stringContaining(`offset ${leaf}`)]);
  expect(bad.stdout.equals(message.subarray(999_000, leaf))).toBe(true);
});

test('the outline of another object is refused', async () => {
  const { status, stdout, stderr } = await client('download', urls[0], hex(noise(32)), '0', '9');
  expect([status, stdout.length, stderr]).toEqual([
    1,
    0,
    expect.stringContaining('another digest'),
  ]);
});

test('a part that broke off is missing until it is sent again', async () => {
  const [first, second] = addresses.map((address) => `${address}/broken`);
  const finish = (size) => fetch(`${first}?size=${size}`, { method: 'POST' });
  await fetch(`${first}?offset=0`, { method: 'PUT', body: message.subarray(0, 100) });
  const before = readdirSync(join(store, 'broken')).length;
  const broken = request(`${second}?offset=100`, { method: 'PUT' }).on('error', () => {});
  broken.write(message.subarray(100, 150));
  await vi.waitUntil(() => readdirSync(join(store, 'broken')).length > before, 30_000);
  broken.destroy();

  const early = await finish(200);
  expect([early.status, await early.text()]).toEqual([409, expect.stringContaining('offset 100')]);
  await fetch(`${second}?offset=100`, { method: 'PUT', body: message.subarray(100, 200) });
  expect((await finish(199)).status).toBe(409);
  expect(await (await finish(200)).text()).toBe(hex(references.kt128(message.subarray(0, 200))));
});
