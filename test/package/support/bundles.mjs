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

export const ENTRIES = { import: 'app.mjs', require: 'app.cjs' };

/** An installed project that has the app in both forms, and a page's script as page.mjs. */
export async function projectToBundle() {
  const cwd = await installedProject();
  writeFileSync(join(cwd, ENTRIES.import), `import * as sha3 from 'sha3-native';${BODY}`);
  writeFileSync(join(cwd, ENTRIES.require), `const sha3 = require('sha3-native');${BODY}`);
  writeFileSync(
    join(cwd, 'page.mjs'),
    "import { sha3_256 } from 'sha3-native';\nconsole.log(sha3_256('', 'hex'));",
  );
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

/** The bundle must work alone, and use the addon once it is told where a copy of the binaries is. */
export async function assertStandsAlone(from, command) {
  const copy = newProject('binaries');
  cpSync(join(from, 'node_modules/sha3-native/prebuilds'), join(copy, 'prebuilds'), {
    recursive: true,
  });
  const cwd = deployAlone(from);
  const { name, reason } = await runBundle(command, { cwd });
  assert.equal(name, 'wasm');
  assert.match(reason, /No native build.*\n.*mark sha3-native as external/);
  assertNative(await runBundle(command, { cwd, env: { SHA3_NATIVE_PREBUILD: copy } }));
}

/** Runs a page's script where there are only a browser's globals. */
export async function assertRunsAsPage(cwd, path) {
  const { stdout } = await run([process.execPath, 'as-page.cjs', path], { cwd });
  assert.equal(stdout, `${EXPECTED.prefixes[0]}\n`);
}
