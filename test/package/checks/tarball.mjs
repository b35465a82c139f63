import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, it } from 'node:test';
import { ROOT } from '../../../scripts/prebuilds/sources.mjs';
import { filesOf, HOST } from '../../../scripts/prebuilds/targets.mjs';
import { installedProject, MANIFEST, PACKAGE, tarball } from '../support/project.mjs';
import { run } from '../support/run.mjs';

const bin = (name) => join(ROOT, 'node_modules/.bin', name);

/** The paths that a page's links and images lead to, from the package's root. */
function relativeLinks(text, page) {
  const prose = text.replace(/^```.*?^```/gms, '');
  return [...prose.matchAll(/(?:\]\(|^\[.+\]: |\b(?:src|srcset|href)=")([^\s)"#]+)/gm)]
    .filter(([, path]) => !/^[a-z]+:/.test(path))
    .map(([, path]) => ({ page, target: join(dirname(page), decodeURI(path)) }));
}

describe('the tarball', () => {
  it("holds the host's binaries, the sources, the manual and the notices", async () => {
    const { files } = await tarball();
    const sources = [
      'dist/binding.gyp',
      'scripts/build-addon.mjs',
      'deps/xkcp/staged/KeccakP-1600-opt64.c',
    ];
    for (const path of [
      ...filesOf(HOST).binaries,
      ...sources,
      'docs/api.md',
      'SECURITY.md',
      'LICENSE',
      'NOTICE',
    ]) {
      assert.ok(files.includes(path), `${path} is missing`);
    }
  });

  it('is under 4 MB, with no tests, vectors or local build', async (t) => {
    const { files, size } = await tarball();
    t.diagnostic(`${size} bytes, ${files.length} files`);
    assert.ok(size < 4_000_000);
    const unwanted = /(^|\/)(tests?|vectors|fixtures|bench|build)\/|\.test\.|\.tgz$/;
    assert.deepEqual(
      files.filter((path) => unwanted.test(path)),
      [],
    );
  });

  it('has no install script, and nothing from which a tool would infer one', async () => {
    assert.ok(!(await tarball()).files.some((path) => /^[^/]*\.gyp$/.test(path)));
    // npm looks for binding.gyp in the folder that it publishes from, not in the tarball.
    assert.equal(MANIFEST.gypfile, false);
    for (const name of ['preinstall', 'install', 'postinstall', 'prepare'])
      assert.ok(!(name in MANIFEST.scripts), name);
  });

  it('brings in nothing but node-gyp-build', async () => {
    const names = readdirSync(join(await installedProject(), 'node_modules'));
    const expected = /^(\..*|node-gyp-build|sha3-native)$/;
    assert.deepEqual(
      names.filter((name) => !expected.test(name)),
      [],
    );
  });

  it('passes publint', async () => {
    await run([bin('publint'), 'run', '--strict', (await tarball()).path]);
  });

  it('passes attw', async () => {
    await run([bin('attw'), '--no-definitely-typed', (await tarball()).path]);
  });

  it('holds everything that its pages link to', async () => {
    const { files } = await tarball();
    const folder = join(await installedProject(), PACKAGE);
    const links = files
      .filter((path) => path.endsWith('.md'))
      .flatMap((page) => relativeLinks(readFileSync(join(folder, page), 'utf8'), page));
    assert.ok(links.length > 50);
    assert.deepEqual(
      links.filter(({ target }) => !existsSync(join(folder, target))),
      [],
    );
  });
});
