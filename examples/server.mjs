// An upload server. Each request is signed with KMAC, and each body is hashed on its way to a
// file, which is then named by its digest.
//
//   SERVER_KEY=<64 hex digits> node examples/server.mjs FOLDER [port]
//
// A client PUTs a body with two headers, both hex: Content-KT128, the body's digest, and
// Authorization, the tag that `signer` gives. A real service would also sign a time or a nonce
// against replays, and limit a body's size.
import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { hashThrough, KMAC, TupleHash } from 'sha3-native';

const [folder = '.', port = '8080'] = process.argv.slice(2);
const key = Buffer.from(process.env.SERVER_KEY ?? '', 'hex');
if (key.length !== 32) throw new Error('Set SERVER_KEY to 64 hex digits');
const keyed = new KMAC('kmac256', 32, key, 'upload server');

/**
 * TupleHash keeps the fields apart, so that no two requests read alike.
 * @param {string[]} fields The method, the path and the digest.
 */
function signer(...fields) {
  const request = new TupleHash('tuplehash256', 64);
  for (const field of fields) request.update(field);
  return keyed.reset().update(request.digest());
}

/**
 * Keeps the body only if it has the digest that was claimed.
 * @param {import('node:stream').Readable} body
 * @param {string} claimed
 */
async function store(body, claimed) {
  const partial = join(folder, `${randomUUID()}.partial`);
  const file = createWriteStream(partial);
  const closed = new Promise((resolve) => file.on('close', () => resolve(undefined)));
  try {
    const tap = hashThrough('kt128', 'hex');
    await pipeline(body, tap, file);
    if ((await tap.digest()) !== claimed) return false;
    await rename(partial, join(folder, claimed));
    return true;
  } finally {
    await closed;
    await rm(partial, { force: true });
  }
}

const server = createServer(async (request, response) => {
  const { method = '', url = '', headers } = request;
  const claimed = String(headers['content-kt128']).toLowerCase();
  if (!signer(method, url, claimed).verify(headers.authorization ?? '')) {
    response.writeHead(401, { connection: 'close' }).end('The signature does not match\n');
    return;
  }
  try {
    if (await store(request, claimed)) response.writeHead(201).end(`${claimed}\n`);
    else response.writeHead(400).end('The body does not match its digest\n');
  } catch {
    response.destroy(); // the client went away, or the disk is full
  }
});

server.listen(Number(port), '127.0.0.1', () => {
  const address = /** @type {import('node:net').AddressInfo} */ (server.address());
  console.log(`Listening on http://127.0.0.1:${address.port}`);
});
