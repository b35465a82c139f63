// `--json`: one object a line.
import { type ByteString, fromText, toExactText } from './names.js';

/** What JSON allows in a string, but a terminal would act on or a reader take for a line's end. */
const RISKY = /[\x7f-\x9f\u2028-\u202e\u2066-\u2069]/g;

const escape = (character: string): string =>
  `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;

export const jsonLine = (name: ByteString, rest: Record<string, string>): ByteString =>
  fromText(`${JSON.stringify({ path: toExactText(name), ...rest }).replace(RISKY, escape)}\n`);
