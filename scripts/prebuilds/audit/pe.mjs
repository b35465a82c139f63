import { checkFormat, find } from './read.mjs';

/** Part of Windows since 10. Neither node.exe nor a compiler's runtime is among them. */
const SYSTEM_DLLS = /^(kernel32|api-ms-win-crt-[a-z]+-l1-1-0)\.dll$/i;
const PROTECTIONS = ['DYNAMIC_BASE', 'NX_COMPAT'];

/** @type {import('../audit.mjs').Audit} */
export function auditPe({ arch }, path) {
  const libraries = find(/^ +Name: (\S+)$/gm, 'readobj', '--coff-imports', path);
  const flags = find(/IMAGE_DLL_CHARACTERISTICS_(\w+)/g, 'readobj', '--file-headers', path);
  return {
    exported: find(/^ +Name: (\S+)$/gm, 'readobj', '--coff-exports', path),
    problems: [
      ...checkFormat(path, arch === 'x64' ? 'COFF-x86-64' : 'COFF-ARM64'),
      ...libraries.filter((name) => !SYSTEM_DLLS.test(name)).map((name) => `needs ${name}`),
      ...PROTECTIONS.filter((flag) => !flags.includes(flag)).map((flag) => `lacks ${flag}`),
    ],
  };
}
