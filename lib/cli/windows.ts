// Does for the arguments on Windows what a Unix shell, and its paths, would have done.
import { existsSync, readdirSync } from 'node:fs';
import { type ByteString, fromText, STDIN, toText } from './names.js';
import { OwnOutput } from './own-output.js';

/** No name on Windows can hold these, so they need no escape. */
const WILDCARD = /[*?]/;
/** The start of a path that Windows takes literally, or of a device's. */
const LITERAL = /^\\\\[?.]\\/;

function matches(pattern: string, name: string): boolean {
  // As in cmd.exe, `*.*` also matches a name with no dot.
  if (pattern.endsWith('.*') && matches(pattern.slice(0, -2), name)) return true;
  const source = pattern.replace(/[$()+.[\]^{|}]/g, '\\$&').replaceAll('?', '.');
  return new RegExp(`^${source.replace(/\*+/g, '.*')}$`, 'isu').test(name);
}

function namesIn(directory: string): string[] {
  try {
    return readdirSync(directory || '.');
  } catch {
    return [];
  }
}

function expand(pattern: string): string[] {
  const [, drive, rest] = /^([a-z]:|)(.*)$/is.exec(pattern) ?? [];
  let paths = [drive];
  for (const part of rest.split(/(\/)/)) {
    paths = paths.flatMap((path) =>
      WILDCARD.test(part)
        ? namesIn(path).flatMap((name) => (matches(part, name) ? [path + name] : []))
        : [path + part],
    );
  }
  return paths.filter((path) => existsSync(path));
}

/** On Windows, writes forward slashes so that a list checks on any system. */
export function withSlashes(name: ByteString): ByteString {
  if (process.platform !== 'win32' || LITERAL.test(name)) return name;
  // `C:` is a drive's current directory, and `C:/` would be its root.
  return name.replaceAll('\\', '/').replace(/^[a-z]:$/i, '$&.');
}

/** The same, and expands wildcards too. */
export function expandArguments(names: readonly ByteString[]): readonly ByteString[] {
  if (process.platform !== 'win32') return names;
  let output: OwnOutput | undefined;
  return names.map(withSlashes).flatMap((name) => {
    if (LITERAL.test(name) || !WILDCARD.test(name)) return [name];
    const found = expand(toText(name))
      .map((path) => (path === STDIN ? `./${path}` : fromText(path)))
      // cmd.exe has made the file for `> list` by now, whereas a Unix shell expands first.
      .filter((path) => !(output ??= new OwnOutput()).isAt(path));
    return found.length > 0 ? found.sort() : [name];
  });
}
