// A list that holds only a digest, and is named after its file: `disk.img.sha3-256`.
import { folderOf, type ListFile, realFolder } from './directory.js';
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

/** The file is beside its list if that is under the run's directory, and otherwise in that directory. */
function withinDirectory(path: ByteString): ByteString {
  const folder = folderOf(path);
  const [real = folder, here = ''] = [folder, '.'].map(realFolder);
  return (real.startsWith(here) ? real.slice(here.length) : '') + path.slice(folder.length);
}

/**
 * The line that such a list stands for, or undefined for any other list.
 * @param hasMoved - Whether there is a `--directory`.
 * @param takesTag - Whether the extension chooses the algorithm.
 */
export function readSidecar(
  list: ListFile,
  hasMoved: boolean,
  takesTag: boolean,
): Line | undefined {
  const [, beside, extension = ''] = NAME.exec(list.path) ?? [];
  if (!isBareSha3(extension) && readTag(extension) === undefined) return undefined;
  const text = isRereadable(inspect(list.path)) ? onlyLineOf(list.path) : undefined;
  const listed =
    text === undefined ? undefined : readDigest(text.trim().replace(/^0x(?=[0-9a-f]+$)/i, ''));
  if (listed === undefined) return undefined;
  const name = hasMoved ? withinDirectory(beside) : beside;
  return {
    ...listed,
    tag: takesTag && !isBareSha3(extension) ? extension : undefined,
    readings: [{ name: name === STDIN ? `./${name}` : name, mode: ' ' }],
    mayMeanStdin: false,
    isAlone: true,
  };
}
