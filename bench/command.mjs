// Runs the command and its peers as whole processes.
import { execFileSync, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { MiB } from './support.mjs';

export const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));
export const OPENSSL = '`openssl dgst -sha3-256`';

export const env = {
  ...process.env,
  // Where this is set, Node parses its certificates at every start, which is no work of the command's.
  NODE_EXTRA_CA_CERTS: undefined,
  // The runner sets these for work within one process.
  MALLOC_TRIM_THRESHOLD_: undefined,
  MALLOC_MMAP_THRESHOLD_: undefined,
};

/**
 * @param {string} program
 * @param {string[]} args
 * @param {{ input?: string, cwd?: string }} [options]
 */
export const command = (program, args, options) => () =>
  execFileSync(program, args, {
    env,
    encoding: 'utf8',
    stdio: 'pipe',
    maxBuffer: 64 * MiB,
    ...options,
  });

/**
 * @param {string[]} args
 * @param {string} [cwd]
 */
export const ours = (args, cwd) => command(process.execPath, [CLI, ...args], { cwd });

/** @param {string} program */
export function isInstalled(program) {
  const isFound = spawnSync(program, ['--version']).error === undefined;
  if (!isFound) console.error(`${program} is not installed, so its rows are left out`);
  return isFound;
}
