// Blocking reads and writes. Node's streams would add to the start-up time of every run.
import { fstatSync, writeSync } from 'node:fs';
import { codeOf, openFileSync, pauseAfter, sleepSync, SyncFileSource } from '../node/extend.js';
import { type ByteString, STDIN, toBuffer, toPath, toText } from './names.js';

export const STDOUT = 1;
export const STDERR = 2;

/** Reads a file, or standard input. Each chunk replaces the one before. */
export function* chunksOf(name: ByteString, least = 1, most?: number): Generator<Buffer> {
  const source =
    name === STDIN ? new SyncFileSource(0, name, undefined) : openFileSync(toPath(name));
  try {
    // Only the first chunk waits for `least` bytes, from which its reader tells the kind of file.
    for (let chunk = source.read(least, most); chunk !== undefined; chunk = source.read(1, most))
      yield chunk;
  } finally {
    source.close();
  }
}

const terminals: (boolean | undefined)[] = [];

export function isTerminal(descriptor: number): boolean {
  return (terminals[descriptor] ??=
    fstatSync(descriptor).isCharacterDevice() &&
    // eslint-disable-next-line @typescript-eslint/no-require-imports, @typescript-eslint/consistent-type-imports -- it takes milliseconds to load
    (require('node:tty') as typeof import('node:tty')).isatty(descriptor));
}

export function writeAll(descriptor: number, bytes: ByteString): void {
  if (process.platform === 'win32' && isTerminal(descriptor)) {
    // A console would read plain bytes in its own code page.
    (descriptor === STDOUT ? process.stdout : process.stderr).write(toText(bytes));
    return;
  }
  const buffer = toBuffer(bytes);
  for (let at = 0, misses = 0; at < buffer.length;) {
    try {
      at += writeSync(descriptor, buffer, at);
      misses = 0;
    } catch (error) {
      // Another process may have left a shared pipe or terminal in non-blocking mode.
      if (codeOf(error) !== 'EAGAIN') throw error;
      sleepSync(pauseAfter(++misses));
    }
  }
}
