// An upload server. Each request is signed with KMAC, and each body is hashed as it streams in.
//
//   SERVER_KEY=<64 hex digits> node examples/server.mjs [port]
//
// A client PUTs a body with two headers, both hex: Content-KT128, the body's digest, and
// Authorization, the tag that `signer` gives. A real service would also sign a time or a nonce
// against replays, and store the body.
import { createServer } from 'node:http';
import { hashAsync, KMAC, TupleHash } from 'sha3-native';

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

const server = createServer(async (request, response) => {
  const { method = '', url = '', headers } = request;
  const claimed = String(headers['content-kt128']).toLowerCase();
  if (!signer(method, url, claimed).verify(headers.authorization ?? '')) {
    response.writeHead(401, { connection: 'close' }).end('The signature does not match\n');
    return;
  }
  try {
    const digest = await hashAsync('kt128', request, 'hex');
    if (digest === claimed) response.writeHead(201).end(`${digest}\n`);
    else response.writeHead(400).end('The body does not match its digest\n');
  } catch {
    response.destroy(); // the client went away
  }
});

server.listen(Number(process.argv[2] ?? 8080), '127.0.0.1', () => {
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
  console.log(`Listening on http://127.0.0.1:${port}`);
});
