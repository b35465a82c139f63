// What a bundle must not load when it looks for prebuilds/ beside itself.
import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, it } from 'node:test';
import { buildSync } from 'esbuild';
import { filesOf, HOST } from '../../../scripts/prebuilds/targets.mjs';
import { assertNative, ENTRIES, projectToBundle, runBundle } from '../support/bundles.mjs';
import { newProject, PACKAGE } from '../support/project.mjs';
import { once } from '../support/run.mjs';

const [BINARY] = filesOf(HOST).binaries;

const built = once(async () => {
  const cwd = await projectToBundle();
  const options = { absWorkingDir: cwd, bundle: true, platform: 'node', outfile: 'app.js' };
  buildSync({ ...options, entryPoints: [ENTRIES.require] });
  return { bundle: join(cwd, 'app.js'), binary: readFileSync(join(cwd, PACKAGE, BINARY)) };
});

/** A project with the bundle as out/app.js, and the binary, or what `change` makes of it, at `path`. */
async function deployed(path, change = (bytes) => bytes) {
  const [cwd, { bundle, binary }] = [newProject('beside'), await built()];
  cpSync(bundle, join(cwd, 'out/app.js'));
  mkdirSync(dirname(join(cwd, path)), { recursive: true });
  writeFileSync(join(cwd, path), change(Buffer.from(binary)));
  return cwd;
}

const start = (cwd, ...args) => runBundle([process.execPath, ...args], { cwd });

describe('the search beside a bundle', () => {
  it('never looks in the working directory, even for a script that has no file', async () => {
    const cwd = await deployed(BINARY);
    assert.equal((await start(cwd, 'out/app.js')).name, 'wasm');
    const script = "eval(require('node:fs').readFileSync('out/app.js', 'utf8'))";
    assert.equal((await start(cwd, '-e', script)).name, 'wasm');
    const stdin = ['sh', '-c', 'exec "$0" - < out/app.js', process.execPath];
    assert.equal((await runBundle(stdin, { cwd })).name, 'wasm');
  });

  it('tries one name', async () => {
    for (const path of ['build/Release/sha3.node', join(dirname(BINARY), 'sha3.napi.node')])
      assert.equal((await start(await deployed(join('out', path)), 'out/app.js')).name, 'wasm');
  });

  it("does not so much as load another version's binary", async () => {
    const cwd = await deployed(join('out', BINARY), (bytes) => {
      const { index } = /sha3 \d+\0/.exec(bytes.toString('latin1'));
      return bytes.fill('0', index + 5, index + 6);
    });
    writeFileSync(join(cwd, 'watch.cjs'), 'process.dlopen = () => process.exit(9);');
    const { name, reason } = await start(cwd, '-r', './watch.cjs', 'out/app.js');
    assert.equal(name, 'wasm');
    assert.match(reason, /another package or version\n.*copy this version's/);
  });

  it("works under a program's own stack trace settings, and leaves them as they were", async () => {
    const cwd = await deployed(join('out', BINARY));
    const script = `const prepare = (Error.prepareStackTrace = () => 'mine');
      Error.stackTraceLimit = 0;
      require('./out/app.js');
      assert.deepEqual([Error.prepareStackTrace, Error.stackTraceLimit], [prepare, 0]);`;
    assertNative(await start(cwd, '-e', script));
  });
});
