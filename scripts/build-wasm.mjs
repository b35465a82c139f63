// Compiles the core to WebAssembly, and writes it as text to lib/wasm/bytes.ts, so that no user has
// a second file to serve or to deploy.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import './stage-xkcp.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const TARGET = 'lib/wasm/bytes.ts';

const KERNELS = ['cubehash_simd128', 'keccak_simd128', 'keccak_single'];
const SOURCES = [
  ...['exports', ...KERNELS].map((name) => `native/wasm/${name}.c`),
  ...['absorb_many', 'constants', 'hash_many', 'hash_short', 'sponge'].map(
    (name) => `native/keccak/${name}.c`,
  ),
  'native/api.c',
  'native/cubehash/cubehash.c',
  'native/dispatch/self_test.c',
  'deps/xkcp/staged/KeccakP-1600-opt64.c',
];
const FLAGS = [
  ...['-std=c11', '-Wall', '-Wextra', '-Inative', '-Ideps/xkcp'],
  ...(/\bwerror=1\b/.test(process.env.GYP_DEFINES ?? '') ? ['-Werror'] : []),
  ...['-DXKCP_PREFIX=xkcp_wasm_', '-fno-strict-aliasing'],
  // The features are named, so that a newer compiler cannot raise the oldest engine that works.
  ...['-mcpu=mvp', '-msimd128', '-mbulk-memory', '-mnontrapping-fptoint', '-msign-ext'],
  // Engines run the scalar round slower once it is vectorized, and unrolling only adds bytes.
  ...['-O2', '-fno-vectorize', '-fno-slp-vectorize', '-fno-unroll-loops'],
  // The stack comes first, where an overflow traps instead of overwriting data.
  ...['-nostdlib', '-Wl,--no-entry,--strip-all,--stack-first,-z,stack-size=32768'],
  '-Wl,--no-growable-memory',
];

const ADDON_ONLY = ['cross', 'node', 'qsc'];

const hash = createHash('sha256').update(readFileSync(fileURLToPath(import.meta.url)));

/** @type {(folder: string) => import('@yowasp/clang').Tree} */
function readTree(folder) {
  return Object.fromEntries(
    readdirSync(folder, { withFileTypes: true }).map(({ name }) => {
      const path = `${folder}/${name}`;
      if (!name.includes('.')) return [name, ADDON_ONLY.includes(name) ? {} : readTree(path)];
      const bytes = readFileSync(path);
      hash.update(path).update(bytes);
      return [name, bytes];
    }),
  );
}

const files = { native: readTree('native'), deps: readTree('deps') };
const header = `// Made by scripts/build-wasm.mjs from sources with the SHA-256 ${hash.digest('hex')}.\n`;

if (!existsSync(TARGET) || !readFileSync(TARGET, 'utf8').startsWith(header)) {
  const { commands, runLLVM } = await import('@yowasp/clang');
  // Loads the compiler quietly: standard output belongs to `npm pack`.
  await runLLVM(undefined, {}, { fetchProgress() {} });
  let built;
  try {
    built = await commands.clang([...FLAGS, ...SOURCES, '-o', 'core.wasm'], files);
  } catch (error) {
    // The error holds every source file, and the compiler has said what is wrong.
    console.error(`\n${error}`);
    process.exit(1);
  }
  // Hex keeps the repeats that gzip finds in the code, and so ends up smaller than base64.
  const text = Buffer.from(/** @type {Uint8Array} */ (built?.['core.wasm'])).toString('hex');
  writeFileSync(TARGET, `${header}export const MODULE_HEX: string = '${text}';\n`);
}
