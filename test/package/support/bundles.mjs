// An app for bundlers, and what it must print however it was bundled.
import assert from 'node:assert/strict';
import { cpSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { EXPECTED, installedProject, newProject, runApp } from './project.mjs';
import { run } from './run.mjs';

const BODY = `
const stream = sha3.createHash('sha3-256').update('');
Promise.all([sha3.hashFile('sha3-256', 'sample.bin'), sha3.hashFile('kt128', 'sample.bin')]).then(
  (digests) => {
    const results = [sha3.sha3_256(''), stream.digest(), ...digests].map((d) => d.toString('hex'));
    console.log(JSON.stringify({ backend: sha3.backend, results }));
  },
);`;

const SUBPATHS = `import { keccak256 } from 'sha3-native/ethereum';
import * as merkle from 'sha3-native/merkle';
import { keccak_256, sha3_256 } from 'sha3-native/noble';
import * as parts from 'sha3-native/parts';
import { backend } from 'sha3-native';
globalThis.kept = [merkle, parts];
const [empty, hex] = [new Uint8Array(0), (byte) => byte.toString(16).padStart(2, '0')];
if (backend.reason === undefined && String(keccak256('0x')) === String(keccak_256(empty)))
  console.log(Array.from(sha3_256(empty), hex).join(''));`;

export const ENTRIES = { import: 'app.mjs', require: 'app.cjs' };

/** An installed project that has the app in both forms, and pages' scripts as page.mjs and subpaths.mjs. */
export async function projectToBundle() {
  const cwd = await installedProject();
  writeFileSync(join(cwd, ENTRIES.import), `import * as sha3 from 'sha3-native';${BODY}`);
  writeFileSync(join(cwd, ENTRIES.require), `const sha3 = require('sha3-native');${BODY}`);
  writeFileSync(
    join(cwd, 'page.mjs'),
    "import { sha3_256 } from 'sha3-native';\nconsole.log(sha3_256('', 'hex'));",
  );
  writeFileSync(join(cwd, 'subpaths.mjs'), SUBPATHS);
  return cwd;
}

/** Moves the project's dist/ to a new project, and leaves nothing where the bundler found it. */
export function deployAlone(from) {
  const cwd = newProject('deployed');
  renameSync(join(from, 'dist'), join(cwd, 'dist'));
  rmSync(from, { recursive: true });
  return cwd;
}

/** Runs the app, and gives its back end. */
export async function runBundle(command, options) {
  const { backend, results } = await runApp(command, options);
  const [empty] = EXPECTED.prefixes;
  assert.deepEqual(results, [empty, empty, EXPECTED.sha3, EXPECTED.kt128]);
  return backend;
}

export function assertNative({ name, reason }) {
  assert.match(name, /^(avx|neon|portable)/, reason);
  assert.equal(reason, undefined);
}

/** The bundle must work alone, and use the addon once a copy of the binaries is named or beside it. */
export async function assertStandsAlone(from, command) {
  const copy = newProject('binaries');
  const prebuilds = join(copy, 'prebuilds');
  cpSync(join(from, 'node_modules/sha3-native/prebuilds'), prebuilds, { recursive: true });
  const cwd = deployAlone(from);
  const { name, reason } = await runBundle(command, { cwd });
  assert.equal(name, 'wasm');
  assert.match(reason, /No native build.*\n.*mark sha3-native as external/);
  assert.ok(reason.includes(`prebuilds into ${join(cwd, 'dist')}.`), reason);
  assertNative(await runBundle(command, { cwd, env: { SHA3_NATIVE_PREBUILD: copy } }));
  renameSync(prebuilds, join(cwd, 'dist/prebuilds'));
  assertNative(await runBundle(command, { cwd }));
}

/** Runs a page's script where there are only a browser's globals. */
export async function assertRunsAsPage(cwd, path) {
  const { stdout } = await run([process.execPath, 'as-page.cjs', path], { cwd });
  assert.equal(stdout, `${EXPECTED.prefixes[0]}\n`);
}
