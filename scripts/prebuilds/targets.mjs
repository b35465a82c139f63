// The platforms that get a prebuilt binary, and their files.

/** @typedef {{ platform: string, arch: string, libc?: string }} Target */

/** @type {Target[]} */
export const RELEASED = [
  { platform: 'linux', arch: 'x64', libc: 'glibc' },
  { platform: 'linux', arch: 'arm64', libc: 'glibc' },
  { platform: 'linux', arch: 'x64', libc: 'musl' },
  { platform: 'linux', arch: 'arm64', libc: 'musl' },
  { platform: 'darwin', arch: 'x64' },
  { platform: 'darwin', arch: 'arm64' },
  { platform: 'win32', arch: 'x64' },
  { platform: 'win32', arch: 'arm64' },
];

function hostLibc() {
  if (process.platform !== 'linux') return undefined;
  const { header } = /** @type {{ header: object }} */ (process.report.getReport());
  return 'glibcVersionRuntime' in header ? 'glibc' : 'musl';
}

/** @type {Target} */
export const HOST = { platform: process.platform, arch: process.arch, libc: hostLibc() };

/** @param {Target} target */
export const nameOf = ({ platform, arch, libc }) =>
  [platform, arch, libc].filter(Boolean).join('-');

/** The host first, then the other released platforms. */
export const KNOWN = [HOST, ...RELEASED.filter((target) => nameOf(target) !== nameOf(HOST))];

/**
 * A target's files, relative to the package.
 * @param {Target} target
 */
export function filesOf({ platform, arch, libc }) {
  const folder = `prebuilds/${platform}-${arch}`;
  const tag = libc ? `.${libc}` : '';
  return {
    binaries: [`${folder}/sha3${tag}.node`, `${folder}/qsc/sha3_qsc${tag}.node`],
    stamp: `${folder}/sha3${tag}.json`,
  };
}

/**
 * What goes before `gcc` or `strip` to name the tool for a target.
 * @param {Target} target
 */
export function toolPrefix({ platform, arch }) {
  if (platform !== 'linux' || arch === HOST.arch) return '';
  return arch === 'arm64' ? 'aarch64-linux-gnu-' : 'x86_64-linux-gnu-';
}

/** @param {string} name As `nameOf` gives it. */
export function targetNamed(name) {
  const target = KNOWN.find((known) => nameOf(known) === name);
  if (target) return target;
  throw new Error(`There is no target ${name}. Choose from ${KNOWN.map(nameOf).join(', ')}.`);
}
