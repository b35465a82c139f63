// One of any number of servers that take an object in parts. They share a folder, which stands for
// an object store and a database, and no server ever hashes a byte that another received.
//
//   node examples/parts/server.mjs FOLDER [port]
//
//   PUT  /NAME?offset=N   takes a part. One at the same offset is replaced.
//   POST /NAME?size=N     finishes the object, and answers with its KT128 digest.
//   GET  /NAME/outline    gives the saved part of the whole object.
//   GET  /NAME            gives the bytes that `Range: bytes=START-END` asks for.
//
// A real service would also check who is asking, limit sizes, and delete parts that have served.
import { randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { mkdir, readdir, readFile, rename, stat, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { hashThrough } from 'sha3-native';
import { Part } from 'sha3-native/parts';

/** @typedef {import('node:http').IncomingMessage} Request */
/** @typedef {import('node:http').ServerResponse} Response */

const [store = '.', port = '0'] = process.argv.slice(2);

/** @type {(status: number, message: string) => Error} */
const refusal = (status, message) => Object.assign(new Error(message), { status });

/** @type {(query: URLSearchParams, name: string) => number} */
function numberIn(query, name) {
  const text = query.get(name) ?? '';
  if (!/^\d{1,15}$/.test(text)) throw refusal(400, `${name} must be a whole number`);
  return Number(text);
}

/**
 * Another server sees the old file or the new one, and never half of either.
 * @type {(path: string, content: Parameters<typeof writeFile>[1]) => Promise<void>}
 */
async function publish(path, content) {
  const draft = `${path}.${randomUUID()}`;
  await writeFile(draft, content);
  await rename(draft, path);
}

/**
 * One record names both the stored bytes and their saved part, so that two tries at once cannot
 * leave the bytes of one with the saved part of the other. A try that breaks off leaves no record.
 * @type {(folder: string, offset: number, body: Request) => Promise<void>}
 */
async function takePart(folder, offset, body) {
  await mkdir(folder, { recursive: true });
  const [part, file] = [new Part('kt128', { offset }), randomUUID()];
  await pipeline(body, hashThrough(part), createWriteStream(join(folder, file)));
  const saved = part.exportState().toString('base64');
  await publish(join(folder, `${offset}.json`), JSON.stringify({ file, saved }));
}

/** @type {(folder: string, size: number) => Promise<string>} */
async function finish(folder, size) {
  await mkdir(folder, { recursive: true });
  /** @type {{ file: string, part: Part }[]} */
  const records = [];
  for (const name of (await readdir(folder)).filter((name) => name.endsWith('.json'))) {
    const { file, saved } = JSON.parse(await readFile(join(folder, name), 'utf8'));
    records.push({ file, part: Part.importState(Buffer.from(saved, 'base64')) });
  }
  // With an empty part at each end, a missing first or last part is a gap like any other.
  const ends = [0, size].map((offset) => new Part('kt128', { offset }));
  const whole = Part.join([...ends, ...records.map(({ part }) => part)]);
  if (whole.size > size) throw refusal(409, `The parts hold ${whole.size} bytes`);

  // An object store does this step itself.
  async function* inOrder() {
    for (const { file } of records.sort((a, b) => a.part.offset - b.part.offset))
      yield* createReadStream(join(folder, file));
  }
  await publish(join(folder, 'object'), inOrder());
  await publish(join(folder, 'outline'), whole.exportState());
  return whole.digest('hex');
}

/** @type {(path: string, request: Request, response: Response) => Promise<void>} */
async function sendRange(path, request, response) {
  const { size } = await stat(path);
  const [, first, last] = /^bytes=(\d+)-(\d+)$/.exec(request.headers.range ?? '') ?? [];
  const [start, end] = [Number(first), Math.min(Number(last), size - 1)];
  if (!(start <= end)) throw refusal(416, `Send Range: bytes=START-END, within ${size} bytes`);
  response.writeHead(206, { 'content-range': `bytes ${start}-${end}/${size}` });
  await pipeline(createReadStream(path, { start, end }), response);
}

/** @type {(request: Request, response: Response) => Promise<unknown>} */
async function route(request, response) {
  const { pathname, searchParams: query } = new URL(request.url ?? '', 'http://localhost');
  const [, name, more = ''] = /^\/(\w[\w.-]*)(\/outline)?$/.exec(pathname) ?? [];
  if (name === undefined) throw refusal(404, 'There is no such object');
  const folder = join(store, name);
  switch (request.method + more) {
    case 'PUT':
      await takePart(folder, numberIn(query, 'offset'), request);
      return response.writeHead(204).end();
    case 'POST':
      return response.end(await finish(folder, numberIn(query, 'size')));
    case 'GET/outline':
      return response.end(await readFile(join(folder, 'outline')));
    case 'GET':
      return sendRange(join(folder, 'object'), request, response);
    default:
      throw refusal(405, 'There is no such request');
  }
}

const server = createServer((request, response) => {
  route(request, response).catch(({ status, code, message }) => {
    if (response.headersSent) response.destroy();
    else if (status !== undefined) response.writeHead(status).end(message);
    else if (code === 'ERR_SHA3_PARTS_DO_NOT_MEET') response.writeHead(409).end(message);
    else response.writeHead(code === 'ENOENT' ? 404 : 500).end();
  });
});

server.listen(Number(port), '127.0.0.1', () => {
  const address = /** @type {import('node:net').AddressInfo} */ (server.address());
  console.log(`Listening on http://127.0.0.1:${address.port}`);
});
