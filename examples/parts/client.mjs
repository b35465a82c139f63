// Uploads a file in parts to several servers, or downloads a range of it and checks that.
//
//   node examples/parts/client.mjs upload FILE URL...
//   node examples/parts/client.mjs download URL DIGEST START END
//
// Each URL is a server's address and the object's name, such as http://127.0.0.1:8081/film.
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { Outline } from 'sha3-native/parts';

/** Any size will do, and the parts need not have the same. */
const PART_SIZE = 1_000_000;

/** @type {(url: string, request?: RequestInit) => Promise<Response>} */
async function ask(url, request) {
  const response = await fetch(url, request);
  if (!response.ok) throw new Error(`${url}: ${response.status} ${await response.text()}`);
  return response;
}

/** @type {(file: string, ...urls: string[]) => Promise<void>} */
async function upload(file, ...urls) {
  const { size } = await stat(file);
  /** @type {(index: number, tries: number) => Promise<unknown>} */
  const send = (index, tries) => {
    const [url, start] = [urls[(index + tries) % urls.length], index * PART_SIZE];
    console.error(`Sending the part at ${start} to ${url}`);
    const body = createReadStream(file, { start, end: start + PART_SIZE - 1 });
    const request = /** @type {object} */ ({ method: 'PUT', body, duplex: 'half' });
    return ask(`${url}?offset=${start}`, request);
  };
  // Last first, to show that the order does not matter.
  for (let index = Math.ceil(size / PART_SIZE) - 1; index >= 0; index--) await send(index, 0);
  // One again, to another server, as a client does that has had no answer.
  await send(0, 1);

  for (const url of urls) {
    const response = await ask(`${url}?size=${size}`, { method: 'POST' });
    console.log(`${await response.text()}  ${url}`);
  }
}

/**
 * Trusts the digest, and nothing that the server sends.
 * @type {(url: string, digest: string, start: string, end: string) => Promise<void>}
 */
async function download(url, digest, start, end) {
  const saved = await (await ask(`${url}/outline`)).arrayBuffer();
  const outline = new Outline('kt128', saved, digest);
  const range = { start: Number(start), end: Number(end) };
  const cover = outline.cover(range);
  const { body } = await ask(url, { headers: { range: `bytes=${cover.start}-${cover.end}` } });
  await pipeline(outline.verify(body ?? '', range), process.stdout, { end: false });
}

const [command, first, ...others] = process.argv.slice(2);
try {
  if (command === 'upload' && others.length > 0) await upload(first, ...others);
  else if (command === 'download' && others.length === 3)
    await download(first, others[0], others[1], others[2]);
  else throw new Error('Usage: upload FILE URL..., or download URL DIGEST START END');
} catch (error) {
  console.error(/** @type {Error} */ (error).message);
  process.exitCode = 1;
}
