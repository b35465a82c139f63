import { createHash } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

export const hex = (bytes) => Buffer.from(bytes).toString('hex');

/** The same bytes on every run, with no pattern that a fault could hide behind. */
export const noise = (length, seed = '') =>
  length === 0
    ? Buffer.alloc(0)
    : createHash('shake128', { outputLength: length }).update(`${seed}/${length}`).digest();

export const readVectors = (name) =>
  JSON.parse(readFileSync(new URL(`../../vectors/${name}`, import.meta.url), 'utf8'));

/** Removed when the enclosing suite ends. */
export function temporaryDirectory() {
  const directory = mkdtempSync(join(tmpdir(), 'sha3-test-'));
  afterAll(() => rmSync(directory, { recursive: true, force: true }));
  return directory;
}

export function thrownBy(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error(`Nothing was thrown by ${call}`);
}

export async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}
