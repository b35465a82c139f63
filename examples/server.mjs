// A small store whose files are named by their SHA3-256. Uploads can be resumed, even after a crash.
//
//   SERVER_KEY=<64 hex digits> node examples/server.mjs FOLDER [port]
//   SERVER_KEY=<64 hex digits> node examples/server.mjs --key TENANT    prints that tenant's key
//
// Every request is for /TENANT/DIGEST, and is signed as store/signing.mjs shows.
//
//   PUT   Sends the file, which is kept only if it has that digest. With `Upload-Offset: N` the
//         body follows the N bytes that the store has. With `Upload-Complete: ?0` more will follow.
//   HEAD  200 if the file is stored. Otherwise 404, and `Upload-Offset` says where to go on from.
//   GET   The file, with its SHA-256 in `Content-Digest`.
//
// store/send.mjs is a client. A real service would add TLS and quotas, and sweep away old uploads.
// Only one process may serve a folder.
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { parseArgs } from 'node:util';
import { Entry } from './store/entry.mjs';
import { isSigned, keyFrom, tenantKey } from './store/signing.mjs';

const LARGEST_FILE = 2 ** 36;
const METHODS = ['GET', 'HEAD', 'PUT'];
const ROUTE = /^\/([a-z\d-]{1,63})\/([a-f\d]{64})$/;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { key: { type: 'string' } },
});
const [folder = '.', port = '8080'] = positionals;
const serverKey = keyFrom('SERVER_KEY');

/** The paths that are being uploaded now. */
const busy = new Set();

/** @typedef {import('node:http').IncomingMessage} Request */
/** @typedef {import('node:http').ServerResponse} Response */

/** @type {(response: Response, status: number, text: string, headers?: Record<string, string | number>) => void} */
function answer(response, status, text, headers) {
  // Closing spares us the rest of a body that was refused.
  if (!response.req.complete) response.setHeader('connection', 'close');
  response.writeHead(status, headers).end(`${text}\n`);
}

/** @type {(request: Request, response: Response, entry: Entry, stored: { size: number, sha256: string }) => Promise<void>} */
async function get(request, response, entry, { size, sha256 }) {
  response.writeHead(200, { 'content-length': size, 'content-digest': `sha-256=:${sha256}:` });
  if (request.method === 'HEAD') response.end();
  else await pipeline(entry.read(), response);
}

/** @type {(request: Request, response: Response, entry: Entry) => Promise<void>} */
async function put(request, response, entry) {
  const { 'content-length': length, 'upload-offset': offsetText = '0' } = request.headers;
  if (length === undefined) return answer(response, 411, 'Content-Length is needed');
  if (!/^\d+$/.test(String(offsetText))) return answer(response, 400, 'Upload-Offset is no number');
  const offset = Number(offsetText);
  const end = offset + Number(length);
  if (end > LARGEST_FILE) return answer(response, 413, 'The file is too large');
  if (await entry.stored()) return answer(response, 200, 'Already stored');

  if (offset === 0) await entry.discardUpload();
  const received = await entry.received();
  if (offset !== received)
    return answer(response, 409, `Go on from byte ${received}`, { 'upload-offset': received });

  if (request.headers['upload-complete'] === '?0') {
    await entry.append(request);
    return answer(response, 202, 'Send the rest', { 'upload-offset': end });
  }
  const sha256 = await entry.complete(request);
  if (sha256 === undefined) return answer(response, 400, 'The file does not match its digest');
  answer(response, 201, 'Stored', { 'repr-digest': `sha-256=:${sha256}:` });
}

/** @type {(request: Request, response: Response) => Promise<void>} */
async function route(request, response) {
  const { method = '', url = '', headers } = request;
  const [, tenant, digest] = ROUTE.exec(url) ?? [];
  if (!tenant || !digest) return answer(response, 404, 'The path must be /TENANT/DIGEST');
  if (!isSigned(tenantKey(serverKey, tenant), method, url, headers.authorization))
    return answer(response, 401, 'The signature is wrong, or has expired');

  const entry = new Entry(join(folder, tenant), digest);
  if (!METHODS.includes(method))
    return answer(response, 405, 'Not allowed', { allow: METHODS.join(', ') });
  const stored = method !== 'PUT' && (await entry.stored());
  if (stored) return get(request, response, entry, stored);

  if (busy.has(url)) return answer(response, 423, 'An upload is under way', { 'retry-after': 1 });
  if (method !== 'PUT')
    return answer(response, 404, 'Not stored', { 'upload-offset': await entry.received() });
  busy.add(url);
  await put(request, response, entry).finally(() => busy.delete(url));
}

// An upload may take any time, but a silent client must not keep its file busy.
const server = createServer({ requestTimeout: 0 }, (request, response) => {
  route(request, response).catch((error) => {
    const clientHasGone = ['ECONNRESET', 'ERR_STREAM_PREMATURE_CLOSE'].includes(error.code);
    if (!clientHasGone) console.error(error);
    if (clientHasGone || response.headersSent) response.destroy();
    else answer(response, 500, 'The store failed');
  });
}).setTimeout(30_000);

if (values.key !== undefined) console.log(tenantKey(serverKey, values.key).toString('hex'));
else
  server.listen(Number(port), '127.0.0.1', () => {
    const address = /** @type {import('node:net').AddressInfo} */ (server.address());
    console.log(`Listening on http://127.0.0.1:${address.port}`);
  });
