import { Blob } from 'node:buffer';

/** A slice that ends further on aborts the process. */
const LARGEST_OFFSET = Number.parseInt(process.versions.node, 10) < 22 ? 2 ** 31 - 1 : 2 ** 32 - 1;

/** Whether `mark`, put after a Blob, is found where the Blob says that it ends. */
async function endsAtSize(blob: Blob, mark: string): Promise<boolean> {
  return (await new Blob([blob, mark]).slice(blob.size).text()) === mark;
}

/**
 * Node gives the size of a file's Blob modulo 2^32, and so of any Blob that is made from it, and cuts
 * no slice past there. One mark could equal the file's next byte by chance, but two cannot.
 */
export async function hasTrueSize(blob: object): Promise<boolean> {
  if (!(blob instanceof Blob) || process.versions.bun || process.versions.deno) return true;
  if (blob.size >= LARGEST_OFFSET) return false;
  return (await endsAtSize(blob, 'a')) && endsAtSize(blob, 'b');
}
