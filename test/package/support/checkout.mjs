// A copy of the checkout that has one target's binaries and no others, and the conformance run in it.
import assert from 'node:assert/strict';
import { cpSync, existsSync, readdirSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ensurePrebuild } from '../../../scripts/prebuilds/build.mjs';
import { ROOT } from '../../../scripts/prebuilds/sources.mjs';
import { filesOf } from '../../../scripts/prebuilds/targets.mjs';
import { newFolder } from './run.mjs';

const LEFT_OUT = ['.git', 'build', 'node_modules', 'prebuilds'];

export function checkoutFor(target) {
  ensurePrebuild(target);
  const cwd = newFolder('checkout');
  const names = readdirSync(ROOT).filter((name) => !LEFT_OUT.includes(name));
  for (const path of [...names, ...filesOf(target).binaries]) {
    cpSync(join(ROOT, path), join(cwd, path), { recursive: true });
  }
  symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'));
  return cwd;
}

export function vectorFolder(t) {
  const { SHA3_VECTORS, INIT_CWD = '.' } = process.env;
  if (SHA3_VECTORS) return resolve(INIT_CWD, SHA3_VECTORS);
  const shared = join(ROOT, '../shared/vectors');
  if (existsSync(shared)) return shared;
  const warning = "ONLY THE REPOSITORY'S OWN VECTORS RAN. Set SHA3_VECTORS to the published ones.";
  console.error(`\n*** ${warning} ***\n`);
  t.diagnostic(warning);
  return join(ROOT, 'vectors');
}

const BACKEND = "console.log(JSON.stringify(require('./dist/index.js').backend))";

/** `start` takes Node's arguments, and runs them in the copy as `run` would. */
export async function assertConforms(t, start) {
  const backend = JSON.parse((await start(['-e', BACKEND])).stdout);
  // WebAssembly would pass the core's vectors without the binary.
  assert.match(backend.name, /^(avx|neon|portable)/, backend.reason);
  const { stdout } = await start(['test/conformance/run.mjs', vectorFolder(t)]);
  const [total] = /^Total: .*/m.exec(stdout);
  t.diagnostic(`${backend.name}: ${total}`);
}
