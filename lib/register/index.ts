// `sha3-native/register`: loading it leads every later import of noble's SHA-3 to ours.
import { usage } from '../noble/usage.js';
import { installAlias, reachesEveryImport } from './alias.js';

installAlias();

// The core's errors would load the addon, in every process that has this in NODE_OPTIONS.
const coded = (error: Error, code: string): Error => Object.assign(error, { code });

/**
 * Throws unless `work` hashes through `sha3-native/noble`.
 *
 * @param work - A synchronous call that hashes with the package in question, such as
 *   `() => viem.keccak256('0x')`.
 */
export function assertAliased(work: () => unknown): void {
  if (typeof work !== 'function') {
    const message = "work must be a function that hashes, such as () => viem.keccak256('0x')";
    throw coded(new TypeError(message), 'ERR_INVALID_ARG_TYPE');
  }
  usage.isSeen = false;
  work();
  if (usage.isSeen as boolean) return;
  const message =
    'That call did not hash through sha3-native/noble. The alias must come before the package ' +
    'loads: start Node with --import sha3-native/register.' +
    (reachesEveryImport
      ? ''
      : ' Before Node 22.15 it also misses an ES module that is loaded by require(): import that.');
  throw coded(new Error(message), 'ERR_SHA3_NOT_ALIASED');
}
