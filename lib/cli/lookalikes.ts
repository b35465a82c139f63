// The hashes that an untagged digest may really be, when it does not match.
import type * as Crypto from 'node:crypto';
import { table } from '../core/extend.js';
import type { Sink } from './read.js';
import { Scheme } from './scheme.js';

/** Another hash with digests of the same length. */
export interface Lookalike extends Sink {
  readonly name: string;
  readonly advice: string;
}

/** SHA-3 and Keccak differ only in their padding, and many tools call the one by the other's name. */
function twin(name: string): Lookalike {
  return Object.assign(new Scheme(table.find(name), {}), { advice: `check it with -a ${name}` });
}

/** Empty where the runtime lacks the algorithm. */
function foreign(algorithm: string, name: string, advice: string): Lookalike[] {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it takes milliseconds to load
  const { createHash, getHashes } = require('node:crypto') as typeof Crypto;
  if (!getHashes().includes(algorithm)) return [];
  let hash: Crypto.Hash;
  return [
    {
      name,
      advice,
      start: () => void (hash = createHash(algorithm)),
      append: (bytes) => void hash.update(bytes),
      finish: () => hash.digest('hex'),
    },
  ];
}

function find(name: string, isThorough: boolean): Lookalike[] {
  const [, family, bits] = /^(sha3|keccak)-(224|256|384|512)$/.exec(name) ?? [];
  if (!family) return [];
  return [
    twin(`${family === 'sha3' ? 'keccak' : 'sha3'}-${bits}`),
    ...foreign(`sha${bits}`, `SHA-${bits}`, `that is SHA-2, so check it with sha${bits}sum`),
    ...(bits === '512' ? foreign('blake2b512', 'BLAKE2b', 'check it with b2sum') : []),
    ...(isThorough
      ? foreign(
          `sha512-${bits}`,
          `SHA-512/${bits}`,
          `that is SHA-2, so check it with shasum -a 512${bits}`,
        )
      : []),
  ];
}

const known = new Map<string, Lookalike[]>();

/** @param isThorough - Adds the rare ones, which are worth their time only after a mismatch. */
export function lookalikesOf({ algorithm: { name } }: Scheme, isThorough: boolean): Lookalike[] {
  const key = `${name} ${isThorough}`;
  const lookalikes = known.get(key) ?? find(name, isThorough);
  known.set(key, lookalikes);
  return lookalikes;
}
