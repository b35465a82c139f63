// A list that holds only a digest, and is named after its file: `disk.img.sha3-256`.
import { inspect, isRereadable } from './inputs.js';
import { readDigest } from './list-digest.js';
import { isIgnored, type Line } from './list-line.js';
import { readLines } from './list-reader.js';
import { type ByteString, STDIN } from './names.js';
import { isBareSha3, readTag } from './tag.js';

const NAME = /^(.*[^/])\.(?!txt$)([\w-]+?)(?:sums?)?(?:\.txt)?$/is;

function onlyLineOf(list: ByteString): ByteString | undefined {
  const found = [];
  for (const lines of readLines(list)) {
    for (const text of lines) if (!isIgnored(text) && found.push(text) > 1) return undefined;
  }
  return found[0];
}

/**
 * The line that such a list stands for, or undefined for any other list.
 * @param takesTag - Whether the extension chooses the algorithm.
 */
export function readSidecar(list: ByteString, takesTag: boolean): Line | undefined {
  const [, name, extension = ''] = NAME.exec(list) ?? [];
  if (!isBareSha3(extension) && readTag(extension) === undefined) return undefined;
  const text = isRereadable(inspect(list)) ? onlyLineOf(list) : undefined;
  const listed =
    text === undefined ? undefined : readDigest(text.trim().replace(/^0x(?=[0-9a-f]+$)/i, ''));
  if (listed === undefined) return undefined;
  return {
    ...listed,
    tag: takesTag && !isBareSha3(extension) ? extension : undefined,
    readings: [{ name: name === STDIN ? `./${name}` : name, mode: ' ' }],
    mayMeanStdin: false,
    isAlone: true,
  };
}
