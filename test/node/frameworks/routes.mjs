// What users do with a framework's stream beyond the examples in the docs.
import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { Digest, hashAsync } from 'sha3-native';
import { save } from './save.mjs';

export const announce = ({ port }) => console.log(`http://127.0.0.1:${port}`);
export const codeOf = ({ code }) => ({ code });

const digestOf = (stream) => hashAsync('sha3-256', stream, 'hex');

async function store(stream) {
  const path = `${randomUUID()}.upload`;
  await pipeline(stream, createWriteStream(path));
  return path;
}

export const RAW_ROUTES = {
  tap: save,
  async 'hash-then-pipe'(stream) {
    const [digest, path] = await Promise.all([digestOf(stream), store(stream)]);
    return { path, digest };
  },
  async 'pipe-then-hash'(stream) {
    const [path, digest] = await Promise.all([store(stream), digestOf(stream)]);
    return { path, digest };
  },
  async 'three-hashes'(stream) {
    const [digest, object, saved] = await Promise.all([
      digestOf(stream),
      new Digest('sha3-256').updateAsync(stream),
      save(stream),
    ]);
    return { ...saved, others: [digest, object.hexdigest()] };
  },
};
