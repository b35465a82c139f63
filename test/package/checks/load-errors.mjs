import assert from 'node:assert/strict';
import { cpSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describe, it } from 'node:test';
import { ROOT } from '../../../scripts/prebuilds/sources.mjs';
import { filesOf, HOST } from '../../../scripts/prebuilds/targets.mjs';
import { installedProject, PACKAGE, runApp } from '../support/project.mjs';

const { binaries } = filesOf(HOST);
const load = (cwd, args, env) => runApp([process.execPath, 'load.cjs', ...args], { cwd, env });

function assertExplained({ name, code, message }, reason, libc = HOST.libc) {
  assert.deepEqual([name, code], ['Sha3Error', 'ERR_SHA3_LOAD_FAILED']);
  assert.ok(message.includes(`${HOST.platform}-${HOST.arch} (${libc})`), message);
  assert.match(message, /npm rebuild sha3-native/);
  assert.match(message, reason);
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
  ['refused by the system', (bytes) => bytes.fill(9, 6, 7), /ELF/],
  ...(HOST.arch === 'x64' ? [["another package's", otherAddon, /another package/]] : []),
];

describe('one clear error, and nothing on the console', () => {
  for (const [i, entryPoint] of ['sha3-native', 'sha3-native/qsc'].entries()) {
    for (const [title, damage, reason] of DAMAGE) {
      it(`when ${basename(binaries[i])} is ${title}`, async () => {
        const cwd = await installedProject();
        const path = join(cwd, PACKAGE, binaries[i]);
        writeFileSync(path, damage(readFileSync(path)));
        assertExplained(await load(cwd, [entryPoint]), reason);
      });
    }
  }

  it('when there is no binary for the platform', async () => {
    const cwd = await installedProject();
    const folder = join(cwd, PACKAGE, binaries[0], '..');
    renameSync(folder, join(folder, '../aix-ppc64'));
    assertExplained(await load(cwd, ['sha3-native']), /No native build/);
  });

  it('when `import` finds no binary', async () => {
    const cwd = await installedProject();
    rmSync(join(cwd, PACKAGE, 'prebuilds'), { recursive: true });
    const script = `import('sha3-native').catch(({ name, code, message }) =>
      console.log(JSON.stringify({ name, code, message })))`;
    assertExplained(await runApp([process.execPath, '-e', script], { cwd }), /No native build/);
  });

  it('when the second binary is missing, which the core does without', async () => {
    const cwd = await installedProject();
    rmSync(join(cwd, PACKAGE, binaries[1]));
    assertExplained(await load(cwd, ['sha3-native/qsc']), /ENOENT.*sha3_qsc/);
    assert.deepEqual(await load(cwd, ['sha3-native']), {});
  });

  it("when Node is linked with musl and only glibc's binary is there", async () => {
    const cwd = await installedProject();
    const musl = filesOf({ ...HOST, libc: 'musl' }).binaries.map((to) => join(cwd, PACKAGE, to));
    for (const path of musl) rmSync(path, { force: true });
    assertExplained(await load(cwd, ['sha3-native'], { LIBC: 'musl' }), /libc=musl/, 'musl');

    // Outside Alpine the only sign is the loader that Node's executable names.
    writeFileSync(join(cwd, 'musl-node'), '\x7fELF\0/lib/ld-musl-x86_64.so.1\0');
    const args = ['sha3-native/qsc', join(cwd, 'musl-node')];
    assertExplained(await load(cwd, args), /ENOENT.*sha3\.musl\.node/, 'musl');
    for (const [i, path] of musl.entries()) cpSync(join(cwd, PACKAGE, binaries[i]), path);
    assert.deepEqual(await load(cwd, args), {});
  });
});
