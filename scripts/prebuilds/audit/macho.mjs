import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { checkFormat, find, NODE_API } from './read.mjs';

const OLDEST_MACOS = '11.0';
const SYSTEM_LIBRARY = '/usr/lib/libSystem.B.dylib';

const [SIGNATURE, CODE_DIRECTORY, AD_HOC, SHA256] = [0xfade0cc0, 0xfade0c02, 2, 2];

/**
 * Checks what macOS does as it maps the file: that each page before the signature has its hash there.
 * @type {(file: Buffer, start: number) => string[]}
 */
function checkSignature(file, start) {
  const directory = file.subarray(start + file.readUInt32BE(start + 16));
  const [magic, flags, hashes, pages, limit] = [0, 12, 16, 28, 32].map((at) =>
    directory.readUInt32BE(at),
  );
  const pageSize = 2 ** directory[39];
  const isAdHoc =
    file.readUInt32BE(start) === SIGNATURE && magic === CODE_DIRECTORY && flags & AD_HOC;
  if (!isAdHoc || directory[37] !== SHA256) return ['is not signed ad hoc with SHA-256'];
  if (limit !== start || pages !== Math.ceil(limit / pageSize)) return ['is signed only in part'];
  for (let i = 0; i < pages; i++) {
    const page = file.subarray(i * pageSize, Math.min((i + 1) * pageSize, limit));
    const signed = directory.subarray(hashes + 32 * i).subarray(0, 32);
    if (!createHash('sha256').update(page).digest().equals(signed)) {
      return [`differs from its signature in page ${i}`];
    }
  }
  return [];
}

/** @type {import('../audit.mjs').Audit} */
export function auditMachO({ arch }, path) {
  /** @type {(pattern: RegExp, ...flags: string[]) => string[]} */
  const read = (pattern, ...flags) => find(pattern, 'objdump', '--macho', ...flags, path);
  const [minimum] = read(/^ +minos (\S+)$/gm, '--private-headers');
  const [signature] = read(/LC_CODE_SIGNATURE\n.*\n +dataoff (\d+)/g, '--private-headers');
  const needs = [
    ...read(/^\t(\S+) \(/gm, '--dylibs-used').filter((name) => name !== SYSTEM_LIBRARY),
    // What the linker did not find in the system's library is left for the host to define. A weak
    // import, whose line goes on after the name, may be absent.
    ...read(/flat-namespace +_(\S+)$/gm, '--bind', '--lazy-bind').filter(
      (name) => !NODE_API.test(name),
    ),
  ];
  return {
    exported: read(/^0x\w+ +_(\S+)/gm, '--exports-trie'),
    problems: [
      ...checkFormat(path, arch === 'x64' ? 'Mach-O 64-bit x86-64' : 'Mach-O arm64'),
      ...(minimum === OLDEST_MACOS ? [] : [`is for macOS ${minimum}, not ${OLDEST_MACOS}`]),
      ...needs.map((need) => `needs ${need}`),
      ...(signature ? checkSignature(readFileSync(path), Number(signature)) : ['is not signed']),
    ],
  };
}
