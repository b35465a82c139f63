// The names that lists, and the extensions of lists, give to algorithms.
import { type Algorithm, table } from '../core/extend.js';

/** What a tag says. */
export interface Tag {
  readonly algorithm: Algorithm;
  /** The digest's length, where the tag ends with it, as in SHAKE128-256. */
  readonly bits?: number;
}

/** `SHA3` alone leaves the choice to the digest's length. */
export const isBareSha3 = (tag: string): boolean => tag.toLowerCase() === 'sha3';

export function readTag(tag: string): Tag | undefined {
  const named = table.lookUp(tag);
  if (named !== undefined) return { algorithm: named };
  const [, stem, bits] = /^(.{1,40})[-_/](\d{1,10})$/.exec(tag) ?? [];
  const algorithm = table.lookUp(stem);
  return algorithm === undefined ? undefined : { algorithm, bits: Number(bits) };
}
