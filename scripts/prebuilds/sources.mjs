// Everything that a binary is built from.
import { createHash } from 'node:crypto';
import { cpSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import '../stage-xkcp.mjs';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

const SOURCES = [
  'binding.gyp',
  'deps',
  'native',
  'node_modules/node-addon-api',
  ...['gyp', 'native', 'toolchain', 'zig'].map((name) => `scripts/prebuilds/${name}.mjs`),
];

/**
 * The files at or under a path of the package, in the same order and spelling on every system.
 * @param {string} path
 * @returns {string[]}
 */
export function filesUnder(path) {
  const stats = statSync(join(ROOT, path), { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats ? [path] : [];
  return readdirSync(join(ROOT, path))
    .filter((name) => !name.startsWith('.'))
    .sort()
    .flatMap((name) => filesUnder(`${path}/${name}`));
}

export function digestSources() {
  const hash = createHash('sha256');
  for (const path of SOURCES.flatMap(filesUnder)) {
    // Git may check files out with either line ending.
    const text = readFileSync(join(ROOT, path), 'latin1').replaceAll('\r\n', '\n');
    hash.update(`${path}\0${text.length}\0${text}`);
  }
  return hash.digest('hex');
}

/**
 * Makes `folder` a place where node-gyp can build without touching the checkout's build/.
 * @param {string} folder
 */
export function copySources(folder) {
  for (const path of SOURCES) {
    cpSync(join(ROOT, path), join(folder, path), { recursive: true, dereference: true });
  }
}
