// The settings of docs/noble.md, taken from that page, for both spellings of noble's path.
import { execFile } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { runInNewContext } from 'node:vm';
import { gzipSync } from 'node:zlib';
import { keccak_256 } from '@noble/hashes/sha3.js';
import * as esbuild from 'esbuild';
import { expect, test } from 'vitest';
import { hex, temporaryDirectory } from '../support/bytes.mjs';

const root = join(import.meta.dirname, '../..');
const page = readFileSync(join(root, 'docs/noble.md'), 'utf8');
const cwd = temporaryDirectory();
const write = (name, text) => writeFileSync(join(cwd, name), text);
mkdirSync(join(cwd, 'node_modules'));
symlinkSync(root, join(cwd, 'node_modules/sha3-native'), 'junction');

symlinkSync(join(root, 'node_modules/@noble'), join(cwd, 'node_modules/@noble'), 'junction');
for (const [code, name] of page.matchAll(/(?<=^```js\r?\n)\/\/ (\S+\.mjs)\s.*?(?=^```)/gms))
  write(name, code);

const REPORT = `console.log([a === ours, b === ours, toHex(a(new Uint8Array(1)))].join());`;
const TO_HEX = `const toHex = (bytes) => Array.from(bytes, (n) => n.toString(16).padStart(2, '0')).join('');`;
const imports = [
  ['a', '@noble/hashes/sha3.js'],
  ['b', '@noble/hashes/sha3'],
  ['ours', 'sha3-native/noble'],
];
const program = (line) => [...imports.map(line), TO_HEX, REPORT].join('\n');
write(
  'app.mjs',
  program(([name, from]) => `import { keccak_256 as ${name} } from '${from}';`),
);
write(
  'app.cjs',
  program(([name, from]) => `const ${name} = require('${from}').keccak_256;`),
);
const EXPECTED = `true,true,${hex(keccak_256(new Uint8Array(1)))}`;

/** Runs a bundle where there is nothing of Node's. */
function printedBy(code) {
  let printed;
  runInNewContext(code, { console: { log: (line) => (printed = line) } });
  return printed;
}

test.each(['app.mjs', 'app.cjs'])('plain Node runs %s on ours', async (app) => {
  const args = ['--import', 'sha3-native/register', app];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd });
  expect(stdout.trim()).toBe(EXPECTED);
});

test('esbuild', async () => {
  const flags = [...page.matchAll(/--alias:(\S+)=(\S+)/g)].map((match) => match.slice(1));
  const { outputFiles } = await esbuild.build({
    absWorkingDir: cwd,
    entryPoints: ['app.mjs'],
    alias: Object.fromEntries(flags),
    bundle: true,
    write: false,
  });
  expect(printedBy(outputFiles[0].text)).toBe(EXPECTED);
});

test('Vite', async () => {
  const { build } = await import('vite');
  const lib = { entry: 'app.mjs', formats: ['iife'], name: 'app' };
  const [{ output }] = await build({ root: cwd, logLevel: 'error', build: { lib, write: false } });
  expect(printedBy(output[0].code)).toBe(EXPECTED);
});

test('webpack', async () => {
  const { default: webpack } = await import('webpack');
  const { default: config } = await import(join(cwd, 'webpack.config.mjs'));
  const settings = { context: cwd, entry: './app.mjs', mode: 'none', output: { path: cwd } };
  const stats = await promisify(webpack)({ ...config, ...settings });
  expect(stats.compilation.errors).toEqual([]);
  expect(printedBy(readFileSync(join(cwd, 'main.js'), 'utf8'))).toBe(EXPECTED);
});

test.each(['noble', 'ethereum'])('all of %s is at most 25 KB gzipped', async (entry) => {
  const { outputFiles } = await esbuild.build({
    stdin: { contents: `export * from 'sha3-native/${entry}';`, resolveDir: cwd },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  expect(gzipSync(outputFiles[0].contents).length).toBeLessThanOrEqual(25_000);
});
