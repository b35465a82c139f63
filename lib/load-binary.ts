import { closeSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import loadBuild from 'node-gyp-build';
import { Sha3Error } from './errors.js';

const ELF_MACHINES: Partial<Record<string, number>> = { x64: 62, arm64: 183 };
const ELF_HEADER_LENGTH = 64;

/** Bytes past the end of the file read as zeros. */
function readAt(path: string, position: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  const file = openSync(path, 'r');
  try {
    readSync(file, bytes, 0, length, position);
  } finally {
    closeSync(file);
  }
  return bytes;
}

/** node-gyp-build knows musl only on Alpine. An executable's first page names its loader. */
function runsOnMusl(): boolean {
  try {
    return readAt(process.execPath, 0, 4096).includes('/ld-musl-');
  } catch {
    return false;
  }
}

/**
 * Linux maps a truncated library without complaint and then kills the process with SIGBUS, and it
 * reports one for another processor as a missing file. macOS and Windows make both checks.
 */
function checkElf(path: string): void {
  const machine = ELF_MACHINES[process.arch];
  if (process.platform !== 'linux' || machine === undefined) return;
  const header = new DataView(readAt(path, 0, ELF_HEADER_LENGTH).buffer);
  if (header.getUint32(0) !== 0x7f454c46) throw new Error(`${path} is not a Linux library`);
  if (header.getUint16(18, true) !== machine) throw new Error(`${path} is for another processor`);
  // Linkers end the file with the table of sections, whose last entry has a type other than 0.
  const lastSection = header.getUint32(40, true) + (header.getUint16(60, true) - 1) * 64;
  if (lastSection < 0 || readAt(path, lastSection + 4, 1)[0] === 0) {
    throw new Error(`${path} is cut short`);
  }
}

function loadFailure(cause: unknown): Sha3Error {
  const { platform, arch, env } = process;
  const libc = platform === 'linux' ? ` (${runsOnMusl() ? 'musl' : (env.LIBC ?? 'glibc')})` : '';
  const tools = platform === 'win32' ? "Visual Studio's C++ tools" : 'a C++ compiler, make';
  const reason = String(cause)
    .replace(/^\w*Error: /, '')
    .split('\n')[0];
  return new Sha3Error(
    'ERR_SHA3_LOAD_FAILED',
    `sha3-native has no working binary for ${platform}-${arch}${libc}: ${reason}\n` +
      `Reinstall it, or build it: install ${tools} and Python, then run "npm rebuild sha3-native" ` +
      '(with npm 12 or pnpm, approve its scripts first). In a bundled app, mark sha3-native as external.',
    { cause },
  );
}

/** Never called. File tracers such as @vercel/nft deploy the paths that they find spelled out. */
export function traceBinaries(deploy: (path: string) => void): void {
  deploy(`${__dirname}/../prebuilds`);
  deploy(`${__dirname}/../build/Release/sha3.node`);
  deploy(`${__dirname}/../build/Release/qsc/sha3_qsc.node`);
}

/** Loads the addon: a local build if there is one, or else the prebuild for this platform. */
export function loadBinary(locate = (corePath: string) => corePath): unknown {
  try {
    let path = locate(loadBuild.path(join(__dirname, '..')));
    if (path.endsWith('.glibc.node') && runsOnMusl())
      path = path.replace(/glibc(?=\.node$)/, 'musl');
    checkElf(path);
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- an addon cannot be imported
    const addon = require(path) as object;
    if (!('available' in addon)) throw new Error(`${path} belongs to another package`);
    return addon;
  } catch (cause) {
    throw loadFailure(cause);
  }
}
