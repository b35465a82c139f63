// A web server on loopback, for pages under test.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { extname } from 'node:path';
import { json } from 'node:stream/consumers';

/** @type {Record<string, string>} */
const TYPES = { '.css': 'text/css', '.json': 'application/json', '.mjs': 'text/javascript' };

/**
 * `report` is the first JSON that a page posts.
 * @param {Record<string, string | Uint8Array>} files By path.
 * @param {Record<string, string>} [headers]
 */
export async function serve(files, headers = {}) {
  const server = createServer(async (request, response) => {
    const path = request.url ?? '';
    if (request.method === 'POST') server.emit('report', await json(request));
    const type = TYPES[extname(path)] ?? 'text/html; charset=utf-8';
    response.writeHead(Object.hasOwn(files, path) ? 200 : 204, {
      'content-type': type,
      ...headers,
    });
    response.end(files[path]);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
  return {
    url: `http://127.0.0.1:${port}`,
    /** @type {Promise<unknown>} */
    report: once(server, 'report').then(([value]) => value),
    close: () => server.close().closeAllConnections(),
  };
}
