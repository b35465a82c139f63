// The nearest that Linux comes to Xcode and Windows. Warnings are errors.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { readGyp } from '../../../scripts/prebuilds/gyp.mjs';
import { nodeHeaders } from '../../../scripts/prebuilds/zig.mjs';
import { arm64Node, ARM64_CPUS } from '../support/emulation.mjs';
import { assertWorks, BUILT, installedProject, PACKAGE } from '../support/project.mjs';
import { quote, run, writeScript } from '../support/run.mjs';
import { tool } from '../support/tools.mjs';

const MINGW = 'x86_64-w64-mingw32-';

function build(cwd, arch, env) {
  return run([process.execPath, `${PACKAGE}/scripts/build-addon.mjs`], {
    cwd,
    env: { ...env, npm_config_arch: arch, GYP_DEFINES: 'werror=1' },
  });
}

describe('other compilers', () => {
  it('Clang builds for x64, and the result works', async () => {
    const cwd = await installedProject();
    await build(cwd, 'x64', { CC: 'clang', CXX: 'clang++' });
    await assertWorks(cwd, BUILT);
  });

  it('Clang builds for arm64, and the result works under qemu', async () => {
    const cwd = await installedProject();
    const target = '--target=aarch64-linux-gnu';
    const AR = 'aarch64-linux-gnu-ar';
    await build(cwd, 'arm64', { CC: `clang ${target}`, CXX: `clang++ ${target}`, AR });
    const [{ cpu, backends }] = ARM64_CPUS;
    const options = { node: [await arm64Node(cpu)], env: { PREBUILDS_ONLY: '' } };
    assert.deepEqual((await assertWorks(cwd, BUILT, options)).backend.available, [
      ...backends,
      'wasm',
    ]);
  });

  it("a build with Xcode is for macOS 11, whatever Node's own settings say", () => {
    const includes = ['config.gypi', 'common.gypi'].map((name) => join(nodeHeaders(), name));
    const units = readGyp({ OS: 'mac', target_arch: 'x64', library: 'shared_library' }, includes);
    const versions = units.map(({ settings }) => settings.xcode_settings.MACOSX_DEPLOYMENT_TARGET);
    assert.deepEqual([...new Set(versions)], ['11.0']);
  });

  it('MinGW compiles and links for Windows', async () => {
    const cwd = await installedProject();
    const imports = join(cwd, 'node.a');
    await run([`${MINGW}dlltool`, '-d', await tool('nodeApiDefinitions'), '-l', imports]);
    // The makefile is Linux's. Windows has no -rdynamic, and needs every import resolved.
    const LINK = writeScript(
      join(cwd, 'link'),
      `for word; do shift; [ "$word" = -rdynamic ] || set -- "$@" "$word"; done
exec ${MINGW}g++-posix "$@" ${quote(imports)}`,
    );
    const compilers = { CC: `${MINGW}gcc-posix`, CXX: `${MINGW}g++-posix` };
    await build(cwd, 'x64', { ...compilers, AR: `${MINGW}ar`, LINK });
    for (const path of BUILT) {
      const { stdout } = await run([`${MINGW}objdump`, '-p', join(cwd, PACKAGE, path)]);
      assert.match(stdout, /file format pei-x86-64/);
      assert.match(stdout, /\] napi_register_module_v1$/m);
    }
  });
});
