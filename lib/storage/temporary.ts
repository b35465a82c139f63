// Temporary names: making them, and giving them up.
import { randomBytes } from 'node:crypto';
import { rename } from 'node:fs/promises';
import { dirname, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { seemsInUse } from './errors.js';

const RETRY_PAUSES_MS = [10, 40, 150, 400];

/**
 * An unused name in the same folder as `path`, and so on the same file system. Its length is fixed,
 * since that of `path` may be as long as a name can be.
 */
export const temporaryBeside = (path: string): string =>
  `${dirname(path)}${sep}.sha3.${randomBytes(6).toString('hex')}.tmp`;

/** Windows refuses while another program has a file open, as a virus scanner has a new one. */
export async function renamePatiently(from: string, to: string): Promise<void> {
  for (const pause of RETRY_PAUSES_MS) {
    try {
      await rename(from, to);
      return;
    } catch (error) {
      if (!seemsInUse(error)) throw error;
    }
    await sleep(pause);
  }
  await rename(from, to);
}
