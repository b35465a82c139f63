// The cross-compiler, with LLVM's Mach-O linker and the tools that read its binaries.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fromCondaForge } from './cache.mjs';

const PACKAGES = ['zig=0.15.2', 'lld=20.1.8', 'llvm-tools=20.1.8'];

/** @param {string} path Relative to the toolchain, which is installed at the first call. */
export const inToolchain = (path) => join(fromCondaForge(PACKAGES), path);

/** @type {(program: string, ...args: string[]) => string} */
export const outputOf = (program, ...args) =>
  execFileSync(inToolchain(`bin/${program}`), args, { encoding: 'utf8', maxBuffer: Infinity });
