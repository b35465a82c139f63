// A web server on loopback, for pages under test.
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { json } from 'node:stream/consumers';
import { ROOT } from '../../scripts/prebuilds/sources.mjs';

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

/**
 * examples/web, and the modules that it loads, by path.
 * @param {string} [packageFolder] Where to take dist/ from.
 */
export function exampleFiles(packageFolder = ROOT) {
  /** @type {(root: string, folder: string) => [string, string][]} */
  const under = (root, folder) =>
    readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
      .filter((name) => /\.(mjs|css|html)$/.test(name))
      .map((name) => [`/${folder}/${name.replaceAll('\\', '/')}`, join(root, folder, name)]);
  const paths = [
    ['/dist/web.mjs', join(packageFolder, 'dist/web.mjs')],
    ...under(packageFolder, 'dist/web'),
    ...under(ROOT, 'examples/web'),
  ];
  return Object.fromEntries(paths.map(([url, path]) => [url, readFileSync(path)]));
}
