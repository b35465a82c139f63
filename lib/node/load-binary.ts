// Checks and loads a binary, or says why none works and what to do.
import { existsSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Binary } from './addon.js';
import { type BinaryName, type Place, placesOf, platformName } from './binary-paths.js';
import { checkLibrary } from './elf.js';
import { requireFrom } from './require.js';

/** native/node/exports.h has the same number, which changes with any function's meaning. */
const FUNCTIONS_VERSION = 3;

function open(name: BinaryName, { path, isBesideBundle }: Place): unknown {
  const wanted = `${name} ${FUNCTIONS_VERSION}`;
  const foreign = `${path} belongs to another package or version`;
  checkLibrary(path);
  // Loading a library runs its code, so this one must first show its identity, as a C string.
  if (isBesideBundle && !readFileSync(path).includes(`${wanted}\0`)) throw new Error(foreign);
  const binary = requireFrom(dirname(path), path) as Partial<Binary<{ name: string }>>;
  if (binary.identity !== wanted) throw new Error(foreign);
  if (binary.automatic === undefined)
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

function remedy(failure: string, { path, isBesideBundle }: Place): string {
  if (/addons is disabled|--allow-ffi/.test(failure))
    return "Allow native code: drop --no-addons, or add Node's --allow-addons or Deno's --allow-ffi.";
  if (isBesideBundle) {
    const folder = path.slice(0, path.lastIndexOf('prebuilds') - 1);
    return (
      'In a bundled app, mark sha3-native as external (in Next.js, by serverExternalPackages), or ' +
      `copy this version's node_modules/sha3-native/prebuilds into ${folder}. ` +
      'SHA3_NATIVE_PREBUILD can name another folder for it.'
    );
  }
  return (
    'Reinstall it, or compile it with "npx sha3-native --build-addon". A deployment must hold the ' +
    "package's prebuilds folder, and SHA3_NATIVE_PREBUILD, if it is set, must name that folder's parent."
  );
}

/** Gives the first that works: a local build, or else a prebuild. If none does, says why. */
export function loadBinary<Functions extends { readonly name: string }>(
  name: BinaryName,
): Binary<Functions> | string {
  let failure: string | undefined;
  const tried: Place[] = [];
  for (const place of placesOf(name)) {
    tried.push(place);
    try {
      return open(name, place) as Binary<Functions>;
    } catch (error) {
      if (!isMissing(place.path))
        failure ??= String(error)
          .replace(/^\w*Error: /, '')
          .split('\n')[0];
    }
  }
  const last = tried[tried.length - 1];
  failure ??= `No native build was found at ${last.path}`;
  return `sha3-native has no working binary for ${platformName()}: ${failure}\n${remedy(failure, last)}`;
}
