// hashFiles on many small files, which the addon reads together.
import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { hashFiles } from 'sha3-native';
import { expect, test } from 'vitest';
import { collect, hex, noise, temporaryDirectory } from '../support/bytes.mjs';
import { references } from '../support/references.mjs';

const directory = temporaryDirectory();
const data = noise(2 ** 18 + 700);
// The run of long ones fills the read buffer in the middle of a group.
const sizeAt = (i) => (i >= 100 && i < 122 ? 2 ** 18 + 120 - i - (i < 119) * 20 : (i * i) % 9000);
const contents = Array.from({ length: 600 }, (_, i) => data.subarray(i, i + sizeAt(i)));
const paths = contents.map((content, i) => {
  writeFileSync(join(directory, `é${i}`), content);
  return join(directory, `é${i}`);
});

test.each([
  ['sha3-256', {}],
  ['kt128', {}],
  ['hmac-sha3-256', { key: 'a key' }],
])('%s, with every form of path and bad ones among them', async (name, options) => {
  const forms = [String, Buffer.from, pathToFileURL];
  const given = paths.map((path, i) => (i < 300 ? path : forms[i % 3](path)));
  const expected = contents.map((content) => hex(references[name](content, options)));
  for (const [at, path, code] of [
    [5, `${paths[1]}\0`, 'ERR_INVALID_ARG_VALUE'],
    [256, '', 'ENOENT'],
    [400, Buffer.from(`${paths[1]}\0a`), 'ERR_INVALID_ARG_VALUE'],
    [599, directory, 'EISDIR'],
  ]) {
    [given[at], expected[at]] = [path, code];
  }
  const results = await collect(hashFiles(name, given, options));
  expect(results.map(({ digest, error }) => error?.code ?? hex(digest))).toEqual(expected);
  expect(results.every(({ path }, i) => path === given[i])).toBe(true);
  expect(results[1].digest.buffer.byteLength).toBe(32);
});

test('a source of paths may reuse its buffer', async () => {
  function* reusing() {
    const buffer = Buffer.from(paths[1]);
    for (const i of [1, 2, 3]) yield buffer.fill(paths[i]);
  }
  const results = await collect(hashFiles('sha3-256', reusing(), 'hex'));
  expect(results.map(({ digest }) => digest)).toEqual(
    [1, 2, 3].map((i) => hex(references['sha3-256'](contents[i]))),
  );
});

test('a failure of onProgress ends the loop', async () => {
  const onProgress = () => {
    throw new Error('from the callback');
  };
  await expect(collect(hashFiles('sha3-256', paths, { onProgress }))).rejects.toThrow(
    'from the callback',
  );
});

test.skipIf(process.platform === 'win32')("Node's permission model is obeyed", () => {
  const allowed = join(directory, 'allowed');
  mkdirSync(allowed);
  writeFileSync(join(allowed, 'a'), 'abc');
  const root = join(import.meta.dirname, '../..');
  const script = `(async () => {
    for await (const { digest, error } of require('./dist/index.js').hashFiles('sha3-256', process.argv.slice(1), 'hex'))
      console.log(digest ?? error.code);
  })()`;
  const flag = process.allowedNodeEnvironmentFlags.has('--permission')
    ? '--permission'
    : '--experimental-permission';
  const allow = [root, allowed].map((folder) => `--allow-fs-read=${folder}/*`);
  const args = [flag, '--allow-addons', ...allow, '-e', script, join(allowed, 'a'), paths[1]];
  expect(spawnSync(process.execPath, args, { cwd: root, encoding: 'utf8' }).stdout).toBe(
    `${hex(references['sha3-256']('abc'))}\nERR_ACCESS_DENIED\n`,
  );
});
