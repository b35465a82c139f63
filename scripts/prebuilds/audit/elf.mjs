import { checkFormat, find, NODE_API } from './read.mjs';

/** The newest symbol versions that Node 20's official Linux binaries need. */
const NEWEST = new Map([
  ['GLIBC', '2.28'],
  ['GLIBCXX', '3.4.21'],
  ['CXXABI', '1.3.9'],
  ['GCC', '3.4'],
]);
const GLIBC_LIBRARIES =
  /^(libc|libm|libdl|libpthread|libstdc\+\+|libgcc_s|ld-linux[-\w]*)\.so\.\d$/;
const MUSL_LIBRARIES = /^libc(\.so|\.musl-\w+\.so\.1)$/;
const CXX_LIBRARY = /^(_Z|_Unwind|__gxx|__cxa_(?!atexit|finalize))/;

/** @param {string} need A symbol version such as GLIBC_2.17. */
function isTooNew(need) {
  const [, library = '', version = ''] = /^(\w+)_([\d.]+)$/.exec(need) ?? [];
  const newest = NEWEST.get(library);
  return newest === undefined || version.localeCompare(newest, 'en', { numeric: true }) > 0;
}

/** @type {import('../audit.mjs').Audit} */
export function auditElf({ arch, libc }, path) {
  const versions = find(/^ +0x\w+ 0x\w+ \d+ (\S+)$/gm, 'objdump', '-p', path);
  const libraries = find(/^ +NEEDED +(\S+)$/gm, 'objdump', '-p', path);
  const imports = find(/^ +U (\S+)$/gm, 'nm', '--dynamic', path);
  const needs =
    libc === 'musl'
      ? [
          ...versions,
          ...libraries.filter((name) => !MUSL_LIBRARIES.test(name)),
          ...imports.filter((name) => CXX_LIBRARY.test(name)),
        ]
      : [
          ...versions.filter(isTooNew),
          ...libraries.filter((name) => !GLIBC_LIBRARIES.test(name)),
          ...imports.filter((name) => !name.includes('@') && !NODE_API.test(name)),
        ];
  return {
    exported: find(/^\w+ [A-Z] ([^@\s]+)/gm, 'nm', '--dynamic', '--defined-only', path),
    problems: [
      ...checkFormat(path, arch === 'x64' ? 'elf64-x86-64' : 'elf64-littleaarch64'),
      ...needs.map((need) => `needs ${need}`),
      ...find(/ (\.symtab) /g, 'objdump', '-h', path).map(() => 'is not stripped'),
    ],
  };
}
