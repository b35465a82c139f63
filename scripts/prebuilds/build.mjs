// Chooses a compiler for a target, and puts its binaries and their stamp in prebuilds/.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildNatively } from './native.mjs';
import { digestSources, ROOT } from './sources.mjs';
import { stateOf, writeStamp } from './stamp.mjs';
import { filesOf, HOST, nameOf, toolPrefix } from './targets.mjs';
import { buildWithZig } from './zig.mjs';

/** @typedef {import('./targets.mjs').Target} Target */

/**
 * GCC's code is faster than zig's, so glibc's binaries are always its.
 * @param {Target} target
 */
function builderFor(target) {
  if (nameOf(target) === nameOf(HOST)) return buildNatively;
  if (HOST.libc !== 'glibc') {
    throw new Error(`Only Linux with glibc can cross-build ${nameOf(target)}.`);
  }
  if (target.libc !== 'glibc') return buildWithZig;
  const compiler = `${toolPrefix(target)}g++`;
  if (spawnSync(compiler, ['-v']).status === 0) return buildNatively;
  throw new Error(`Install the cross-compiler ${compiler}, to build ${nameOf(target)}.`);
}

/**
 * Builds a target unless prebuilds/ already holds what today's sources give.
 * @param {Target} target
 */
export function ensurePrebuild(target) {
  if (stateOf(target) !== 'fresh') {
    const build = builderFor(target);
    const sources = digestSources();
    const folder = mkdtempSync(join(tmpdir(), 'sha3-prebuild-'));
    try {
      const built = build(target, folder);
      filesOf(target).binaries.forEach((path, i) => cpSync(built[i], join(ROOT, path)));
      writeStamp(target, sources);
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  }
  console.error(`The prebuild for ${nameOf(target)} is up to date.`);
}
