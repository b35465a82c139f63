// Wraps a Mach-O addon so that Node for Linux runs its code. Apple's loader and libraries go untested.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { toolPrefix } from '../../../scripts/prebuilds/targets.mjs';
import { outputOf } from '../../../scripts/prebuilds/toolchain.mjs';
import { newFolder, run } from './run.mjs';

const SEGMENT =
  /vmaddr (\w+)\s+vmsize (\w+)\s+fileoff (\d+)\s+filesize (\d+)\s+maxprot \S+\s+initprot (\S+)/g;
const INITIALIZERS = /sectname __mod_init_func\s+segname \S+\s+addr (\w+)\s+size (\w+)/g;

function layoutOf(path) {
  const read = (pattern, ...flags) =>
    [...outputOf('llvm-objdump', '--macho', ...flags, path).matchAll(pattern)].map((match) =>
      match.slice(1),
    );
  const segments = read(SEGMENT, '--private-headers');
  const protection = (letters) =>
    [...'rwx'].reduce((bits, letter, i) => bits | (letters.includes(letter) << i), 0);
  const initializers = read(INITIALIZERS, '--private-headers').flatMap(([start, size]) =>
    Array.from({ length: size / 8 }, (_, i) => Number(start) + 8 * i),
  );
  const imports = read(
    /^__\S+ +\S+ +(0x\w+) .*? (\S+)(?: \(weak_import\))?$/gm,
    '--bind',
    '--lazy-bind',
  );
  return `#define MACHO_PATH ${JSON.stringify(path)}
#define IMAGE_SIZE ${Math.max(...segments.map(([address, size]) => Number(address) + Number(size)))}
#define ENTRY_POINT ${read(/^(0x\w+) +_napi_register_module_v1$/gm, '--exports-trie')}
static const segment segments[] = {${segments.map((row) => `{${row.slice(0, 4)},${protection(row[4])}}`)}};
static const size_t rebases[] = {${read(/(0x\w+) +pointer$/gm, '--rebase')}};
static const import imports[] = {${imports.map(([address, name]) => `{${address},"${name}"}`)}};
static const size_t initializers[] = {${initializers}};
`;
}

/** Writes, at `output`, an addon for the Linux `target` that runs the Mach-O at `path`. */
export async function hostMachO(path, target, output) {
  const folder = newFolder('macho');
  writeFileSync(join(folder, 'layout.h'), layoutOf(path));
  mkdirSync(dirname(output), { recursive: true });
  const flags = ['-shared', '-fPIC', '-O1', '-Wl,-z,nodelete', `-I${folder}`];
  await run([
    `${toolPrefix(target)}gcc`,
    ...flags,
    join(import.meta.dirname, 'macho-host.c'),
    '-o',
    output,
  ]);
}
