// `--exclude`: which entries a walk leaves out.
import { describe, UsageError } from './failure.js';
import { translateGlob } from './glob.js';
import { type ByteString, fromText, isAscii, toExactText } from './names.js';

/**
 * @param path - From the start of the argument. That of a directory ends with a slash.
 * @param rootLength - How much of it is the argument.
 */
export type IsExcluded = (path: ByteString, rootLength: number) => boolean;

const isWindows = process.platform === 'win32';
const LEADING_DOTS = /^(?:\.\/+)+/;

/** An accent matches in either of its forms. */
const comparable = (bytes: ByteString): string =>
  isAscii(bytes) ? bytes : toExactText(bytes).normalize();

function sourceOf(given: ByteString): string {
  const pattern = isWindows ? comparable(given).replaceAll('\\', '/') : comparable(given);
  const body = pattern.replace(/\/+$/, '');
  try {
    if (/^\.?$/.test(body)) throw new Error('it names nothing');
    const start = body.includes('/') ? '^/?' : '(?:^|/)';
    const middle = translateGlob(body.replace(LEADING_DOTS, '').replace(/^\//, ''));
    return `${start}${middle}${body === pattern ? '/?' : '/'}$`;
  } catch (error) {
    throw new UsageError(`--exclude '${given}': ${fromText(describe(error))}`);
  }
}

export function readExclusions(patterns: readonly ByteString[]): IsExcluded | undefined {
  if (patterns.length === 0) return undefined;
  const expression = new RegExp(patterns.map(sourceOf).join('|'), isWindows ? 'isu' : 'su');
  // A pattern may start below the argument, or be copied from the output, which starts with it.
  return (path, rootLength) =>
    expression.test(comparable(path.slice(rootLength))) ||
    expression.test(comparable(path).replace(LEADING_DOTS, ''));
}
