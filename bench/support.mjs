import { execFileSync } from 'node:child_process';
import { randomFillSync } from 'node:crypto';
import { closeSync, mkdtempSync, openSync, rmSync, writeSync, fsyncSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const KiB = 2 ** 10;
export const MiB = 2 ** 20;
export const GiB = 2 ** 30;

/** @param {number} length */
export const randomData = (length) => randomFillSync(Buffer.alloc(length));

/**
 * @param {Buffer} data
 * @param {number} size
 */
export const cut = (data, size) =>
  Array.from({ length: data.length / size }, (_, i) => data.subarray(i * size, (i + 1) * size));

/** @param {(directory: string) => Promise<void>} use */
export async function withDirectory(use) {
  const directory = mkdtempSync(join(tmpdir(), 'sha3-bench-'));
  try {
    await use(directory);
  } finally {
    rmSync(directory, { recursive: true });
  }
}

/**
 * Flushes it too, so that no writing to disk goes on during a measurement.
 * @param {string} path
 * @param {number} size A multiple of 1 MiB.
 */
export function writeRandomFile(path, size) {
  const descriptor = openSync(path, 'w');
  const chunk = Buffer.alloc(MiB);
  for (let written = 0; written < size; written += MiB)
    writeSync(descriptor, randomFillSync(chunk));
  fsyncSync(descriptor);
  closeSync(descriptor);
  return path;
}

/**
 * Runs Node in the project's root and returns the number that it prints.
 * @param {string[]} args
 */
export function numberFromNode(...args) {
  return Number(
    execFileSync(process.execPath, args, {
      cwd: fileURLToPath(new URL('..', import.meta.url)),
      encoding: 'utf8',
    }),
  );
}

/**
 * A second copy of the package, on another back end.
 * @param {string} name
 * @returns {typeof import('sha3-native')}
 */
export function loadWithBackend(name) {
  const require = createRequire(import.meta.url);
  const built = dirname(require.resolve('sha3-native'));
  for (const path of Object.keys(require.cache))
    if (path.startsWith(built)) delete require.cache[path];
  process.env.SHA3_NATIVE_BACKEND = name;
  return require('sha3-native');
}
