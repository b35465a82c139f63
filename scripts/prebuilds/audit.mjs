// Checks that a prebuild would load on every machine of its target, by reading it.
import { auditElf } from './audit/elf.mjs';
import { auditMachO } from './audit/macho.mjs';
import { auditPe } from './audit/pe.mjs';

/** @typedef {import('./targets.mjs').Target} Target */
/** @typedef {(target: Target, path: string) => { exported: string[], problems: string[] }} Audit */

/** @type {Record<string, Audit>} */
const AUDITS = { linux: auditElf, darwin: auditMachO, win32: auditPe };
const ENTRY_POINTS = ['napi_register_module_v1', 'node_api_module_get_api_version_v1'];

/**
 * Lists what is wrong with a binary.
 * @type {(target: Target, path: string) => string[]}
 */
export function auditBinary(target, path) {
  const { exported, problems } = AUDITS[target.platform](target, path);
  return [
    ...problems,
    ...exported.filter((name) => !ENTRY_POINTS.includes(name)).map((name) => `exports ${name}`),
    ...ENTRY_POINTS.filter((name) => !exported.includes(name)).map((name) => `lacks ${name}`),
  ];
}
