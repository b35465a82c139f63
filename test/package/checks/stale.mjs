import assert from 'node:assert/strict';
import { appendFileSync, cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { copySources, ROOT } from '../../../scripts/prebuilds/sources.mjs';
import { filesOf, HOST, nameOf, RELEASED } from '../../../scripts/prebuilds/targets.mjs';
import { MANIFEST, tarball } from '../support/project.mjs';
import { attempt, newFolder, writeJson } from '../support/run.mjs';

const { binaries, stamp } = filesOf(HOST);

/** Packs a changed copy of the checkout. It lacks prebuildify, so an attempt to rebuild fails. */
async function packAfter(change, command = ['pack']) {
  await tarball();
  const cwd = newFolder('stale');
  copySources(cwd);
  for (const path of ['scripts', stamp, ...binaries]) {
    cpSync(join(ROOT, path), join(cwd, path), { recursive: true });
  }
  const { name, version, files, scripts } = MANIFEST;
  writeJson(join(cwd, 'package.json'), {
    name,
    version,
    files,
    // The copy has no lib/ to build.
    scripts: { ...scripts, postprepare: 'exit 0' },
  });
  change((path) => join(cwd, path));
  return attempt(['npm', ...command, '--dry-run'], { cwd });
}

const REBUILDS = /prebuildify/;

describe('npm pack', () => {
  it("needs only the host's prebuild, and keeps one that is up to date", async () => {
    const { status, stderr } = await packAfter(() => {});
    assert.equal(status, 0, stderr);
  });

  for (const [title, change, outcome] of [
    ['a source changed', (at) => appendFileSync(at('native/platform.h'), '\n'), REBUILDS],
    ['a flag changed', (at) => appendFileSync(at('binding.gyp'), '\n'), REBUILDS],
    ['a binary changed', (at) => appendFileSync(at(binaries[1]), '\0'), REBUILDS],
    ['a binary is gone', (at) => rmSync(at(binaries[1])), REBUILDS],
    [
      'a binary of unknown origin appeared',
      (at) => cpSync(at(binaries[0]), at('prebuilds/aix-ppc64/sha3.node')),
      /No stamp vouches.*\nprebuilds\/aix-ppc64\/sha3\.node/,
    ],
  ]) {
    it(`does not go on with what is there after ${title}`, async () => {
      const { status, stderr } = await packAfter(change);
      assert.notEqual(status, 0);
      assert.match(stderr, outcome);
    });
  }
});

describe('npm publish', () => {
  it('refuses while any platform is missing', async () => {
    const { status, stdout } = await packAfter(() => {}, ['publish', '--offline']);
    assert.notEqual(status, 0);
    const others = RELEASED.map(nameOf).filter((name) => name !== nameOf(HOST));
    assert.deepEqual(stdout.match(/^\S+(?=: missing$)/gm), others);
  });
});
