// `--files-from`: the names that a list gives.
import type { ListFile } from './directory.js';
import { describe, UsageError } from './failure.js';
import { inspect } from './inputs.js';
import { readNameRecords } from './list-reader.js';
import { locate, mayBeRespelled } from './locate.js';
import { type ByteString, fromText, STDIN } from './names.js';
import { withSlashes } from './windows.js';

const BLANK = /^[ \t\r]*$/;

const failure = ({ name }: Pick<ListFile, 'name'>, cause: string): UsageError =>
  new UsageError(`--files-from ${name}: ${fromText(cause)}`);

/** Before any work, so that a misspelt list leaves no half of a result. */
export function requireNameList(name: ByteString): void {
  const { kind, error } = inspect(name);
  if (error !== undefined) throw failure({ name }, describe(error));
  if (kind === 'directory') throw failure({ name }, 'Is a directory');
}

/** A name on a line of its own may have been through an editor, as one in a checksum list may. */
function fromLine(line: ByteString): ByteString {
  const name = line.endsWith('\r') ? line.slice(0, -1) : line;
  if (name === line && !mayBeRespelled(name)) return name;
  const readings = [name, line].map((spelling) => ({ name: spelling, mode: ' ' as const }));
  return locate({ readings, mayMeanStdin: false }, false).input.name;
}

/** Yields the names that each read completes. None of them means standard input. */
export function* namesIn(list: ListFile): Generator<ByteString[]> {
  try {
    for (const { records, ending } of readNameRecords(list.path)) {
      const names =
        ending === '\0'
          ? records.filter((record) => !/^\r?\n?$/.test(record))
          : records.filter((line) => !BLANK.test(line)).map(fromLine);
      yield names.map((name) => (name === STDIN ? `./${name}` : withSlashes(name)));
    }
  } catch (error) {
    throw failure(list, describe(error));
  }
}
