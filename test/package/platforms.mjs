// `npm run test:platforms -- [NAME...]`: the package on other systems, processors, runtimes, package
// managers, bundlers and compilers. It needs Debian on x64 and micromamba, and installs the rest.
import { ensurePrebuild } from '../../scripts/prebuilds/build.mjs';
import { RELEASED } from '../../scripts/prebuilds/targets.mjs';
import { installPackages } from './support/debian.mjs';

const ARM64 = ['g++-aarch64-linux-gnu', 'qemu-user'];

/** Each file of checks/, with its Debian packages and the prebuilds that the tarball must hold for it. */
const CHECKS = {
  tarball: { debian: ARM64, packed: RELEASED },
  binaries: { debian: ARM64, packed: RELEASED },
  resolving: {},
  types: {},
  'load-errors': {},
  runtimes: {},
  blobs: { debian: ['chromium'] },
  sandboxes: {},
  jest29: {},
  'test-runners': {},
  register: {},
  esbuild: {},
  'beside-bundle': {},
  bundlers: {},
  vite: {},
  metro: {},
  tracer: {},
  nitro: {},
  next: {},
  firefox: { debian: ['firefox-esr'] },
  workerd: {},
  managers: {},
  emulated: { debian: ARM64, packed: RELEASED.filter(({ libc }) => libc === 'glibc') },
  'big-endian': { debian: ['qemu-user', 'debian-archive-keyring'] },
  compilers: { debian: [...ARM64, 'clang', 'g++-mingw-w64-x86-64-posix'] },
  musl: { debian: [...ARM64, 'musl'] },
  macos: { debian: ARM64 },
  windows: {},
  'windows-suite': {},
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CHECKS);
const unknown = names.filter((name) => !Object.hasOwn(CHECKS, name));
if (unknown.length > 0) {
  console.error(`There is no check ${unknown[0]}. Choose from ${Object.keys(CHECKS).join(', ')}.`);
  process.exit(2);
}

installPackages(['g++', 'make', 'python3', ...names.flatMap((name) => CHECKS[name].debian ?? [])]);
for (const target of new Set(names.flatMap((name) => CHECKS[name].packed ?? [])))
  ensurePrebuild(target);
// As one module, so that every test is known before the first one ends.
const imports = names.map(
  (name) => `import ${JSON.stringify(import.meta.resolve(`./checks/${name}.mjs`))};`,
);
await import(`data:text/javascript,${encodeURIComponent(imports.join(''))}`);
