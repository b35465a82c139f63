// examples/server.mjs, through a client that shares no code with it.
import { execFile } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { importState } from 'sha3-native';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { hex, noise, temporaryDirectory } from '../support/bytes.mjs';
import { startServer } from '../support/child-server.mjs';
import { dice, SEED } from '../support/dice.mjs';
import { references } from '../support/references.mjs';

const examples = join(import.meta.dirname, '../../examples');
const folder = temporaryDirectory();
const serverKey = noise(32);
const env = { ...process.env, SERVER_KEY: hex(serverKey) };
const MORE = { 'upload-complete': '?0' };
const PATIENTLY = { timeout: 20_000, interval: 5 };

let server;
const start = async () => {
  server = await startServer([join(examples, 'server.mjs'), folder, '0'], { env });
};
beforeAll(start);
afterEach(() => expect(server.stderr).toBe(''));
afterAll(() => server.kill());

const sha3 = (bytes) => hex(references['sha3-256'](bytes));
const sha256Field = (bytes) => `sha-256=:${createHash('sha256').update(bytes).digest('base64')}:`;
const pathOf = (body, tenant = 'acme') => `/${tenant}/${sha3(body)}`;
const keyOf = (tenant) =>
  references.kmac256(Buffer.from(tenant), {
    key: serverKey,
    length: 32,
    customization: 'store tenant',
  });

function signature(method, path, { signer = path.split('/')[1], seconds = 600 } = {}) {
  const expires = String(Math.floor(Date.now() / 1000) + seconds);
  const fields = references.tuplehash256([method, path, expires].map((text) => Buffer.from(text)));
  const options = { key: keyOf(signer), length: 32, customization: 'store request' };
  return `KMAC ${expires}.${Buffer.from(references.kmac256(fields, options)).toString('base64url')}`;
}

const open = (method, path, headers) =>
  request(server.origin + path, {
    method,
    agent: false,
    headers: { authorization: signature(method, path), ...headers },
  }).on('error', () => {});

async function send(method, path, body, headers) {
  const [response] = await once(open(method, path, headers).end(body), 'response');
  return { status: response.statusCode, headers: response.headers, body: await buffer(response) };
}

const statusOf = async (...args) => (await send(...args)).status;

/** Declares `piece`, and sends only `count` bytes of it. */
async function sendPart(path, piece, count, headers) {
  const put = open('PUT', path, { 'content-length': piece.length, ...headers });
  await new Promise((resolve) => put.write(piece.subarray(0, count), resolve));
  return put;
}

/** Where to go on from, once the store has let go of the last request. Undefined if it is stored. */
async function offsetOf(path) {
  let answer;
  await expect
    .poll(async () => (answer = await send('HEAD', path)).status, PATIENTLY)
    .not.toBe(423);
  return answer.status === 200 ? undefined : Number(answer.headers['upload-offset']);
}

const onDisk = (path) =>
  fs.statSync(join(folder, `${path}.partial`), { throwIfNoEntry: false })?.size ?? 0;
const reachesDisk = (path, size) =>
  expect.poll(() => onDisk(path), PATIENTLY).toBeGreaterThanOrEqual(size);
const filesOf = (path) =>
  ['', '.partial', '.state', '.sha256'].filter((end) => fs.existsSync(join(folder, path + end)));

async function expectStored(path, body) {
  const answer = await send('GET', path);
  expect([answer.status, answer.headers['content-digest']]).toEqual([200, sha256Field(body)]);
  expect(answer.body.equals(body)).toBe(true);
  expect(filesOf(path)).toEqual(['', '.sha256']);
}

/** Gives how many bytes the saved state stands for, having checked that the disk has just those. */
function checkState(path, body) {
  if (!filesOf(path).includes('.state')) return 0;
  const { size, state } = JSON.parse(fs.readFileSync(join(folder, `${path}.state`), 'utf8'));
  expect(size).toBeLessThanOrEqual(onDisk(path));
  expect(importState(Buffer.from(state, 'base64')).hexdigest()).toBe(sha3(body.subarray(0, size)));
  return size;
}

test('uploads at the same time are each hashed and stored', async () => {
  const bodies = [0, 10, 100_000, 3_000_000].map((size) => noise(size));
  const answers = await Promise.all(bodies.map((body) => send('PUT', pathOf(body), body)));
  expect(answers.map(({ status, headers }) => [status, headers['repr-digest']])).toEqual(
    bodies.map((body) => [201, sha256Field(body)]),
  );
  for (const body of bodies) await expectStored(pathOf(body), body);
  expect(await statusOf('PUT', pathOf(bodies[1]), bodies[1])).toBe(200);
});

test('a signature holds for one tenant, method and path, until it expires', async () => {
  const body = noise(10, 'signed');
  const path = pathOf(body);
  for (const authorization of [
    '',
    'KMAC 99999999999.',
    signature('PUT', path).slice(0, -2),
    signature('PUT', path).replace(' ', ' 1'),
    signature('GET', path),
    signature('PUT', pathOf(noise(11))),
    signature('PUT', path, { signer: 'other' }),
    signature('PUT', path, { seconds: -5 }),
  ])
    expect(await statusOf('PUT', path, body, { authorization }), authorization).toBe(401);
  expect(filesOf(path)).toEqual([]);
  expect(await statusOf('PUT', path, body)).toBe(201);
  expect(await statusOf('GET', pathOf(body, 'other'))).toBe(404);
});

test('a wrong body is not kept, whichever piece was wrong', async () => {
  const body = noise(200_000, 'wrong');
  const path = pathOf(body);
  for (const wrong of [noise(200_000), body.subarray(1), Buffer.alloc(0)]) {
    expect(await statusOf('PUT', path, wrong)).toBe(400);
    expect(filesOf(path)).toEqual([]);
  }
  expect(await statusOf('PUT', path, noise(1000), MORE)).toBe(202);
  expect(await statusOf('PUT', path, body.subarray(1000), { 'upload-offset': 1000 })).toBe(400);
  expect(filesOf(path)).toEqual([]);
});

test('a bad request is refused, and changes nothing', async () => {
  const body = noise(2000, 'bad');
  const path = pathOf(body);
  await send('PUT', path, body.subarray(0, 1000), MORE);
  for (const [headers, status] of [
    [{ 'upload-offset': 999 }, 409],
    [{ 'upload-offset': 1001 }, 409],
    [{ 'upload-offset': '-1' }, 400],
    [{ 'upload-offset': '' }, 400],
    [{ 'upload-offset': 2 ** 40 }, 413],
    [{ 'transfer-encoding': 'chunked' }, 411],
  ])
    expect(await statusOf('PUT', path, 'x', headers)).toBe(status);
  expect(await statusOf('DELETE', path)).toBe(405);
  expect(await statusOf('PUT', '/acme/name', 'x')).toBe(404);
  expect([await offsetOf(path), checkState(path, body)]).toEqual([1000, 1000]);
});

test('an upload under way keeps others out, and can be resumed when its client goes away', async () => {
  const body = noise(900_000, 'cut');
  const path = pathOf(body);
  const put = await sendPart(path, body, 500_000);
  await reachesDisk(path, 300_000);
  expect(await statusOf('PUT', path, 'x')).toBe(423);
  put.destroy();
  const offset = await offsetOf(path);
  expect(offset).toBe(onDisk(path));
  expect(await statusOf('PUT', path, body.subarray(offset), { 'upload-offset': offset })).toBe(201);
  await expectStored(path, body);
});

test('a client that goes away before the store has begun to read keeps nothing busy', async () => {
  const body = noise(20_000, 'hasty');
  const path = pathOf(body);
  for (const count of [1, 10_000, 10_000]) {
    (await sendPart(path, body.subarray(0, 10_000), count, MORE)).destroy();
    expect(await offsetOf(path)).toBeLessThanOrEqual(10_000);
  }
  await expect.poll(() => statusOf('PUT', path, body), PATIENTLY).toBe(201);
  await expectStored(path, body);
});

test.each([
  ['missing', (base) => fs.rmSync(`${base}.state`)],
  ['cut short', (base) => fs.truncateSync(`${base}.state`, 50)],
  ['ahead of a file that lost its end', (base) => fs.truncateSync(`${base}.partial`, 700)],
])('a state that is %s costs only time', async (name, damage) => {
  const body = noise(5000, name);
  const path = pathOf(body);
  await send('PUT', path, body.subarray(0, 1000), MORE);
  damage(join(folder, path));
  const offset = await offsetOf(path);
  expect(await statusOf('PUT', path, body.subarray(offset), { 'upload-offset': offset })).toBe(201);
  await expectStored(path, body);
});

test('under load, with pieces and cuts, every file is stored whole', async () => {
  async function client(index) {
    const { below, pick, oneIn } = dice(`${SEED}/load/${index}`);
    const body = noise(pick([1, 5000, 70_000, 400_000, 1_500_000]) + index, 'load');
    const path = pathOf(body, `tenant-${index % 5}`);
    let offset = 0;
    for (let pieces = below(4); pieces > 0; pieces--) {
      const piece = body.subarray(offset, offset + below(body.length - offset));
      const headers = { 'upload-offset': offset, ...MORE };
      if (piece.length > 1 && oneIn(2)) {
        const put = await sendPart(path, piece, 1 + below(piece.length - 1), headers);
        await reachesDisk(path, offset + 1);
        put.destroy();
      } else expect(await statusOf('PUT', path, piece, headers)).toBe(202);
      offset = await offsetOf(path);
      checkState(path, body);
    }
    expect(await statusOf('PUT', path, body.subarray(offset), { 'upload-offset': offset })).toBe(
      201,
    );
    await expectStored(path, body);
  }
  await Promise.all(Array.from({ length: 32 }, (_, index) => client(index)));
});

test('killed at seeded points, it resumes each upload to the right bytes and digest', async () => {
  const { below, oneIn } = dice(`${SEED}/kill`);
  const uploads = [0, 1, 2, 3].map((i) => noise(2_000_000 + i, 'kill'));
  let statesBehindDisk = 0;

  /** Leaves a request open at `point`, which the disk may or may not have reached. */
  async function advance(body, point, { isPiece, lead }) {
    const path = pathOf(body);
    let offset = await offsetOf(path);
    if (offset === undefined) return;
    if (isPiece) {
      const piece = body.subarray(offset, (offset + point) >> 1);
      expect(await statusOf('PUT', path, piece, { 'upload-offset': offset, ...MORE })).toBe(202);
      offset += piece.length;
    }
    await sendPart(path, body.subarray(offset), point - offset, { 'upload-offset': offset });
    if (point < body.length) await reachesDisk(path, point - lead);
  }

  const KILLS = 6;
  for (let kill = 1; kill <= KILLS; kill++) {
    await Promise.all(
      uploads.map((body) => {
        // The last kill races with the check and the renaming.
        const point = kill === KILLS ? body.length : 300_000 * kill + below(300_000);
        // A tap with `expected` holds its last chunk back, so the disk cannot reach the point.
        return advance(body, point, { isPiece: oneIn(3), lead: 2 ** 17 + below(150_000) });
      }),
    );
    await server.kill();
    expect(server.stderr).toBe('');
    for (const body of uploads) {
      const size = checkState(pathOf(body), body);
      if (size > 0 && size < onDisk(pathOf(body))) statesBehindDisk++;
    }
    await start();
  }
  expect(statesBehindDisk).toBeGreaterThan(KILLS);

  for (const body of uploads) {
    const path = pathOf(body);
    const offset = await offsetOf(path);
    if (offset !== undefined) {
      expect(offset).toBeGreaterThan(1_000_000);
      const headers = { 'upload-offset': offset };
      expect(await statusOf('PUT', path, body.subarray(offset), headers)).toBe(201);
    }
    await expectStored(path, body);
  }
});

test("the example's client takes a key from the server, and resumes", async () => {
  const node = async (args, more) =>
    (
      await promisify(execFile)(process.execPath, args, { cwd: examples, env: { ...env, ...more } })
    ).stdout.trim();
  const TENANT_KEY = await node(['server.mjs', '--key', 'acme']);
  expect(TENANT_KEY).toBe(hex(keyOf('acme')));

  const body = noise(300_000, 'client');
  const [path, file] = [pathOf(body), join(folder, 'to send')];
  fs.writeFileSync(file, body);
  await send('PUT', path, body.subarray(0, 1000), MORE);
  const sendAs = (tenant) =>
    node(['store/send.mjs', `${server.origin}/${tenant}`, file], { TENANT_KEY });
  expect(await sendAs('acme')).toBe(server.origin + path);
  await expectStored(path, body);
  await expect(sendAs('other')).rejects.toThrow('401');
});
