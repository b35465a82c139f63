// Checks with objdump that a glibc prebuild loads wherever Node's own binaries do.
import { execFileSync } from 'node:child_process';
import { toolPrefix } from './targets.mjs';

/** The newest symbol versions that Node 20's official Linux binaries need. */
const NEWEST = new Map([
  ['GLIBC', '2.28'],
  ['GLIBCXX', '3.4.21'],
  ['CXXABI', '1.3.9'],
  ['GCC', '3.4'],
]);
const LIBRARIES = /^(libc|libm|libdl|libpthread|libstdc\+\+|libgcc_s|ld-linux[-\w]*)\.so\.\d$/;
const ENTRY_POINTS = ['napi_register_module_v1', 'node_api_module_get_api_version_v1'];

/** @param {string} need A symbol version such as GLIBC_2.17. */
function isTooNew(need) {
  const [, library = '', version = ''] = /^(\w+)_([\d.]+)$/.exec(need) ?? [];
  const newest = NEWEST.get(library);
  return newest === undefined || version.localeCompare(newest, 'en', { numeric: true }) > 0;
}

/**
 * Lists what is wrong with a binary.
 * @param {import('./targets.mjs').Target} target
 * @param {string} path
 */
export function auditBinary(target, path) {
  /** @type {(flag: string, pattern: RegExp) => string[]} */
  const find = (flag, pattern) => {
    const options = { env: { ...process.env, LC_ALL: 'C' }, maxBuffer: Infinity };
    const text = execFileSync(`${toolPrefix(target)}objdump`, [flag, path], options).toString();
    return [...text.matchAll(pattern)].map((match) => match[1]);
  };
  const needs = find('-p', /^ +0x\w+ 0x\w+ \d+ (\S+)$/gm);
  const libraries = find('-p', /^ +NEEDED +(\S+)$/gm);
  const exported = find('-T', /^\w+ [^l].{6} (?!\*UND\*)\S+\s.* (\S+)$/gm);
  return [
    ...needs.filter(isTooNew).map((need) => `needs ${need}`),
    ...libraries.filter((name) => !LIBRARIES.test(name)).map((name) => `needs ${name}`),
    ...exported.filter((name) => !ENTRY_POINTS.includes(name)).map((name) => `exports ${name}`),
    ...ENTRY_POINTS.filter((name) => !exported.includes(name)).map((name) => `lacks ${name}`),
    ...find('-t', /^(SYMBOL TABLE):\n(?!no symbols)/gm).map(() => 'is not stripped'),
  ];
}
