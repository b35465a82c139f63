// What Linux's executables and libraries tell about themselves.
import { Buffer } from 'node:buffer';
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { variable } from './environment.js';

const MACHINES: Partial<Record<string, number>> = { x64: 62, arm64: 183 };
const HEADER_LENGTH = 64;

/** Bytes past the end read as zeros. Undefined if node:fs will not say, as when it is mocked. */
function readAt(path: string, position: number, length: number): Buffer | undefined {
  const bytes = Buffer.alloc(length);
  try {
    const file = openSync(path, 'r');
    try {
      return Number.isInteger(readSync(file, bytes, 0, length, position)) ? bytes : undefined;
    } finally {
      closeSync(file);
    }
  } catch {
    return undefined;
  }
}

/** False if node:fs will not say. */
function isOtherThanFile(path: string): boolean {
  try {
    return !statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The report takes milliseconds, so it is the last resort. */
function reportsGlibc(): boolean {
  try {
    const report = process.report as NodeJS.ProcessReport & {
      excludeNetwork?: boolean | undefined;
    };
    const { excludeNetwork } = report;
    report.excludeNetwork = true; // or it would look up the name of each socket's peer
    const { header } = report.getReport() as unknown as {
      header: { glibcVersionRuntime?: string };
    };
    report.excludeNetwork = excludeNetwork ?? false;
    return header.glibcVersionRuntime !== undefined;
  } catch {
    return true;
  }
}

/** The runtime's own C library, which need not be the system's. Its first page names its loader. */
export function findLibc(): string {
  const page = readAt(process.execPath, 0, 4096);
  if (page?.includes('/ld-musl-') === true) return 'musl';
  return (
    variable('LIBC') ?? (page?.includes('/ld-linux') === true || reportsGlibc() ? 'glibc' : 'musl')
  );
}

/**
 * Linux maps a truncated library without complaint and then kills the process with SIGBUS, and it
 * reports one for another processor as a missing file. macOS and Windows make both checks.
 */
export function checkLibrary(path: string): void {
  // Opening a FIFO would wait for ever.
  if (isOtherThanFile(path)) throw new Error(`${path} is not a file`);
  const machine = MACHINES[process.arch];
  const header =
    process.platform === 'linux' && machine !== undefined
      ? readAt(path, 0, HEADER_LENGTH)
      : undefined;
  if (header === undefined) return;
  if (header.readUInt32BE(0) !== 0x7f454c46) throw new Error(`${path} is not a Linux library`);
  if (header.readUInt16LE(18) !== machine) throw new Error(`${path} is for another processor`);
  // Linkers end the file with the table of sections, whose last entry has a type other than 0.
  const lastSection = header.readUInt32LE(40) + (header.readUInt16LE(60) - 1) * 64;
  if (lastSection < 0 || readAt(path, lastSection + 4, 1)?.[0] === 0)
    throw new Error(`${path} is cut short`);
}
