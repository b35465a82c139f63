import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import * as api from 'sha3-native';
import { expect, test } from 'vitest';
import { hex } from '../support/bytes.mjs';
import { references } from '../support/references.mjs';

const require = createRequire(import.meta.url);
const load = `const api = require(${JSON.stringify(require.resolve('sha3-native'))});`;

function inNode(script, backend = '') {
  return spawnSync(process.execPath, ['-e', script], {
    env: { ...process.env, SHA3_NATIVE_BACKEND: backend },
    encoding: 'utf8',
  });
}

test('import and require give the same objects', () => {
  const { default: whole, ...named } = api;
  expect(whole).toBe(require('sha3-native'));
  expect(named).toEqual({ ...whole });
});

test('loading is silent, and leaves workers, the network and the other entry points alone', () => {
  const { stdout, stderr } = inNode(`const before = new Set(process.moduleLoadList); ${load}
    new api.KMAC('kmac128', 32, 'key').update(api.sha3_256('a')).digest();
    const loaded = [...process.moduleLoadList.filter((name) => !before.has(name)), ...Object.keys(require.cache).map((path) => path.split(/[\\\\/]/).pop())];
    console.log(JSON.stringify(loaded));`);
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toContain('index.js');
  expect(
    JSON.parse(stdout).filter((name) => /worker|crypto|http|net$|qsc|hkds|skdp|asn1/.test(name)),
  ).toEqual([]);
});

test('SHA3_NATIVE_BACKEND picks a back end, or is an error', () => {
  const LANES = {
    portable: 1,
    wasm: 2,
    neon: 2,
    'neon-sha3': 2,
    'neon-sha3-only': 2,
    'neon-scalar': 3,
    'neon-sha3-scalar': 3,
    avx2: 4,
    avx512: 8,
  };
  const { available } = api.backend;
  const backendWith = (name) =>
    JSON.parse(inNode(`${load} console.log(JSON.stringify(api.backend))`, name).stdout);
  expect(available).toContain('portable');
  expect(available.at(-1)).toBe('wasm');
  expect(backendWith('').name).toBe(available[0]);
  expect(backendWith('native').name).toBe(available[0]);
  for (const name of available)
    expect(backendWith(name)).toEqual({ name, lanes: LANES[name], available });
  for (const name of ['mmx', process.arch === 'x64' ? 'neon' : 'avx2']) {
    expect(
      inNode(`try { ${load} } catch (error) { console.log(error.code, error.message) }`, name)
        .stdout,
    ).toMatch(new RegExp(`^ERR_SHA3_BACKEND .*"${name}".*portable`));
  }
});

// A kernel that failed its self-test would otherwise drop out of the test run unnoticed.
test.runIf(process.platform === 'linux' && process.arch === 'x64')(
  'every back end that the processor supports is offered',
  () => {
    const flags = readFileSync('/proc/cpuinfo', 'utf8').split(/\s+/);
    const needs = {
      avx512: ['avx512f', 'avx512vl'],
      avx2: ['avx2', 'bmi1', 'bmi2'],
      portable: [],
      wasm: [],
    };
    expect(api.backend.available).toEqual(
      Object.keys(needs).filter((name) => needs[name].every((flag) => flags.includes(flag))),
    );
  },
);

test('workers load it together, each with its own back end and scratch memory', async () => {
  const { available } = api.backend;
  const script = `${load} const { parentPort, workerData } = require('node:worker_threads');
    let chain = workerData;
    for (let i = 0; i < 2000; i++) chain = api.hashMany('sha3-256', [api.sha3_256(chain), '']).subarray(0, 32);
    api.hashAsync('sha3-256', Buffer.alloc(1 << 20, chain), 'hex').then((digest) => parentPort.postMessage([api.backend.name, digest]));`;
  await Promise.all(
    Array.from({ length: 6 }, async (_, i) => {
      const name = available[i % available.length];
      const message = once(
        new Worker(script, {
          eval: true,
          workerData: `seed ${i}`,
          env: { ...process.env, SHA3_NATIVE_BACKEND: name },
        }),
        'message',
      );
      let chain = `seed ${i}`;
      for (let step = 0; step < 4000; step++) chain = references['sha3-256'](chain);
      expect(await message).toEqual([
        [name, hex(references['sha3-256'](Buffer.alloc(1 << 20, chain)))],
      ]);
    }),
  );
});
