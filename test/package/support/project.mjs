// The packed tarball, and users' projects that install it outside the checkout.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { cpSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { kmac256, kt128 } from '@noble/hashes/sha3-addons.js';
import { ROOT } from '../../../scripts/prebuilds/sources.mjs';
import { kpa } from '../../qsc/keccak/model.mjs';
import { newFolder, once, run, writeJson } from './run.mjs';

export const MANIFEST = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
export const ENTRY_POINTS = Object.keys(MANIFEST.exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => `sha3-native${path.slice(1)}`);
export const PACKAGE = 'node_modules/sha3-native';
export const BUILT = ['build/Release/sha3.node', 'build/Release/qsc/sha3_qsc.node'];

/** SHA3_TARBALL names one that is packed already, which saves a build. */
export const tarball = once(async () => {
  if (process.env.SHA3_TARBALL) {
    const path = resolve(process.env.SHA3_TARBALL);
    const { stdout } = await run(['tar', '-tzf', path]);
    return { path, size: statSync(path).size, files: stdout.match(/(?<=^package\/).*/gm) };
  }
  const folder = newFolder('tarball');
  const { stdout } = await run(['npm', 'pack', '--json', '--pack-destination', folder], {
    cwd: ROOT,
  });
  const [{ filename, files, size }] = Object.values(JSON.parse(stdout));
  return { path: join(folder, filename), size, files: files.map(({ path }) => path) };
});

/** Long enough that the async functions leave the main thread. */
const SAMPLE = createHash('shake128', { outputLength: 3_000_001 }).digest();

const hex = (bytes) => Buffer.from(bytes).toString('hex');

export const EXPECTED = {
  sha3: createHash('sha3-256').update(SAMPLE).digest('hex'),
  kt128: hex(kt128(SAMPLE, { dkLen: 32 })),
  kmac: hex(kmac256(SAMPLE.subarray(0, 32), SAMPLE.subarray(0, 500), { dkLen: 64 })),
  kpa: hex(kpa(256, SAMPLE.subarray(0, 4500), { key: SAMPLE.subarray(0, 32), length: 32 })),
  prefixes: Array.from({ length: 19 }, (_, i) =>
    createHash('sha3-256')
      .update(SAMPLE.subarray(0, i * i * 500))
      .digest('hex'),
  ),
};

/** A project with the programs of apps/ and their input, and nothing installed. */
export function newProject(name) {
  const cwd = newFolder(name);
  cpSync(join(ROOT, 'test/package/apps'), cwd, { recursive: true });
  writeJson(join(cwd, 'package.json'), { name: 'app', version: '1.0.0', private: true });
  writeJson(join(cwd, 'expected.json'), EXPECTED);
  writeFileSync(join(cwd, 'sample.bin'), SAMPLE);
  return cwd;
}

const original = once(async () => {
  const cwd = newProject('original');
  await run(['npm', 'install', '--ignore-scripts', (await tarball()).path], { cwd });
  return cwd;
});

/** A project of the caller's own, with the tarball installed and no script run. */
export async function installedProject() {
  const cwd = newFolder('installed');
  await run(['cp', '-a', `${await original()}/.`, cwd]);
  return cwd;
}

/** Runs an app that checks its own results and must print nothing but its report. */
export async function runApp(command, options) {
  const { stdout, stderr } = await run(command, { timeout: 600_000, ...options });
  assert.equal(stderr, '');
  return JSON.parse(stdout);
}

/** Runs main.mjs, and checks that it loaded exactly these binaries of the package. */
export async function assertWorks(cwd, binaries, { node = [process.execPath], env } = {}) {
  const report = await runApp([...node, 'main.mjs'], { cwd, env });
  const loaded = report.binaries.map((path) => path.replace(/.*\/sha3-native\//, ''));
  assert.deepEqual(loaded.sort(), [...binaries].sort());
  return report;
}
