import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { hex } from '../support/bytes.mjs';
import { references } from '../support/references.mjs';

const LIBRARY = JSON.stringify(createRequire(import.meta.url).resolve('sha3-native'));
const DIGEST = hex(references['sha3-256'](readFileSync(import.meta.filename)));

function runUnderLimit(limit, script, env) {
  const command = [process.execPath, '-e', script, import.meta.filename];
  const { stdout, stderr } = spawnSync(
    'sh',
    ['-c', `ulimit -n ${limit} && exec "$@"`, 'sh', ...command],
    {
      encoding: 'utf8',
      env: { ...process.env, ...env },
      timeout: 590_000,
    },
  );
  expect(stderr).toBe('');
  return JSON.parse(stdout);
}

test.skipIf(process.platform === 'win32')(
  '100,000 paths and 2,000 calls at once fit in 100 descriptors',
  () => {
    const script = `const { hashFile, hashFiles } = require(${LIBRARY});
    (async () => {
      const path = process.argv[1];
      const counts = {};
      const note = (outcome) => (counts[outcome] = (counts[outcome] ?? 0) + 1);
      for await (const { digest, error } of hashFiles('sha3-256', Array(100000).fill(path), 'hex')) note(digest ?? error.code);
      await Promise.all(Array.from({ length: 2000 }, () => hashFile('sha3-256', path, 'hex').then(note)));
      console.log(JSON.stringify(counts));
    })();`;
    expect(runUnderLimit(100, script)).toEqual({ [DIGEST]: 102_000 });
  },
  600_000,
);

/** Runs `body` where every descriptor but `spare` is taken, and gives how often each outcome came. */
function outcomesWith(spare, backend, body) {
  const script = `const { hashFile, hashFiles } = require(${LIBRARY});
    const fs = require('node:fs');
    const path = process.argv[1];
    const counts = {};
    const note = (outcome) => (counts[outcome] = (counts[outcome] ?? 0) + 1);
    const one = (options) => hashFile('sha3-256', path, { encoding: 'hex', ...options }).then(note, (error) => note(error.code));
    const times = (length, call) => Promise.all(Array.from({ length }, call));
    hashFile('sha3-256', path).then(async () => {
      const taken = [];
      try {
        for (;;) taken.push(fs.openSync(path));
      } catch {}
      for (const descriptor of taken.slice(0, ${spare})) fs.closeSync(descriptor);
      ${body}
      fs.writeSync(1, JSON.stringify(counts));
    });`;
  return runUnderLimit(24, script, { SHA3_NATIVE_BACKEND: backend });
}

describe.skipIf(process.platform === 'win32').each(['native', 'wasm'])(
  'short of descriptors, on %s',
  (backend) => {
    test('calls take turns with the last one', () => {
      const body = `await times(200, () => one());
        for await (const { digest, error } of hashFiles('sha3-256', Array(100).fill(path), 'hex')) note(digest ?? error.code);`;
      expect(outcomesWith(1, backend, body)).toEqual({ [DIGEST]: 300 });
    });

    test('a call that is aborted or fails passes its turn on', () => {
      const body = `const controller = new AbortController();
        await Promise.all([
          one().then(() => controller.abort()),
          times(10, () => hashFile('sha3-256', path, { signal: controller.signal }).catch(() => {})),
          times(10, () => hashFile('sha3-256', path + '.missing').catch((error) => note(error.code))),
          times(40, () => one()),
        ]);`;
      expect(outcomesWith(1, backend, body)).toEqual({ [DIGEST]: 41, ENOENT: 10 });
    });

    test('calls fail if none is ours to wait for', () => {
      expect(outcomesWith(0, backend, 'await times(200, () => one());')).toEqual({ EMFILE: 200 });
    });
  },
);
