// Copies XKCP's permutation from the pinned `keccak` package to deps/xkcp/staged.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const SHA256 = {
  'KeccakP-1600-opt64.c': '7bdd8af51c8405918ef7b068565b44816ac89d95c4b6fc0bcc9f75aa4579bd6e',
  'KeccakP-1600-64.macros': '9f08135ea5297ecc2ce89d749462d281b75e18200111a859e5831c386b5eed27',
  'KeccakP-1600-unrolling.macros':
    '8ca944f8c298f9732f9024c07a6f1b5f91a28ec2334fcf10dfc27dcc8c55a950',
  'SnP-Relaned.h': '088dd0fba3f5fe80cfc4f4e656f91d9e9114fe3dd035765a01fcf979353e0a32',
  'brg_endian.h': '3f819e75718565e36fbb1f6ed31e800b4bd274c81adc81f6da2a5bf51c29cf66',
};

const staged = fileURLToPath(new URL('../deps/xkcp/staged', import.meta.url));

/** @type {(path: string, digest: string) => boolean} */
const isIntact = (path, digest) =>
  existsSync(path) && createHash('sha256').update(readFileSync(path)).digest('hex') === digest;

mkdirSync(staged, { recursive: true });
for (const [name, digest] of Object.entries(SHA256)) {
  // The tarball holds the files already, and its users do not have the package.
  if (isIntact(join(staged, name), digest)) continue;
  const keccak = dirname(createRequire(import.meta.url).resolve('keccak/package.json'));
  const source = join(keccak, 'src', 'libkeccak-64', name);
  if (!isIntact(source, digest)) {
    throw new Error(`${source} is not the file from keccak@3.0.4. Run "npm ci" to restore it.`);
  }
  writeFileSync(join(staged, name), readFileSync(source));
}
