import { join } from 'node:path';
import loadBuild from 'node-gyp-build';
import { Sha3Error } from './errors.js';

/** Loads the addon: a local build if there is one, or else the prebuild for this platform. */
export function loadBinary(locate = (corePath: string) => corePath): unknown {
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- an addon cannot be imported
    return require(locate(loadBuild.path(join(__dirname, '..'))));
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message.split('\n')[0] : String(cause);
    throw new Sha3Error(
      'ERR_SHA3_LOAD_FAILED',
      `sha3-native has no working binary for ${process.platform}-${process.arch}. To build one, ` +
        'install a C++ compiler, make and Python, then run "npm rebuild sha3-native". ' +
        `(${reason})`,
      { cause },
    );
  }
}
