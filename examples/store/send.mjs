// Uploads a file to examples/server.mjs, and prints its URL. Run it again to resume.
//
//   TENANT_KEY=<64 hex digits> node examples/store/send.mjs http://127.0.0.1:8080/TENANT FILE
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { hashFile } from 'sha3-native';
import { keyFrom, sign } from './signing.mjs';

const [base, path] = process.argv.slice(2);
if (!base || !path) throw new Error('Give the URL of a tenant, and a file');
const key = keyFrom('TENANT_KEY');
const url = new URL(`${base}/${await hashFile('sha3-256', path, 'hex')}`);

/** @type {(method: string, headers?: Record<string, number>) => import('node:http').ClientRequest} */
const start = (method, headers) =>
  request(url, { method, headers: { ...headers, authorization: sign(key, method, url.pathname) } });

const [status] = await once(start('HEAD').end(), 'response');
status.resume();
if (status.statusCode !== 200) {
  if (status.headers['upload-offset'] === undefined)
    throw new Error(`${status.statusCode} ${status.statusMessage}`);
  const offset = Number(status.headers['upload-offset']);
  const { size } = await stat(path);
  // More than the file holds can only be someone's mistake, so that upload starts afresh.
  const from = offset <= size ? offset : 0;
  const put = start('PUT', { 'upload-offset': from, 'content-length': size - from });
  const [answer] = await once(createReadStream(path, { start: from }).pipe(put), 'response');
  const reason = await text(answer);
  if (answer.statusCode >= 300) throw new Error(`${answer.statusCode} ${reason}`);
}
console.log(url.href);
