// Finds and loads a binary.
import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Binary } from './addon.js';
import { checkLibrary, findLibc } from './elf.js';
import { variable } from './environment.js';
import { requireFrom } from './require.js';

/** native/node/exports.h has the same number, which changes with any function's meaning. */
const FUNCTIONS_VERSION = 2;

let libc: string | undefined;
const libcTag = (): string => (process.platform === 'linux' ? `.${(libc ??= findLibc())}` : '');

/** Undefined in most bundles. */
function packageFolder(): string | undefined {
  try {
    const path = fileURLToPath(import.meta.url);
    const at = path.lastIndexOf(`${sep}dist${sep}`);
    return at < 0 ? undefined : path.slice(0, at);
  } catch {
    return undefined;
  }
}

/** node-gyp-build also knows debug builds, other tags, and prebuilds beside the executable. */
function searchWithNodeGypBuild(root: string): string | undefined {
  try {
    const { path } = requireFrom(packageFolder() ?? root, 'node-gyp-build') as {
      path: (root: string) => string;
    };
    return path(root);
  } catch {
    return undefined;
  }
}

/** Where the first binary may be, in node-gyp-build's layout and order. */
function* candidates(): Generator<string> {
  const root = variable('SHA3_NATIVE_PREBUILD') ?? packageFolder();
  if (root === undefined) return;
  const built = resolve(root, 'build/Release/sha3.node');
  if (variable('PREBUILDS_ONLY') === undefined) yield built;
  const tag = libcTag();
  const prebuilt = resolve(root, `prebuilds/${process.platform}-${process.arch}/sha3${tag}.node`);
  yield prebuilt;
  // It guesses the C library from the system, and takes any name.
  const found = searchWithNodeGypBuild(root) ?? built;
  const isOurs =
    basename(found).startsWith('sha3.') &&
    (found.includes(`${tag}.`) || !/glibc|musl/.test(basename(found)));
  if (isOurs && found !== built && found !== prebuilt) yield found;
}

/** The second binary lies in `qsc/` beside the first, with the same tags in its name. */
const pathOf = (name: string, first: string): string =>
  name === 'sha3' ? first : join(dirname(first), 'qsc', basename(first).replace('sha3', name));

function open(name: string, path: string): unknown {
  checkLibrary(path);
  const binary = requireFrom(dirname(path), path) as Partial<Binary<{ name: string }>>;
  const { identity, automatic } = binary;
  if (identity !== `${name} ${FUNCTIONS_VERSION}`)
    throw new Error(`${path} belongs to another package or version`);
  if (automatic === undefined)
    throw new Error(`${path} is damaged: every back end failed its self-test`);
  return binary;
}

function isMissing(path: string): boolean {
  try {
    return !existsSync(path);
  } catch {
    return false;
  }
}

/** Gives the first that works: a local build, or else the prebuild. If none does, says why. */
export function loadBinary<Functions extends { readonly name: string }>(
  name: 'sha3' | 'sha3_qsc',
): Binary<Functions> | string {
  let failure: string | undefined;
  let last: string | undefined;
  for (const first of candidates()) {
    last = pathOf(name, first);
    try {
      return open(name, last) as Binary<Functions>;
    } catch (error) {
      if (!isMissing(last))
        failure ??= String(error)
          .replace(/^\w*Error: /, '')
          .split('\n')[0];
    }
  }
  const platform = `${process.platform}-${process.arch}${libcTag().replace(/\.(.*)/, ' ($1)')}`;
  failure ??= `No native build was found${last === undefined ? ' from this bundle' : ` at ${last}`}`;
  return (
    `sha3-native has no working binary for ${platform}: ${failure}\n` +
    'Reinstall it, or compile it with "npx sha3-native --build-addon". In a bundled app, mark ' +
    "sha3-native as external, or set SHA3_NATIVE_PREBUILD to a copy of the package's folder."
  );
}
