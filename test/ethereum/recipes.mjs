// The functions that the examples of docs/ethereum.md export, taken from that page.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';

const { resolve } = createRequire(import.meta.url);
const page = readFileSync(new URL('../../docs/ethereum.md', import.meta.url), 'utf8');

/** @type {(code: string) => Promise<object>} */
function load(code) {
  // A module with no file cannot find a package by its name.
  const located = code.replace(/(?<=from ')sha3-native[^']*/g, (name) =>
    pathToFileURL(resolve(name)).href.replace(/\.js$/, '.mjs'),
  );
  return import(`data:text/javascript;base64,${Buffer.from(located).toString('base64')}`);
}

const examples = [...page.matchAll(/^```js\r?\n(.*?)^```/gms)].map(([, code]) => code);
const modules = await Promise.all(examples.filter((code) => /^export /m.test(code)).map(load));

export const { eventTopics, mappingSlots, findSalt, merkleTree } = Object.assign({}, ...modules);
