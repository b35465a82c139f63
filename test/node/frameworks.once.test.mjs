// The examples of docs/servers.md, as they stand there, each served by a process of its own.
import { once } from 'node:events';
import * as fs from 'node:fs';
import { request } from 'node:http';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { hex, noise, temporaryDirectory } from '../support/bytes.mjs';
import { startServer } from '../support/child-server.mjs';
import { references } from '../support/references.mjs';

const root = join(import.meta.dirname, '../..');
const page = fs.readFileSync(join(root, 'docs/servers.md'), 'utf8');
const codeUnder = (heading) =>
  new RegExp(`^#+ ${heading}$.*?^\`\`\`\\w+\\r?\\n(.*?)^\`\`\``, 'ms').exec(page)[1];

/** The name that each package is imported by, and the name that it is installed under. */
const STACKS = [
  ['Express', 'newest', { express: 'express', multer: 'multer' }],
  ['Express', '4, with multer 1', { express: 'express-4', multer: 'multer-1' }],
  ['Fastify', 'newest', { fastify: 'fastify', '@fastify/multipart': '@fastify/multipart' }],
  ['Fastify', '4', { fastify: 'fastify-4', '@fastify/multipart': 'fastify-multipart-8' }],
  ['Hono', 'newest', { hono: 'hono', '@hono/node-server': '@hono/node-server' }],
];
const ROUTES = ['tap', 'hash-then-pipe', 'pipe-then-hash', 'three-hashes'];
const SIZE_LIMIT = 10_000_000;
const PATIENTLY = { timeout: 20_000, interval: 10 };

const long = noise(SIZE_LIMIT + 1);
const sha3 = (bytes) => hex(references['sha3-256'](bytes));
const bodies = (count, sizes) =>
  Array.from({ length: count }, (_, i) => long.subarray(i, i + sizes[i % sizes.length]));

function makeProject(project, framework, packages) {
  const link = (name, target) => {
    const path = join(project, 'node_modules', name);
    fs.mkdirSync(dirname(path), { recursive: true });
    fs.symlinkSync(target, path, 'junction');
  };
  link('sha3-native', root);
  for (const [name, installed] of Object.entries(packages))
    link(name, join(root, 'node_modules', installed));
  fs.cpSync(join(import.meta.dirname, 'frameworks'), project, { recursive: true });
  fs.writeFileSync(join(project, 'save.mjs'), codeUnder('Frameworks'));
  fs.writeFileSync(join(project, 'app.mjs'), codeUnder(framework));
}

function asForm(file) {
  const head = '--edge\r\nContent-Disposition: form-data; name="file"; filename="a.bin"\r\n\r\n';
  return Buffer.concat([Buffer.from(head), file, Buffer.from('\r\n--edge--\r\n')]);
}

describe.each(STACKS)('%s, %s', (framework, _, packages) => {
  const project = temporaryDirectory();
  const isMultipart = framework !== 'Hono';
  const uploadType = isMultipart
    ? 'multipart/form-data; boundary=edge'
    : 'application/octet-stream';
  const wrap = isMultipart ? asForm : (file) => file;
  const stored = () => fs.readdirSync(project).filter((name) => name.endsWith('.upload'));
  let server;

  beforeAll(async () => {
    makeProject(project, framework, packages);
    server = await startServer([`${framework.toLowerCase()}.mjs`], { cwd: project });
  });
  afterEach(() => {
    for (const name of stored()) fs.rmSync(join(project, name));
    expect(server.stderr).toBe('');
  });
  afterAll(() => server?.kill());

  const open = (path, type, { length }) =>
    request(server.origin + path, {
      method: 'POST',
      agent: false,
      headers: { 'content-type': type, 'content-length': length, connection: 'keep-alive' },
    }).on('error', () => {});

  async function post(path, type, body) {
    const [response] = await once(open(path, type, body).end(body), 'response');
    const answer = await text(response);
    return response.statusCode === 200 ? JSON.parse(answer) : { status: response.statusCode };
  }

  const postJson = (path, json) => post(path, 'application/json', Buffer.from(json));

  async function expectUpload(path, file) {
    const answer = await post(path, uploadType, wrap(file));
    expect(answer, path).toMatchObject({ digest: sha3(file) });
    for (const other of answer.others ?? []) expect(other).toBe(answer.digest);
    expect(fs.readFileSync(join(project, answer.path)).equals(file), path).toBe(true);
  }

  test('uploads under load get right digests and whole files', async () => {
    const files = bodies(40, [0, 1, 1000, 16_384, 70_001, 300_000, 1_200_000]);
    await Promise.all(files.map((file) => expectUpload('/upload', file)));
  });

  test('so they do when the stream has other readers', async () => {
    const files = bodies(4, [0, 1000, 70_001, 2_000_000]);
    await Promise.all(
      ROUTES.flatMap((route) => files.map((file) => expectUpload(`/upload/${route}`, file))),
    );
  });

  test('a cut upload leaves no file, and harms no other', async () => {
    const body = wrap(long.subarray(0, 500_000));
    const cuts = [300, 70_000, 400_000].map((count) => {
      const cut = open('/upload', uploadType, body);
      cut.write(body.subarray(0, count));
      return cut;
    });
    await expect.poll(() => stored().length, PATIENTLY).toBe(cuts.length);
    const others = bodies(4, [1_000_000]).map((file) => expectUpload('/upload', file));
    for (const cut of cuts) cut.destroy();
    await Promise.all(others);
    await expect.poll(() => stored().length, PATIENTLY).toBe(others.length);
  });

  test.runIf(isMultipart)('a file over the size limit is refused, and not kept', async () => {
    expect(await post('/upload', uploadType, wrap(long))).toEqual({ status: 413 });
    await expect.poll(stored, PATIENTLY).toEqual([]);
  });

  test.runIf(isMultipart)('so is a file whose form ends before it does', async () => {
    const form = wrap(long.subarray(0, 100_000)).subarray(0, 90_000);
    expect((await post('/upload', uploadType, form)).status).toBeGreaterThanOrEqual(400);
    await expect.poll(stored, PATIENTLY).toEqual([]);
  });

  test('JSON is parsed, and hashed as it was sent', async () => {
    const texts = ['{}', '{ "a" :\n1.0 }', JSON.stringify({ text: 'é€'.repeat(15_000) })];
    expect(await Promise.all(texts.map((json) => postJson('/json', json)))).toEqual(
      texts.map((json) => ({ body: JSON.parse(json), digest: sha3(json) })),
    );
  });

  test.each(ROUTES)('a request that the JSON parser has read is spent, for %s', async (route) => {
    expect(await postJson(`/json/${route}`, '{"a":1}')).toEqual({ code: 'ERR_SHA3_INPUT_SPENT' });
  });

  test.runIf(framework === 'Hono')('its web stream is hashed, unless it is spent', async () => {
    const files = bodies(6, [1, 70_001, 1_200_000]);
    for (const path of ['/web/hashAsync', '/web/tap']) {
      expect(await Promise.all(files.map((file) => post(path, uploadType, file)))).toEqual(
        files.map((file) => ({ digest: sha3(file) })),
      );
    }
    for (const path of ['/web/parsed', '/web/twice'])
      expect(await postJson(path, '{"a":1}'), path).toEqual({ code: 'ERR_SHA3_INPUT_SPENT' });
  });
});
