// Node under qemu, as one executable that can start itself again without the kernel's binfmt_misc.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { unpackPackages } from './debian.mjs';
import { newFolder, quote, writeScript } from './run.mjs';
import { tool } from './tools.mjs';

/** Each qemu CPU, and the back ends that it must offer, the automatic choice first. */
export const ARM64_CPUS = [
  // Pointer authentication and SVE are slow to emulate, and no kernel uses them. The identity is
  // that of Neoverse V2.
  {
    cpu: 'max,pauth=off,sve=off,midr=0x410fd4f1',
    backends: [
      'neon-sha3-scalar',
      'neon-scalar',
      'neon',
      'portable',
      'neon-sha3',
      'neon-sha3-only',
    ],
  },
  { cpu: 'cortex-a72', backends: ['portable', 'neon-scalar', 'neon'] },
];

/** Gives the path of a script named `node`, alone in its folder. */
function emulatedNode(command) {
  const folder = newFolder('qemu');
  const script = join(folder, 'bin', 'node');
  const preload = join(folder, 'exec-path.cjs');
  // It leaves the cache, in which some tests count the files that the package loaded.
  writeFileSync(
    preload,
    `process.execPath = ${JSON.stringify(script)}; delete require.cache[__filename];`,
  );
  const words = [...command, '--require', preload].map(quote).join(' ');
  // build/ is the host's, so it is passed over unless the caller says otherwise.
  return writeScript(script, `PREBUILDS_ONLY=\${PREBUILDS_ONLY-1} exec ${words} "$@"`);
}

export async function arm64Node(cpu) {
  const node = await tool('nodeArm64');
  return emulatedNode(['qemu-aarch64', '-L', '/usr/aarch64-linux-gnu', '-cpu', cpu, node]);
}

export function x64Node(cpu) {
  // Without `check=off`, qemu warns about each system feature of the model that it lacks.
  return emulatedNode(['qemu-x86_64', '-cpu', `${cpu},check=off`, process.execPath]);
}

/** A big-endian Node: Debian 12's, which is version 18 and so older than the package asks for. */
export function s390xNode() {
  const root = unpackPackages('bookworm', 's390x', ['nodejs']);
  return emulatedNode(['qemu-s390x', '-L', root, join(root, 'usr/bin/node')]);
}
