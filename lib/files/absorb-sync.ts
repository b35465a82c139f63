import { closeSync, fstatSync, openSync, type PathLike, readSync } from 'node:fs';
import { type Algorithm, beginElement } from '../algorithms/algorithm.js';
import type { Engine } from '../engine/engine.js';
import { isTrustedSize, UnsizedElement } from './element.js';
import { fileError, toPath } from './path.js';
import { checkEarlyEnd, fileChanged, reportedSize } from './size.js';

/** Small enough to stay in the processor's cache between the read and the hash. */
const chunk = new Uint8Array(2 ** 18);

function appendOpenFile(
  algorithm: Algorithm,
  engine: Engine,
  path: PathLike,
  descriptor: number,
): number {
  const stats = fstatSync(descriptor);
  const size = reportedSize(stats);
  const isSizedElement = algorithm.takesTuple === true && isTrustedSize(size);
  const element =
    algorithm.takesTuple === true && !isSizedElement ? new UnsizedElement() : undefined;
  if (isSizedElement) beginElement(engine, size);

  let total = 0;
  for (
    let count;
    (count = readSync(descriptor, chunk, 0, chunk.length, null)) > 0;
    total += count
  ) {
    if (element === undefined) engine.absorb(chunk.subarray(0, count));
    else element.add(chunk.subarray(0, count));
  }
  if (total < (size ?? 0)) checkEarlyEnd(path, stats, fstatSync(descriptor));
  if (isSizedElement && total !== size) throw fileChanged(path);

  if (element !== undefined) {
    beginElement(engine, element.length);
    for (const piece of element.pieces) engine.absorb(piece);
  }
  return total;
}

/** Returns how many bytes the file had. */
export function appendFileSync(algorithm: Algorithm, engine: Engine, value: unknown): number {
  const path = toPath(value);
  try {
    const descriptor = openSync(path, 'r');
    try {
      return appendOpenFile(algorithm, engine, path, descriptor);
    } finally {
      closeSync(descriptor);
    }
  } catch (error) {
    throw fileError(error, path);
  }
}
