// Where a binary may be. The names that this package writes are tried here, exactly and with no
// listing of folders. Layouts that others make are node-gyp-build's part.
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findLibc } from './elf.js';
import { variable } from './environment.js';
import { requireFrom } from './require.js';

export type BinaryName = 'sha3' | 'sha3_qsc';

export interface Place {
  readonly path: string;
  /** The package did not put it there, and nobody named it, so it could be anything. */
  readonly isBesideBundle: boolean;
}

let libc: string | undefined;
const libcTag = (): string => (process.platform === 'linux' ? `.${(libc ??= findLibc())}` : '');

/** Such as `linux-x64 (glibc)`. */
export const platformName = (): string =>
  `${process.platform}-${process.arch}${libcTag().replace(/\.(.*)/, ' ($1)')}`;

const prebuiltIn = (folder: string): string =>
  resolve(folder, `prebuilds/${process.platform}-${process.arch}/sha3${libcTag()}.node`);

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

/** Bundlers empty `import.meta.url` and `__filename`, or fix them at build time. A stack stays true. */
function runningFile(): string {
  const hooks = ['prepareStackTrace', 'stackTraceLimit'] as const;
  const saved = hooks.map((name): unknown => Reflect.get(Error, name));
  try {
    Error.prepareStackTrace = (_, [site]) => site.getFileName();
    Error.stackTraceLimit = 1;
    const name = new Error().stack ?? '';
    return name.startsWith('file:') ? fileURLToPath(name) : name;
  } catch {
    return '';
  } finally {
    hooks.forEach((name, i) => Reflect.set(Error, name, saved[i]));
  }
}

/** In a single executable the script has no path, or one in Bun's virtual folder. */
const folderOf = (script: string): string =>
  dirname(isAbsolute(script) && !/\$bunfs|~BUN/.test(script) ? script : process.execPath);

/** Debug builds, prebuildify's other tags, and prebuilds beside the executable. */
function searchOtherLayouts(root: string): string | undefined {
  try {
    const { path } = requireFrom(packageFolder() ?? root, 'node-gyp-build') as {
      path: (root: string) => string;
    };
    const found = path(root);
    // It takes any name, and guesses the C library from the system.
    const name = basename(found);
    const fits = name.includes(`${libcTag()}.`) || !/glibc|musl/.test(name);
    return name.startsWith('sha3.') && fits ? found : undefined;
  } catch {
    return undefined;
  }
}

/** The first binary's paths under a package's folder. */
function* pathsUnder(root: string): Generator<string> {
  const built = resolve(root, 'build/Release/sha3.node');
  if (variable('PREBUILDS_ONLY') === undefined) yield built;
  const prebuilt = prebuiltIn(root);
  yield prebuilt;
  const other = searchOtherLayouts(root);
  if (other !== undefined && other !== built && other !== prebuilt) yield other;
}

/** One or more, in order. Each is worked out only if those before it failed. */
export function* placesOf(name: BinaryName): Generator<Place> {
  // The second binary lies in `qsc/` beside the first, with the same tags in its name.
  const named = (first: string): string =>
    name === 'sha3' ? first : join(dirname(first), 'qsc', basename(first).replace('sha3', name));
  const chosen = variable('SHA3_NATIVE_PREBUILD');
  const root = chosen ?? packageFolder();
  if (root !== undefined)
    for (const first of pathsUnder(root)) yield { path: named(first), isBesideBundle: false };
  if (chosen !== undefined) return;
  const script = runningFile();
  const isBundled = root === undefined || script !== join(root, 'dist/shared-core.js');
  if (isBundled) yield { path: named(prebuiltIn(folderOf(script))), isBesideBundle: true };
}
