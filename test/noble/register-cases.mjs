// `sha3-native/register` under one Node. `npm test` runs these on its own, and test:platforms on others.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';

const root = join(import.meta.dirname, '../..');
const FLAG = ['--import', 'sha3-native/register'];

const CHECK = `
function isAliased(work) {
  try {
    assertAliased(work);
    return true;
  } catch (error) {
    if (error.code !== 'ERR_SHA3_NOT_ALIASED') throw error;
    return error.message;
  }
}`;
const IMPORT = `import { assertAliased } from 'sha3-native/register';${CHECK}`;
const REQUIRE = `const { assertAliased } = require('sha3-native/register');${CHECK}`;

const FILES = {
  'app.mjs': `${IMPORT}
import { once } from 'node:events';
import { isMainThread, parentPort, Worker } from 'node:worker_threads';
import { hmac } from '@noble/hashes/hmac.js';
import { keccakP, sha3_256 } from '@noble/hashes/sha3.js';
import { ed448 } from '@noble/curves/ed448.js';
const found = [
  () => sha3_256(new Uint8Array(1)),
  () => hmac(sha3_256, new Uint8Array(1), new Uint8Array(1)),
  () => keccakP(new Uint32Array(50)),
  () => ed448.getPublicKey(new Uint8Array(57)),
].map(isAliased);
if (!isMainThread) parentPort.postMessage(found);
else {
  const [inWorker] = await once(new Worker(new URL(import.meta.url)), 'message');
  console.log(JSON.stringify({ found, inWorker, idle: isAliased(() => {}) }));
}`,
  'app.cjs': `
const { id } = require('ethers/hash');
${REQUIRE}
console.log(JSON.stringify(isAliased(() => id('abc'))));`,
  'require-esm.cjs': `${REQUIRE}
const { ml_kem768 } = process.features.require_module ? require('@noble/post-quantum/ml-kem.js') : {};
console.log(JSON.stringify({
  found: ml_kem768 && isAliased(() => ml_kem768.keygen()),
  hasHooks: 'registerHooks' in require('node:module'),
}));`,
  'idle.cjs': `
const { sharedObjects } = process.report.getReport();
console.log(JSON.stringify(sharedObjects.filter((path) => path.endsWith('.node'))));`,
  'alias.test.mjs': `${IMPORT}
import { ed448 } from '@noble/curves/ed448.js';
import { sha3_256 } from '@noble/hashes/sha3.js';
test("one's own import, and a dependency's", () => {
  expect(isAliased(() => sha3_256(new Uint8Array(1)))).toBe(true);
  expect(isAliased(() => ed448.getPublicKey(new Uint8Array(57)))).toBe(true);
});`,
};

/** Fills a folder with a project. The package is a copy, since Vitest treats a link as one's own code. */
export function makeProject(cwd) {
  const modules = join(cwd, 'node_modules');
  mkdirSync(modules);
  for (const name of ['package.json', 'dist'])
    cpSync(join(root, name), join(modules, 'sha3-native', name), { recursive: true });
  symlinkSync(join(root, 'build'), join(modules, 'sha3-native/build'), 'junction');
  for (const name of ['@noble', 'ethers', 'node-gyp-build'])
    symlinkSync(join(root, 'node_modules', name), join(modules, name), 'junction');
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(cwd, name), text);
  const page = readFileSync(join(root, 'docs/noble.md'), 'utf8');
  writeFileSync(join(cwd, 'vitest.config.mjs'), /^\/\/ vitest\.config.*?(?=^```)/ms.exec(page)[0]);
  return cwd;
}

async function reportOf({ node, cwd }, args, env) {
  const options = { cwd, env: { ...process.env, ...env } };
  const { stdout, stderr } = await promisify(execFile)(node, args, options);
  assert.equal(stderr, '');
  return JSON.parse(stdout);
}

/** Each takes `{ node, cwd }`: the program to run, and a folder from `makeProject`. */
export const CASES = {
  async 'the flag reaches every kind of call, in a worker too'(place) {
    const { found, inWorker, idle } = await reportOf(place, [...FLAG, 'app.mjs']);
    assert.deepEqual([...found, ...inWorker], Array(8).fill(true));
    assert.match(idle, /did not hash/);
  },

  async 'NODE_OPTIONS and --require reach a CommonJS dependency'(place) {
    assert.equal(await reportOf(place, ['app.cjs'], { NODE_OPTIONS: FLAG.join(' ') }), true);
    assert.equal(await reportOf(place, ['--require', FLAG[1], 'app.cjs']), true);
  },

  async 'an alias that comes too late is detected'(place) {
    const { found } = await reportOf(place, ['app.mjs']);
    for (const each of [...found, await reportOf(place, ['app.cjs'])])
      assert.match(each, /--import sha3-native\/register/);
  },

  async 'require() of an ES module is reached, or the error says why not'(place) {
    const { found, hasHooks } = await reportOf(place, [...FLAG, 'require-esm.cjs']);
    if (hasHooks) assert.equal(found, true);
    else if (found !== undefined) assert.match(found, /loaded by require\(\)/);
  },

  async 'a program that does not hash loads no addon'(place) {
    assert.deepEqual(await reportOf(place, [...FLAG, 'idle.cjs']), []);
  },
};

/** Runs the recipe of docs/noble.md. It rejects if a test fails, or if none ran. */
export function runVitest({ node, cwd }, vitest, ...flags) {
  return promisify(execFile)(node, [vitest, 'run', '--globals', ...flags], { cwd });
}
