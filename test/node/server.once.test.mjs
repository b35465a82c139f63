import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { hex, noise, temporaryDirectory } from '../support/bytes.mjs';
import { references } from '../support/references.mjs';

const folder = temporaryDirectory();
const key = noise(32);
let server;
let origin;

beforeAll(async () => {
  server = spawn(
    process.execPath,
    [join(import.meta.dirname, '../../examples/server.mjs'), folder, '0'],
    {
      env: { ...process.env, SERVER_KEY: hex(key) },
    },
  );
  origin = String(await once(server.stdout, 'data')).match(/http:\/\/127\.0\.0\.1:\d+/)[0];
});
afterAll(() => server.kill());

function startUpload(path, signedPath, signedBody) {
  const digest = hex(references.kt128(signedBody));
  const fields = references.tuplehash256(
    ['PUT', signedPath, digest].map((field) => Buffer.from(field)),
  );
  const authorization = hex(
    references.kmac256(fields, { key, length: 32, customization: 'upload server' }),
  );
  return request(origin + path, {
    method: 'PUT',
    agent: false,
    headers: { authorization, 'content-kt128': digest },
  });
}

async function upload(body, { signedPath = '/file', signedBody = body } = {}) {
  const [response] = await once(startUpload('/file', signedPath, signedBody).end(body), 'response');
  return [response.statusCode, await text(response)];
}

test('uploads at the same time are each hashed and stored', async () => {
  const bodies = [0, 10, 100_000, 3_000_000].map((size) => noise(size));
  expect(await Promise.all(bodies.map((body) => upload(body)))).toEqual(
    bodies.map((body) => [201, `${hex(references.kt128(body))}\n`]),
  );
  for (const body of bodies)
    expect(body.equals(readFileSync(join(folder, hex(references.kt128(body)))))).toBe(true);
});

test('a wrong signature or body is refused', async () => {
  expect((await upload(noise(10), { signedPath: '/other' }))[0]).toBe(401);
  expect((await upload(noise(10), { signedBody: noise(11) }))[0]).toBe(400);
});

test('the server outlives a client that goes away', async () => {
  const body = noise(200_000);
  const cut = startUpload('/file', '/file', body).on('error', () => {});
  await new Promise((resolve) => cut.write(body.subarray(0, 100_000), resolve));
  cut.destroy();
  expect((await upload(body))[0]).toBe(201);
  await expect.poll(() => readdirSync(folder).join(), { timeout: 20_000 }).not.toContain('partial');
});
