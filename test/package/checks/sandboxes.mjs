// Node with something taken away, and what a developer's own tools see of the package.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { buildSync } from 'esbuild';
import { assertNative, ENTRIES, projectToBundle, runBundle } from '../support/bundles.mjs';
import { ENTRY_POINTS, EXPECTED, installedProject, PACKAGE, runApp } from '../support/project.mjs';
import { attempt, run } from '../support/run.mjs';

const node = process.execPath;

describe('a restricted Node', () => {
  const permission = process.allowedNodeEnvironmentFlags.has('--permission')
    ? '--permission'
    : '--experimental-permission';

  async function start(flags) {
    const cwd = await projectToBundle();
    return runBundle([node, '--no-warnings', ...flags(cwd), ENTRIES.require], { cwd });
  }

  it('uses the addon under the permission model, where that allows it', async () => {
    assertNative(await start((cwd) => [permission, '--allow-addons', `--allow-fs-read=${cwd}`]));
  });

  it('falls back where addons are forbidden', async () => {
    for (const flags of [(cwd) => [permission, `--allow-fs-read=${cwd}`], () => ['--no-addons']]) {
      const { name, reason } = await start(flags);
      assert.equal(name, 'wasm');
      assert.match(reason, /addons is disabled.*\n.*--allow-addons/);
    }
  });

  it('uses the addon under --jitless', async () => {
    const command = [node, '--jitless', 'load.cjs', 'sha3-native'];
    const { backend } = JSON.parse((await run(command, { cwd: await installedProject() })).stdout);
    assertNative(backend);
    assert.ok(!backend.available.includes('wasm'));
  });

  it('names the flag that WebAssembly needs under ulimit -v', async () => {
    const options = { cwd: await installedProject(), env: { SHA3_NATIVE_BACKEND: 'wasm' } };
    const limited = ['sh', '-c', 'ulimit -v 2097152 && exec "$@"', 'sh', node];
    const load = (...flags) => runApp([...limited, ...flags, 'load.cjs', 'sha3-native'], options);
    const { code, message } = await load();
    assert.equal(code, 'ERR_SHA3_LOAD_FAILED');
    const [flag] = /--[\w-]+/.exec(message);
    assert.equal((await load(flag)).empty, EXPECTED.prefixes[0]);
  });

  for (const SHA3_NATIVE_BACKEND of ['native', 'wasm']) {
    it(`needs no global Buffer or SharedArrayBuffer, on ${SHA3_NATIVE_BACKEND}`, async () => {
      const cwd = await projectToBundle();
      const script = `delete globalThis.Buffer;
        delete globalThis.SharedArrayBuffer;
        require('./${ENTRIES.require}');
        const { throws } = require('node:assert');
        throws(() => require('sha3-native').sha3_256(5), { code: 'ERR_INVALID_ARG_TYPE' });`;
      await runBundle([node, '-e', script], { cwd, env: { SHA3_NATIVE_BACKEND } });
    });
  }
});

describe('an edge host that forbids compiling WebAssembly', () => {
  it('is told that it is not supported', async () => {
    const script = `const options = { codeGeneration: { wasm: false } };
      const context = vm.createContext({ EdgeRuntime: 'edge-runtime', exports: {} }, options);
      vm.runInContext(fs.readFileSync('${PACKAGE}/dist/web.js', 'utf8'), context);`;
    const { stderr } = await attempt([node, '-e', script], { cwd: await installedProject() });
    assert.match(stderr, /^Sha3Error.*: sha3-native cannot run: this edge host .* not supported/m);
  });
});

describe('a startup snapshot', () => {
  const SNAPSHOT = [node, '--no-warnings', '--snapshot-blob', 'app.blob'];

  /** Node builds a snapshot from one file. The binaries lie beside it. */
  async function buildSnapshot(contents) {
    const cwd = await projectToBundle();
    const outfile = join(cwd, 'dist/app.cjs');
    buildSync({ stdin: { contents, resolveDir: cwd }, bundle: true, platform: 'node', outfile });
    renameSync(join(cwd, PACKAGE, 'prebuilds'), join(cwd, 'dist/prebuilds'));
    return { cwd, ...(await attempt([...SNAPSHOT, '--build-snapshot', outfile], { cwd })) };
  }

  it('refuses a top-level import, and says where it belongs', async () => {
    const { status, stderr } = await buildSnapshot(`require('./${ENTRIES.require}');`);
    assert.equal(status, 1);
    assert.match(stderr, /Sha3Error: .*startup snapshot.*setDeserializeMainFunction/);
  });

  it('runs on the addon when it is loaded there', async () => {
    const { cwd, status, stderr } = await buildSnapshot(
      `require('node:v8').startupSnapshot.setDeserializeMainFunction(() => require('./${ENTRIES.require}'));`,
    );
    assert.equal(status, 0, stderr);
    assertNative(await runBundle(SNAPSHOT, { cwd }));
  });
});

describe("a developer's view", () => {
  it('`import` and `require` give the same exports', async () => {
    const script = `for (const id of ${JSON.stringify(ENTRY_POINTS)}) {
      const required = require(id);
      import(id).then((imported) => {
        assert.notEqual(Object.keys(required).length, 0);
        for (const name in required) assert.equal(imported[name], required[name], id + ' ' + name);
      });
    }`;
    await run([node, '-e', script], { cwd: await installedProject() });
  });

  it('a stack trace names the line of lib/ that made the error', async () => {
    const cwd = await installedProject();
    const command = [node, '--enable-source-maps', '-e', "require('sha3-native').sha3_256(5)"];
    const { stderr } = await attempt(command, { cwd });
    const [, path, line] = /at .*\((.*\.ts):(\d+):\d+\)/.exec(stderr);
    assert.ok(path.startsWith(join(cwd, PACKAGE, 'lib')) && existsSync(path), path);
    assert.match(readFileSync(path, 'utf8').split('\n')[line - 1], /Error/);
  });
});
