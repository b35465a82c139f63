import { open } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { wrongType } from '../core/extend.js';
import { fileError } from '../node/extend.js';
import { writeDurably } from '../storage/durable.js';

/** More than any key has, so that a wrong file is never read whole. */
const READ_LIMIT = 256;

function toKeyPath(value: unknown): string {
  if (typeof value === 'string') return value;
  if (value instanceof URL) return fileURLToPath(value);
  throw wrongType('path', 'a string or file: URL', value);
}

/** Wipes `bytes` afterwards. */
export async function writeKeyFile(path: unknown, bytes: Buffer): Promise<void> {
  try {
    await writeDurably(toKeyPath(path), bytes);
  } finally {
    bytes.fill(0);
  }
}

/** `parse` has to copy what it keeps. */
export async function readKeyFile<Key>(
  path: unknown,
  parse: (bytes: Uint8Array, source: string) => Key,
): Promise<Key> {
  const name = toKeyPath(path);
  const bytes = Buffer.alloc(READ_LIMIT);
  try {
    const handle = await open(name, 'r');
    let length = 0;
    try {
      // A pipe may give its bytes in parts.
      for (let count = 1; count > 0 && length < READ_LIMIT; length += count)
        count = (await handle.read(bytes, length, READ_LIMIT - length)).bytesRead;
    } finally {
      await handle.close();
    }
    return parse(bytes.subarray(0, length), `The file ${name}`);
  } catch (error) {
    throw fileError(error, name);
  } finally {
    bytes.fill(0);
  }
}
