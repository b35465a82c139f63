// Jest and Vitest, whose sandboxes must get the Node entry point even where they act as a browser.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { ENTRY_POINTS, EXPECTED, installedProject } from './project.mjs';
import { run } from './run.mjs';
import { tool } from './tools.mjs';

const body = (runner, hasDom) => `
test('has the Node entry point, on the back end that was asked for', () => {
  expect(typeof document).toBe('${hasDom ? 'object' : 'undefined'}');
  expect(sha3.backend.name === 'wasm').toBe(process.env.SHA3_NATIVE_BACKEND === 'wasm');
  expect(sha3.sha3_256(new Uint8Array(0)).toString('hex')).toBe('${EXPECTED.prefixes[0]}');
});
test('hashes a file under fake timers', async () => {
  ${runner}.useFakeTimers();
  expect(await sha3.hashFile('sha3-256', 'sample.bin', 'hex')).toBe('${EXPECTED.sha3}');
  ${runner}.useRealTimers();
}, 30_000);
test("hashes the environment's Blob, or says why it cannot", async () => {
  const blob = new Blob([new Uint8Array(require('node:fs').readFileSync('sample.bin'))]);
  const digest = sha3.hashAsync('sha3-256', blob, 'hex');
  if (blob.arrayBuffer) expect(await digest).toBe('${EXPECTED.sha3}');
  else await expect(digest).rejects.toThrow(/no arrayBuffer.*jsdom/);
}, 30_000);`;

const everyEntryPoint = (load) => `
test('loads every entry point', async () => {
  for (const id of ${JSON.stringify(ENTRY_POINTS.filter((id) => !id.endsWith('/register')))})
    if (process.env.SHA3_NATIVE_BACKEND !== 'wasm' || !/qsc|hkds|skdp/.test(id)) await ${load}(id);
  const { sha3_256 } = await ${load}('sha3-native/noble');
  const digest = Buffer.from(sha3_256(new Uint8Array(0))).toString('hex');
  expect(digest).toBe('${EXPECTED.prefixes[0]}');
}, 30_000);`;

const MOCKED = `jest.mock('fs');
test('loads', () => {
  expect(require('sha3-native').sha3_256('', 'hex')).toBe('${EXPECTED.prefixes[0]}');
});`;

const SETTINGS = ['native', 'wasm'].flatMap((SHA3_NATIVE_BACKEND) =>
  ['node', 'jsdom'].map((environment) => ({
    title: `the ${environment} environment, on ${SHA3_NATIVE_BACKEND}`,
    environment,
    hasDom: environment === 'jsdom',
    env: { SHA3_NATIVE_BACKEND },
  })),
);

/** `name` is one of tools.mjs. */
export function checkJest(name) {
  async function jest(cwd, config, { hasDom, flags = [], env } = {}) {
    const testEnvironment = hasDom ? await tool(`${name}Jsdom`) : 'node';
    const all = { cacheDirectory: 'jest-cache', transform: {}, testEnvironment, ...config };
    const args = [await tool(name), '--json', '--runInBand', '--config', JSON.stringify(all)];
    const { stdout } = await run([process.execPath, ...flags, ...args], { cwd, env });
    return JSON.parse(stdout).numPassedTests;
  }

  describe(name, () => {
    it('makes every kind of call in its sandbox', async () => {
      assert.equal(await jest(await installedProject(), { testMatch: ['**/*.jest.cjs'] }), 1);
    });

    for (const hasDom of [false, true]) {
      it(`runs an ES module${hasDom ? ' under jsdom' : ''}`, async () => {
        const options = { hasDom, flags: ['--experimental-vm-modules'] };
        const config = { testMatch: ['**/*.jest.mjs'] };
        assert.equal(await jest(await installedProject(), config, options), 1);
      });
    }

    for (const { title, hasDom, env } of SETTINGS) {
      it(`${title}, also with fs mocked`, async () => {
        const cwd = await installedProject();
        const tests = body('jest', hasDom) + everyEntryPoint('require');
        writeFileSync(join(cwd, 'a.test.js'), `const sha3 = require('sha3-native');${tests}`);
        writeFileSync(join(cwd, 'mocked.test.js'), MOCKED);
        assert.equal(await jest(cwd, {}, { hasDom, env }), 5);
      });
    }
  });
}

export function checkVitest(name) {
  describe(name, () => {
    for (const { title, environment, hasDom, env } of SETTINGS) {
      it(title, async () => {
        const cwd = await installedProject();
        const tests = body('vi', hasDom) + everyEntryPoint('import');
        writeFileSync(join(cwd, 'a.test.mjs'), `import * as sha3 from 'sha3-native';${tests}`);
        for (const pool of ['forks', 'vmThreads']) {
          const args = ['run', '--globals', '--environment', environment, '--pool', pool];
          const { stdout } = await run([process.execPath, await tool(name), ...args], {
            cwd,
            env: { ...env, NO_COLOR: '1' },
          });
          assert.match(stdout, /Tests +4 passed/);
        }
      });
    }
  });
}
