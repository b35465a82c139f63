// scripts/bundle.mjs, on small libraries of its own.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';

const BUNDLE = `import(${JSON.stringify(new URL('../../scripts/bundle.mjs', import.meta.url))})
  .then(({ bundleAll }) => bundleAll(['index', 'extra'], ['command']))`;

const LEAST = {
  index: 'export const core = 1;',
  'extra/index': 'export const extra = 2;',
  'command/index': 'export {};',
};

/** Bundles the modules, and gives the outcome and a way to run Node beside dist/. */
function bundle(modules) {
  const cwd = mkdtempSync(join(tmpdir(), 'sha3-bundle-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  writeFileSync(join(cwd, 'package.json'), '{ "type": "commonjs" }');
  for (const [name, code] of Object.entries({ ...LEAST, ...modules })) {
    const path = join(cwd, 'lib', `${name}.ts`);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, code);
  }
  const node = (...args) => spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  return { ...node('-e', BUNDLE), node };
}

test('follows `export *` through modules, cycles and other bundles', () => {
  const { stderr, node } = bundle({
    index: "export * from './near.js'; export const core = 1;",
    near: "export * from './far.js'; export class Near {}",
    far: "export * from './near.js'; export const far = 3; export default 4;",
    'extra/index': "export * from '../index.js'; export const extra = 2;",
  });
  expect(stderr).toBe('');
  const { stdout } = node(
    '-p',
    `const core = require('./dist/index.js'), extra = require('./dist/extra.js');
    JSON.stringify([Object.keys(core).sort(), extra, core.Near === extra.Near])`,
  );
  expect(JSON.parse(stdout)).toEqual([
    ['Near', 'core', 'far'],
    { core: 1, extra: 2, far: 3 },
    true,
  ]);
});

test('runs a command that has no export', () => {
  const { stderr, node } = bundle({
    'command/index': "console.log(require('../index.js').core);",
  });
  expect(stderr).toBe('');
  expect(node('dist/command.js').stdout).toBe('1\n');
});

test.each([
  ['a library with no export', { 'extra/index': 'void 0;' }, 'lib/extra/index.ts exports nothing'],
  [
    'import()',
    { 'extra/index': "export const load = () => import('../index.js');" },
    'lib/extra/index.ts must load ../index.js with require()',
  ],
  [
    'a core that uses an entry point',
    { index: "export { extra } from './extra/index.js';" },
    'The core may not import extra/index',
  ],
])('refuses %s', (_, modules, message) => {
  const { status, stderr } = bundle(modules);
  expect(stderr).toContain(`Error: ${message}`);
  expect(status).toBe(1);
});
