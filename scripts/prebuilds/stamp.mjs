// A stamp beside each prebuild records the digests of its sources and of its binaries.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { digestSources, filesUnder, ROOT } from './sources.mjs';
import { filesOf, KNOWN } from './targets.mjs';

/** @typedef {import('./targets.mjs').Target} Target */

/** @type {(target: Target) => string[]} */
const pathsOf = (target) => Object.values(filesOf(target)).flat();

/** @type {(path: string) => boolean} */
const exists = (path) => existsSync(join(ROOT, path));

/** @type {(path: string) => Buffer} */
const read = (path) => readFileSync(join(ROOT, path));

/** @type {(target: Target, sources: string) => string} */
function stampText(target, sources) {
  const binaries = filesOf(target).binaries.map((path) => [
    path,
    createHash('sha256').update(read(path)).digest('hex'),
  ]);
  return `${JSON.stringify({ sources, ...Object.fromEntries(binaries) }, null, 2)}\n`;
}

/** @type {(target: Target, sources: string) => void} */
export function writeStamp(target, sources) {
  writeFileSync(join(ROOT, filesOf(target).stamp), stampText(target, sources));
}

/** @type {(target: Target) => 'missing' | 'stale' | 'fresh'} */
export function stateOf(target) {
  const paths = pathsOf(target);
  if (!paths.some(exists)) return 'missing';
  if (!paths.every(exists)) return 'stale';
  const stamp = read(filesOf(target).stamp).toString();
  return stamp === stampText(target, digestSources()) ? 'fresh' : 'stale';
}

/** The files in prebuilds/ that no stamp vouches for. */
export function unvouchedFiles() {
  const vouched = KNOWN.filter((target) => stateOf(target) === 'fresh').flatMap(pathsOf);
  return filesUnder('prebuilds').filter((path) => !vouched.includes(path));
}
