// package.json's `exports`, read by a resolver that stops at the first condition that matches.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { NODE_ENTRIES, WEB_ENTRIES } from '../../../scripts/entry-points.mjs';
import { MANIFEST, tarball } from '../support/project.mjs';

function resolve(target, conditions) {
  if (typeof target !== 'object') return target;
  const first = Object.keys(target).find((key) => key === 'default' || conditions.includes(key));
  return resolve(target[first], conditions);
}

const subsets = ([first, ...rest]) =>
  first === undefined ? [[]] : subsets(rest).flatMap((subset) => [subset, [first, ...subset]]);

const OTHERS = subsets(['node', 'browser', 'module', 'module-sync', 'workerd', 'react-native']);
const subpathOf = (name) => (name === 'index' ? '.' : `./${name}`);

describe('the exports map', () => {
  it('names every entry point that is built', () => {
    const built = [...Object.keys(NODE_ENTRIES), 'web', 'package.json'].map(subpathOf);
    assert.deepEqual(Object.keys(MANIFEST.exports).sort(), built.sort());
  });

  it('gives a packed file, with declarations beside it, under any conditions', async () => {
    const files = new Set((await tarball()).files.map((path) => `./${path}`));
    for (const [subpath, target] of Object.entries(MANIFEST.exports)) {
      for (const conditions of OTHERS.flatMap((set) => [
        [...set, 'import'],
        [...set, 'require'],
      ])) {
        const path = resolve(target, conditions);
        const types = path?.replace(/\.(m?)js$/, '.d.$1ts');
        assert.ok(files.has(path) && files.has(types), `${subpath} under ${conditions}: ${path}`);
      }
    }
  });

  it('starts a tracer that sets `module` from the file that Node imports', () => {
    for (const target of Object.values(MANIFEST.exports)) {
      const imported = resolve(target, ['node', 'import', 'module-sync']);
      assert.equal(resolve(target, ['node', 'import', 'module']), imported);
    }
  });

  it("has the `browser` field turn each of Node's files to the web's", () => {
    for (const name of Object.keys(WEB_ENTRIES)) {
      const target = MANIFEST.exports[subpathOf(name)];
      const forWeb = resolve(target, ['browser', 'module']);
      for (const style of ['import', 'require'])
        assert.equal(MANIFEST.browser[resolve(target, ['node', style])], forWeb);
    }
  });
});
