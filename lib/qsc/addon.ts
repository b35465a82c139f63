import { basename, dirname, join } from 'node:path';
import { type Addon, selectBackend } from '../addon.js';
import { loadBinary } from '../load-binary.js';

/** The second binary lies in `qsc/` beside the first, with the same platform tags in its name. */
function besideCore(corePath: string): string {
  return join(dirname(corePath), 'qsc', basename(corePath).replace(/^[^.]+/, 'sha3_qsc'));
}

/** The second binary's functions for the back end in use. Each user declares those that it calls. */
export const qscNative: unknown = selectBackend(loadBinary(besideCore) as Addon<{ name: string }>);
