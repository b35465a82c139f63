// Jest and Vitest, whose sandboxes must get the Node entry point even where they act as a browser.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { EXPECTED, installedProject } from '../support/project.mjs';
import { run } from '../support/run.mjs';
import { tool } from '../support/tools.mjs';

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

const MOCKED = `jest.mock('fs');
test('loads', () => {
  expect(require('sha3-native').sha3_256('', 'hex')).toBe('${EXPECTED.prefixes[0]}');
});`;

async function jest(cwd, config, { flags = [], env } = {}) {
  const all = JSON.stringify({ cacheDirectory: 'jest-cache', transform: {}, ...config });
  const args = [await tool('jest'), '--json', '--runInBand', '--config', all];
  const { stdout } = await run([process.execPath, ...flags, ...args], { cwd, env });
  return JSON.parse(stdout).numPassedTests;
}

describe('Jest', () => {
  for (const [extension, flags] of [
    ['cjs', []],
    ['mjs', ['--experimental-vm-modules']],
  ]) {
    it(`runs a .${extension} test in its sandbox`, async () => {
      const testMatch = [`**/sandbox.jest.${extension}`];
      assert.equal(await jest(await installedProject(), { testMatch }, { flags }), 1);
    });
  }
});

for (const SHA3_NATIVE_BACKEND of ['native', 'wasm']) {
  for (const environment of ['node', 'jsdom']) {
    describe(`the ${environment} environment, on ${SHA3_NATIVE_BACKEND}`, () => {
      const [env, hasDom] = [{ SHA3_NATIVE_BACKEND }, environment === 'jsdom'];

      it('in Jest, also with fs mocked', async () => {
        const cwd = await installedProject();
        writeFileSync(
          join(cwd, 'a.test.js'),
          `const sha3 = require('sha3-native');${body('jest', hasDom)}`,
        );
        writeFileSync(join(cwd, 'mocked.test.js'), MOCKED);
        const testEnvironment = hasDom ? await tool('jestJsdom') : 'node';
        assert.equal(await jest(cwd, { testEnvironment }, { env }), 4);
      });

      it('in Vitest', async () => {
        const cwd = await installedProject();
        writeFileSync(
          join(cwd, 'a.test.mjs'),
          `import * as sha3 from 'sha3-native';${body('vi', hasDom)}`,
        );
        for (const pool of ['forks', 'vmThreads']) {
          const args = ['run', '--globals', '--environment', environment, '--pool', pool];
          const { stdout } = await run([process.execPath, await tool('vitest'), ...args], {
            cwd,
            env: { ...env, NO_COLOR: '1' },
          });
          assert.match(stdout, /Tests +3 passed/);
        }
      });
    });
  }
}
