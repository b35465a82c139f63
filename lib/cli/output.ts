// Standard output and standard error, which may share a terminal with the progress line.
import { codeOf } from '../node/extend.js';
import { isTerminal, STDERR, STDOUT, writeAll } from './descriptors.js';
import { describe } from './failure.js';
import { type ByteString, fromText, printable } from './names.js';

const MOST_PENDING = 2 ** 15;
/** What a shell reports for a command that SIGPIPE ended. Node ignores that signal. */
const CLOSED_PIPE_STATUS = 141;
const ERASE_REST = '\x1b[K';

let pending = '';
let isStatusShown = false;

function toStderr(bytes: ByteString): void {
  try {
    writeAll(STDERR, bytes);
  } catch {
    // There is nowhere left to say so, and the results may still be wanted.
  }
}

/** Replaces the last line of the terminal. Any other output erases it first. */
export function showStatus(line: string): void {
  if (line !== '' || isStatusShown) toStderr(`\r${line}${ERASE_REST}`);
  isStatusShown = line !== '';
}

/** Ends the process if standard output cannot be written. */
export function flush(): void {
  if (pending === '') return;
  const bytes = pending;
  pending = '';
  showStatus('');
  try {
    writeAll(STDOUT, bytes);
  } catch (error) {
    if (codeOf(error) === 'EPIPE' || codeOf(error) === 'EOF') process.exit(CLOSED_PIPE_STATUS);
    warn(`write error: ${describe(error)}`);
    process.exit(1);
  }
}

export function print(bytes: ByteString): void {
  pending += bytes;
  if (pending.length > MOST_PENDING) flush();
}

/** Writes a line to standard error, in order with the output so far. */
export function warn(message: ByteString): void {
  flush();
  showStatus('');
  toStderr(`sha3-native: ${printable(message)}\n`);
}

export function warnOfError(name: ByteString, error: unknown): void {
  warn(`${name}: ${fromText(describe(error))}`);
}

export function warnOfSkip(name: ByteString, reason: string): void {
  warn(`${name}: skipped: ${reason}`);
}

export const printsToTerminal = (): boolean => isTerminal(STDOUT);
