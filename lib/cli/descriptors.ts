// Blocking reads and writes. Node's streams would add to the start-up time of every run.
import { closeSync, fstatSync, openSync, readSync, writeSync } from 'node:fs';
import { lazy } from '../lazy.js';
import { codeOf } from './failure.js';
import { type ByteString, STDIN, toBuffer, toPath, toText } from './names.js';

export const STDOUT = 1;
export const STDERR = 2;

const RETRIES_AT_ONCE = 64;
const LONGEST_PAUSE_MS = 20;

/** Another process may have left a shared pipe or terminal in non-blocking mode. */
function patiently(transfer: () => number): number {
  for (let misses = 0; ; misses++) {
    try {
      return transfer();
    } catch (error) {
      if (codeOf(error) === 'EOF') return 0; // how a pipe ends on Windows
      if (codeOf(error) !== 'EAGAIN') throw error;
      if (misses < RETRIES_AT_ONCE) continue;
      const pause = Math.min((misses - RETRIES_AT_ONCE) / 4, LONGEST_PAUSE_MS);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
}

/** Reads a file, or standard input, through `buffer`. Each chunk replaces the one before. */
export function* chunksOf(
  name: ByteString,
  buffer: Buffer,
  least = 1,
  expectedSize = Infinity,
): Generator<Buffer> {
  const descriptor = name === STDIN ? 0 : openSync(toPath(name), 'r');
  try {
    // Standard input may start anywhere in its file, and what fits in one read cannot be cut midway.
    const before =
      name !== STDIN && expectedSize > buffer.length ? fstatSync(descriptor) : undefined;
    let total = 0;
    for (let length = 0, count = 1; count > 0; length = 0) {
      // Only the first chunk waits for `least` bytes, from which its reader tells the kind of file.
      while (length < least && count > 0) {
        count = patiently(() => readSync(descriptor, buffer, length, buffer.length - length, null));
        length += count;
      }
      least = 1;
      total += length;
      if (length > 0) yield buffer.subarray(0, length);
    }
    if (before?.isFile() === true && total < before.size)
      lazy.fileSize().checkEarlyEnd(toPath(name), before, fstatSync(descriptor));
  } finally {
    if (name !== STDIN) closeSync(descriptor);
  }
}

/**
 * Reads a regular file of `size` bytes into `room` at `at`, with one read, since a short one that
 * stops at that size has met the end. False if it cannot be read, or has another size after all.
 */
export function readWhole(name: ByteString, size: number, room: Buffer, at: number): boolean {
  try {
    const descriptor = openSync(toPath(name), 'r');
    try {
      return readSync(descriptor, room, at, size + 1, null) === size;
    } finally {
      closeSync(descriptor);
    }
  } catch {
    return false;
  }
}

const terminals: (boolean | undefined)[] = [];

export function isTerminal(descriptor: number): boolean {
  return (terminals[descriptor] ??=
    fstatSync(descriptor).isCharacterDevice() &&
    // eslint-disable-next-line @typescript-eslint/no-require-imports, @typescript-eslint/consistent-type-imports
    (require('node:tty') as typeof import('node:tty')).isatty(descriptor));
}

export function writeAll(descriptor: number, bytes: ByteString): void {
  if (process.platform === 'win32' && isTerminal(descriptor)) {
    // A console would read plain bytes in its own code page.
    (descriptor === STDOUT ? process.stdout : process.stderr).write(toText(bytes));
    return;
  }
  const buffer = toBuffer(bytes);
  for (let at = 0; at < buffer.length;) at += patiently(() => writeSync(descriptor, buffer, at));
}
