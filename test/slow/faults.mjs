// Plants one fault at a time in a copy of the project, and checks that the tests notice each.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, scratch } from '../native/compile.mjs';
import { FAULTS } from './fault-list.mjs';

// FAULT, a pattern for paths, picks some of them.
const chosen = FAULTS.filter(([file]) => new RegExp(process.env.FAULT ?? '').test(file));

const copy = join(scratch, 'project');
cpSync(root, copy, {
  recursive: true,
  filter: (path) => !/[\\/](node_modules|\.git|build|prebuilds)$/.test(path),
});
symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'));

const options = { cwd: copy, stdio: 'pipe', encoding: 'utf8' };

function build(file) {
  if (file.startsWith('native')) execFileSync('make', ['-j2', '-C', 'build'], options);
  // Without AVX-512, only WebAssembly reaches some of the core's C.
  execFileSync(process.execPath, ['scripts/build-wasm.mjs'], options);
  execFileSync(process.execPath, ['node_modules/rolldown/bin/cli.mjs', '-c'], options);
}

function testsPass(names) {
  const filters = names
    .split(' ')
    .flatMap((name) => (name.includes('/') ? [name] : [`core/${name}`, `node/${name}`]))
    .map((path) => `test/${path}`);
  return (
    spawnSync(
      process.execPath,
      ['node_modules/vitest/vitest.mjs', 'run', '--bail=1', ...filters],
      options,
    ).status === 0
  );
}

execFileSync('npm', ['run', 'build'], options);
assert(testsPass(chosen.map((fault) => fault[3]).join(' ')), 'The tests fail even without a fault');

const missed = chosen.filter(([file, text, replacement, tests], i) => {
  const original = readFileSync(join(copy, file), 'utf8');
  assert(original.includes(text), `${file} no longer has ${text}`);
  writeFileSync(join(copy, file), original.replace(text, replacement));
  build(file);
  const isMissed = testsPass(tests);
  console.log(`${isMissed ? 'MISSED' : 'caught'}: ${file}: ${text}`);
  writeFileSync(join(copy, file), original);
  if (chosen[i + 1]?.[0][0] !== file[0]) build(file);
  return isMissed;
});
console.log(`${chosen.length - missed.length} of ${chosen.length} faults were caught`);
assert.equal(missed.length, 0);
