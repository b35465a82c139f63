import assert from 'node:assert/strict';
import {
  cpSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { ROOT } from '../../../scripts/prebuilds/sources.mjs';
import { filesOf, HOST } from '../../../scripts/prebuilds/targets.mjs';
import { assertNative } from '../support/bundles.mjs';
import {
  assertWorks,
  BUILT,
  EXPECTED,
  installedProject,
  PACKAGE,
  runApp,
} from '../support/project.mjs';
import { run } from '../support/run.mjs';

const { binaries } = filesOf(HOST);
const load = (cwd, args, env) =>
  runApp([process.execPath, 'load.cjs', ...args], { cwd, env, timeout: 30_000 });

const NATIVE = { SHA3_NATIVE_BACKEND: 'native' };

function assertExplained({ name, code, message }, reason, libc = HOST.libc) {
  assert.deepEqual([name, code], ['Sha3Error', 'ERR_SHA3_LOAD_FAILED']);
  assert.ok(message.includes(`${HOST.platform}-${HOST.arch} (${libc})`), message);
  assert.match(message, /sha3-native --build-addon/);
  assert.match(message, reason);
}

async function assertFallsBack(cwd, reason) {
  const { backend, empty } = await load(cwd, ['sha3-native']);
  assert.deepEqual(
    [backend.name, backend.available, empty],
    ['wasm', ['wasm'], EXPECTED.prefixes[0]],
  );
  assert.match(backend.reason, reason);
  assertExplained(await load(cwd, ['sha3-native'], NATIVE), reason);
}

function otherAddon() {
  const tag = `node.napi.${HOST.libc}.node`;
  return readFileSync(join(ROOT, 'node_modules/keccak/prebuilds/linux-x64', tag));
}

/** What happened to a binary, its new content, and what the error must say. */
const DAMAGE = [
  ['empty', () => '', /not a Linux library/],
  ['for Windows', (bytes) => bytes.fill('MZ', 0, 4), /not a Linux library/],
  ['for another processor', (bytes) => bytes.fill(243, 18, 19), /another processor/],
  ['cut inside its header', (bytes) => bytes.subarray(0, 30), /cut short/],
  ['cut after a page', (bytes) => bytes.subarray(0, 4096), /cut short/],
  ['cut in half', (bytes) => bytes.subarray(0, bytes.length >> 1), /cut short/],
  ['zeros after a page', (bytes) => bytes.fill(0, 4096), /cut short/],
  ['the other one of the two', (_, other) => other, /another package/],
  ['refused by the system', (bytes) => bytes.fill(9, 6, 7), /ELF/],
  ...(HOST.arch === 'x64' ? [["another package's", otherAddon, /another package/]] : []),
];

describe('a damaged binary, with nothing on the console', () => {
  for (const [title, damage, reason] of DAMAGE) {
    it(`${title}: the core falls back, and qsc fails`, async () => {
      const cwd = await installedProject();
      const paths = binaries.map((path) => join(cwd, PACKAGE, path));
      const [first, second] = paths.map((path) => readFileSync(path));
      writeFileSync(paths[1], damage(Buffer.from(second), first));
      assertExplained(await load(cwd, ['sha3-native/qsc']), reason);
      writeFileSync(paths[0], damage(first, second));
      await assertFallsBack(cwd, reason);
    });
  }

  for (const [title, replace, reason] of [
    ['a folder', (path) => mkdirSync(path), /not a file/],
    ['a FIFO', (path) => run(['mkfifo', path]), /not a file/],
    ['a broken link', (path) => symlinkSync('absent', path), /No native build/],
  ]) {
    it(`${title} in its place: the core falls back`, async () => {
      const cwd = await installedProject();
      rmSync(join(cwd, PACKAGE, binaries[0]));
      await replace(join(cwd, PACKAGE, binaries[0]));
      await assertFallsBack(cwd, reason);
    });
  }

  it('a damaged local build gives way to the prebuild', async () => {
    const cwd = await installedProject();
    mkdirSync(join(cwd, PACKAGE, 'build/Release'), { recursive: true });
    writeFileSync(join(cwd, PACKAGE, BUILT[0]), 'damaged');
    await assertWorks(cwd, binaries);
  });
});

describe('a missing binary', () => {
  it('everything but qsc, hkds and skdp works, and so does the command', async () => {
    const cwd = await installedProject();
    const folder = join(cwd, PACKAGE, binaries[0], '..');
    renameSync(folder, join(folder, '../aix-ppc64'));
    await assertFallsBack(cwd, /No native build/);
    await assertWorks(cwd, []);
    for (const name of ['qsc', 'hkds', 'skdp'])
      assertExplained(await load(cwd, [`sha3-native/${name}`]), /native only[^]*No native build/);
    const command = (argument) =>
      run([process.execPath, `${PACKAGE}/dist/cli.js`, argument], { cwd });
    assert.deepEqual(await command('sample.bin'), {
      status: 0,
      stdout: `${EXPECTED.sha3}  sample.bin\n`,
      stderr: '',
    });
    assert.match((await command('--version')).stdout, /\bwasm\b/);
  });

  it('`import` rejects where the fallback is forbidden, or cannot run', async () => {
    const cwd = await installedProject();
    rmSync(join(cwd, PACKAGE, 'prebuilds'), { recursive: true });
    const script = `import('sha3-native').catch(({ name, code, message }) =>
      console.log(JSON.stringify({ name, code, message })))`;
    assertExplained(
      await runApp([process.execPath, '-e', script], { cwd, env: NATIVE }),
      /No native build/,
    );
    const { stdout } = await run([process.execPath, '--jitless', '-e', script], { cwd });
    assertExplained(JSON.parse(stdout), /WebAssembly is switched off[^]*No native build/);
  });

  it('the core does without the second binary, and without node-gyp-build', async () => {
    const cwd = await installedProject();
    rmSync(join(cwd, PACKAGE, binaries[1]));
    rmSync(join(cwd, 'node_modules/node-gyp-build'), { recursive: true });
    assertExplained(await load(cwd, ['sha3-native/qsc']), /No native build.*sha3_qsc/);
    assertNative((await load(cwd, ['sha3-native'])).backend);
  });
});

describe("the binary is the one for the runtime's own C library", () => {
  it('musl, on a system that has glibc', async () => {
    const cwd = await installedProject();
    const musl = filesOf({ ...HOST, libc: 'musl' }).binaries.map((to) => join(cwd, PACKAGE, to));
    for (const path of musl) rmSync(path, { force: true });
    // The only sign is the loader that the runtime's executable names.
    writeFileSync(join(cwd, 'musl-node'), '\x7fELF\0/lib/ld-musl-x86_64.so.1\0');
    const args = ['sha3-native/qsc', join(cwd, 'musl-node')];
    assertExplained(await load(cwd, args), /No native build.*sha3\.musl\.node/, 'musl');
    for (const [i, path] of musl.entries()) renameSync(join(cwd, PACKAGE, binaries[i]), path);
    assert.deepEqual(await load(cwd, args), {});
  });

  it('glibc, on Alpine', async () => {
    const cwd = await installedProject();
    const musl = join(cwd, PACKAGE, filesOf({ ...HOST, libc: 'musl' }).binaries[0]);
    cpSync(join(cwd, PACKAGE, binaries[0]), musl);
    writeFileSync(
      join(cwd, 'alpine.cjs'),
      `const fs = require('node:fs'), { existsSync } = fs;
      fs.existsSync = (path) => path === '/etc/alpine-release' || existsSync(path);`,
    );
    await assertWorks(cwd, binaries, { node: [process.execPath, '-r', './alpine.cjs'] });
  });
});
