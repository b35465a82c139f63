// Compiles both binaries into this package's build/Release. `sha3-native --build-addon` runs it.
// It works in an installed package and in a clone.
import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  realpathSync,
  renameSync,
  rmSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { endianness, tmpdir } from 'node:os';
import { basename, delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const BINARIES = ['build/Release/sha3.node', 'build/Release/qsc/sha3_qsc.node'];
const NODE_GYP = 'node_modules/node-gyp/bin/node-gyp.js';

/** @type {Record<string, string>} */
const TOOLS = {
  win32: "Python 3 and Visual Studio's C++ build tools",
  darwin: "Python 3 and Xcode's command line tools (xcode-select --install)",
};

/** @type {(request: string, from?: string) => string | undefined} */
function resolve(request, from = ROOT) {
  try {
    return createRequire(join(from, 'package.json')).resolve(request);
  } catch {
    return undefined;
  }
}

/** The project's own node-gyp, or else the one inside npm, which comes with Node. */
function findNodeGyp() {
  const folders = [dirname(process.execPath), ...(process.env.PATH ?? '').split(delimiter)];
  const inside = (/** @type {string} */ folder) => [
    join(folder, 'node_modules/npm', NODE_GYP),
    join(folder, '../lib/node_modules/npm', NODE_GYP),
    join(folder, '../lib', NODE_GYP),
    // Distributions keep npm and node-gyp elsewhere, and link to them.
    ...['npm', 'node-gyp']
      .map((name) => join(folder, name))
      .filter(existsSync)
      .map((link) => resolve('node-gyp/bin/node-gyp.js', dirname(realpathSync(link)))),
  ];
  const found = [
    resolve('node-gyp/bin/node-gyp.js'),
    resolve('node-gyp/bin/node-gyp.js', process.cwd()),
    process.env.npm_config_node_gyp,
    ...folders.flatMap(inside),
  ].find((path) => path?.endsWith('.js') && existsSync(path));
  if (found) return found;
  throw new Error(
    'node-gyp was not found. Add it to your project: npm install --save-dev node-gyp',
  );
}

/** Node's headers are downloaded only if this Node came without them. On Windows it always does. */
function headerFlags() {
  const prefix = dirname(dirname(process.execPath));
  const isChosen = Object.keys(process.env).some((name) =>
    /^npm_(config|package_config_node_gyp)_(nodedir|target)$/i.test(name),
  );
  const hasHeaders =
    process.platform !== 'win32' && existsSync(join(prefix, 'include/node/common.gypi'));
  return hasHeaders && !isChosen ? [`--nodedir=${prefix}`] : [];
}

/**
 * Builds in a copy, so that a failure leaves the package as it was, with no binding.gyp at its root.
 * @type {(folder: string, nodeGyp: string) => void}
 */
function compileIn(folder, nodeGyp) {
  // A clone has these in place, and the tarball has them in dist/.
  const isClone = existsSync(join(ROOT, 'binding.gyp'));
  for (const path of ['binding.gyp', 'node_modules/node-addon-api']) {
    const source = isClone ? join(ROOT, path) : join(ROOT, 'dist', basename(path));
    if (!existsSync(source)) {
      throw new Error(
        `${source} is missing. ${isClone ? 'Run `npm ci`' : 'Reinstall sha3-native'}.`,
      );
    }
    cpSync(source, join(folder, path), { recursive: true, dereference: true });
  }
  for (const name of ['deps', 'native'])
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  const args = [
    'rebuild',
    '--jobs',
    process.env.JOBS ?? 'max',
    '--loglevel',
    'warn',
    ...headerFlags(),
  ];
  const { status } = spawnSync(process.execPath, [nodeGyp, ...args], {
    cwd: folder,
    stdio: 'inherit',
  });
  if (status === 0) return;
  const tools = TOOLS[process.platform] ?? 'Python 3, make and a C++17 compiler';
  throw new Error(`node-gyp failed, for the reason above. It needs ${tools}.`);
}

async function main() {
  if (endianness() !== 'LE') throw new Error('It needs a little-endian processor.');
  if (process.versions.bun ?? process.versions.deno) throw new Error('Run this command with Node.');
  const nodeGyp = findNodeGyp();
  await import('./stage-xkcp.mjs');
  // First, so that a read-only package fails before the long part.
  for (const path of BINARIES) mkdirSync(dirname(join(ROOT, path)), { recursive: true });
  const folder = mkdtempSync(join(tmpdir(), 'sha3-build-'));
  try {
    compileIn(folder, nodeGyp);
    for (const path of BINARIES) {
      // Writing over a binary would crash a process that has it loaded.
      cpSync(join(folder, path), join(ROOT, `${path}.new`));
      renameSync(join(ROOT, `${path}.new`), join(ROOT, path));
      console.log(`Built ${join(ROOT, path)}`);
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

try {
  await main();
} catch (error) {
  const { code, message } = /** @type {NodeJS.ErrnoException} */ (error);
  const advice = ['EACCES', 'EPERM', 'EROFS'].includes(code ?? '')
    ? "\nThe package's folder must be writable, and its binaries not in use. With Yarn's Plug'n'Play, run `yarn unplug sha3-native` first."
    : '';
  console.error(`sha3-native could not build its addon: ${message}${advice}`);
  process.exitCode = 1;
}
