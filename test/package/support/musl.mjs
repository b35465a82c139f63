// Bun's musl build, on Debian's musl. No musl build of Node is to be had from Debian or conda-forge.
import { join } from 'node:path';
import { toolPrefix } from '../../../scripts/prebuilds/targets.mjs';
import { outputOf } from '../../../scripts/prebuilds/toolchain.mjs';
import { unpackPackages } from './debian.mjs';
import { ARM64_CPUS } from './emulation.mjs';
import { newFolder, run } from './run.mjs';
import { tool } from './tools.mjs';

const PROCESSORS = {
  x64: { debian: 'amd64', gnu: 'x86_64', bun: 'bunMuslX64' },
  arm64: { debian: 'arm64', gnu: 'aarch64', bun: 'bunMuslArm64' },
};

/** Bun needs a libstdc++ for musl, which Debian lacks. This links the part that Bun uses. */
async function linkLibstdcxx(target, bun, libc) {
  const folder = newFolder('libstdc++');
  const imports = outputOf('llvm-nm', '--dynamic', '--undefined-only', '--just-symbol-name', bun);
  const wanted = imports.match(/^(_Z|__cxa_(guard|pure|demangle|thread)|__once)\w*/gm);
  await run([
    ...[`${toolPrefix(target)}gcc`, '-shared', '-fPIC', '-nostdlib', '-Wl,-soname,libstdc++.so.6'],
    ...wanted.map((name) => `-Wl,--undefined=${name}`),
    ...[join(import.meta.dirname, 'musl-glue.c'), '-l:libstdc++.a', '-lgcc_eh', '-lgcc', libc],
    ...['-o', join(folder, 'libstdc++.so.6')],
  ]);
  return folder;
}

/** The command and the environment that start Bun. */
export async function muslBun(target) {
  const { debian, gnu, bun: name } = PROCESSORS[target.arch];
  const bun = await tool(name);
  const root = target.arch === process.arch ? '/' : unpackPackages('bookworm', debian, ['musl']);
  const libraries = await linkLibstdcxx(target, bun, join(root, `lib/${gnu}-linux-musl/libc.so`));
  const env = { DO_NOT_TRACK: '1' };
  const path = `LD_LIBRARY_PATH=${libraries}`;
  // The path must not reach qemu itself.
  const launcher =
    root === '/'
      ? ['env', path]
      : [`qemu-${gnu}`, '-L', root, '-cpu', ARM64_CPUS[0].cpu, '-E', path];
  return { command: [...launcher, bun, '--no-install'], env };
}
