// Finds the file that a line names, although an editor or another system has respelled the name.
import { isUtf8 } from 'node:buffer';
import { existsSync } from 'node:fs';
import { type Input, inspect, MISSING } from './inputs.js';
import { LAST_BLANKS, type Line } from './list-line.js';
import type { Mode } from './modes.js';
import { type ByteString, fromText, isAscii, STDIN, toBuffer, toText } from './names.js';

/** Where a line led. */
export interface Location {
  readonly input: Input;
  readonly mode: Mode;
  /** What to add if the line fails. */
  readonly note?: ByteString | undefined;
}

const isLegacy = (name: ByteString): boolean => !isUtf8(toBuffer(name));

function spellingsOf(part: ByteString): ByteString[] {
  const text = isLegacy(part)
    ? // Without `stream`, some versions of Node decode this as ISO 8859-1.
      new TextDecoder('windows-1252').decode(toBuffer(part), { stream: true })
    : toText(part);
  const composed = text.normalize('NFC');
  const latin1 = /[\u0100-\uffff]/.test(composed) ? [] : [composed];
  return [part, fromText(composed), fromText(text.normalize('NFD')), ...latin1];
}

/** Each directory of a path may have come from another system, so each is looked up by itself. */
function withAccentsAsOnDisk(name: ByteString): ByteString {
  if (isAscii(name)) return name;
  let path = '';
  for (const part of name.split(/(?<=\/)/)) {
    const found = spellingsOf(part).find((spelling) => existsSync(toBuffer(path + spelling)));
    if (found === undefined) return name;
    path += found;
  }
  return path;
}

function* respellings(name: ByteString, orStdin: boolean): Generator<ByteString> {
  const trimmed = name.replace(/^[ \t]+/, '').replace(LAST_BLANKS, '');
  for (const spelling of new Set([name, trimmed, trimmed.replaceAll('\\', '/')])) {
    const candidate = withAccentsAsOnDisk(spelling);
    if (candidate !== name && candidate !== STDIN) yield candidate;
  }
  if (orStdin) yield STDIN;
}

function whyMissing(name: ByteString): string | undefined {
  if (isLegacy(name))
    return 'the name is not UTF-8; if the list is in a legacy code page, convert it with iconv';
  return name.includes(fromText('\ufffd'))
    ? 'the name has lost characters to a wrong encoding; write the list again as UTF-8'
    : undefined;
}

/** False for most names, and then there is nothing else to try. */
export const mayBeRespelled = (name: ByteString): boolean =>
  /^[ \t]|[\\\x80-\xff]|[ \t]$/.test(name);

/** A file with the very name always wins. */
export function locate(
  { readings, mayMeanStdin }: Pick<Line, 'readings' | 'mayMeanStdin'>,
  mayUseStdin: boolean,
): Location {
  for (const { name, mode } of readings) {
    const input = inspect(name);
    if (input.error !== MISSING) return { input, mode };
  }
  for (const { name, mode } of readings) {
    for (const spelling of respellings(name, mayMeanStdin && mayUseStdin)) {
      const input = inspect(spelling);
      if (input.error === undefined)
        return { input, mode, note: `read in place of '${name}', which does not exist` };
    }
  }
  const [{ name, mode }] = readings;
  return { input: { name, error: MISSING }, mode, note: whyMissing(name) };
}
