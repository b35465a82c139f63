import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { auditBinary } from '../../../scripts/prebuilds/audit.mjs';
import {
  filesOf,
  HOST,
  nameOf,
  RELEASED,
  targetNamed,
} from '../../../scripts/prebuilds/targets.mjs';
import { inToolchain } from '../../../scripts/prebuilds/toolchain.mjs';
import { installedProject, PACKAGE } from '../support/project.mjs';
import { newFolder, once, run } from '../support/run.mjs';
import { tool } from '../support/tools.mjs';

const packed = once(async () => join(await installedProject(), PACKAGE));

describe('the packed binaries have the right format, imports and exports', () => {
  for (const target of RELEASED) {
    it(nameOf(target), async () => {
      for (const path of filesOf(target).binaries) {
        assert.deepEqual(auditBinary(target, join(await packed(), path)), [], path);
      }
    });
  }
});

/** Builds a library whose one function, `clash`, calls `callee`. */
async function faulty(callee, compiler, ...flags) {
  const cwd = newFolder('faulty');
  const exported = '#ifdef _WIN32\n__declspec(dllexport)\n#endif';
  writeFileSync(
    join(cwd, 'faulty.c'),
    `int ${callee}(void);\n${exported}\nint clash(void) { return ${callee}(); }\n`,
  );
  await run([...compiler, '-shared', '-fPIC', 'faulty.c', ...flags, '-o', 'faulty.node'], { cwd });
  return join(cwd, 'faulty.node');
}

const zig = (triple) => [
  inToolchain('bin/zig'),
  'cc',
  '-target',
  triple,
  '-mcpu=baseline',
  '-O3',
  '-s',
];

const WRONG_EXPORTS = [
  'exports clash',
  'lacks napi_register_module_v1',
  'lacks node_api_module_get_api_version_v1',
];

describe('the audit finds each fault in a library made to have them', () => {
  it('for glibc', async () => {
    const path = await faulty('dlopen', ['cc']);
    assert.deepEqual(auditBinary(HOST, path), [
      'needs GLIBC_2.34',
      'is not stripped',
      ...WRONG_EXPORTS,
    ]);
  });

  it('for musl', async () => {
    const path = await faulty('_Znwm', zig('x86_64-linux-musl'));
    assert.deepEqual(auditBinary(targetNamed('linux-arm64-musl'), path), [
      'is elf64-x86-64, not elf64-littleaarch64',
      'needs _Znwm',
      ...WRONG_EXPORTS,
    ]);
  });

  it('for Windows', async () => {
    const imports = join(newFolder('imports'), 'node.lib');
    const definitions = await tool('nodeApiDefinitions');
    await run([
      inToolchain('bin/zig'),
      'dlltool',
      '-m',
      'i386:x86-64',
      '-d',
      definitions,
      '-l',
      imports,
    ]);
    const path = await faulty(
      'napi_typeof',
      zig('x86_64-windows-gnu'),
      imports,
      '-Wl,--no-dynamicbase',
    );
    assert.deepEqual(auditBinary(targetNamed('win32-arm64'), path), [
      'is COFF-x86-64, not COFF-ARM64',
      'needs NODE.EXE',
      'lacks DYNAMIC_BASE',
      ...WRONG_EXPORTS,
    ]);
  });

  it('for macOS', async () => {
    const path = await faulty('_Znwm', zig('x86_64-macos.13.0'), '-Wl,-undefined,dynamic_lookup');
    const problems = auditBinary(targetNamed('darwin-x64'), path);
    for (const problem of [
      'is for macOS 13.0, not 11.0',
      'needs _Znwm',
      'is not signed',
      ...WRONG_EXPORTS,
    ]) {
      assert.ok(problems.includes(problem), `${problem} is not among ${problems}`);
    }
  });

  it('for macOS, changed after it was signed', async () => {
    const target = targetNamed('darwin-arm64');
    const bytes = readFileSync(join(await packed(), filesOf(target).binaries[0]));
    bytes[3 * 4096] ^= 1;
    const path = join(newFolder('changed'), 'changed.node');
    writeFileSync(path, bytes);
    assert.deepEqual(auditBinary(target, path), ['differs from its signature in page 3']);
  });
});
