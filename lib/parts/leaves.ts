// The digest of every leaf of a message, taken from a saved part once that has been checked.
import {
  type Engine,
  kernels,
  NO_BYTES,
  resultOf,
  Sha3Error,
  type Task,
  type TreeEngine,
} from '../core/extend.js';
import type { ByteLog } from './byte-log.js';
import { readPart } from './format.js';
import { type Contents, type PartEngine, replay } from './part-engine.js';
import type { Scheme } from './scheme.js';

const USUAL_READ = 2 ** 19;

const digestOf = (engine: Engine, length: number): Uint8Array =>
  resultOf(engine, NO_BYTES, length, undefined) as Uint8Array;

function notTheOutline(reason: string, options?: { cause: unknown }): Sha3Error {
  return new Sha3Error(
    'ERR_SHA3_MISMATCH',
    `This saved part is not the outline of the message with that digest. ${reason}`,
    options,
  );
}

function readWhole(saved: Uint8Array, scheme: Scheme): PartEngine {
  let part;
  try {
    part = readPart(saved);
  } catch (cause) {
    throw cause instanceof Sha3Error ? notTheOutline(`${cause.message}.`, { cause }) : cause;
  }
  const difference = part.scheme.leavesDifferFrom(scheme);
  if (difference !== undefined) throw notTheOutline(`Its ${difference}.`);
  if (part.offset > 0) throw notTheOutline(`It starts at offset ${part.offset}.`);
  return part;
}

/** Here KT's first 8 KiB count as a leaf too, and the last leaf ends where the message does. */
export class Leaves {
  readonly size: number;
  private readonly tree: TreeEngine;
  private readonly digests: Uint8Array;

  /** Throws unless the saved part has `digest` under `scheme`, whatever options it names itself. */
  constructor(scheme: Scheme, saved: Uint8Array, digest: Uint8Array) {
    const part = readWhole(saved, scheme);
    const contents = part.contents();
    const whole = scheme.tree.clone();
    replay(contents, whole);
    if (!kernels.equal(digestOf(whole, scheme.setup.length), digest))
      throw notTheOutline('With the options that were given, it has another digest.');
    this.size = part.size;
    this.tree = scheme.tree;
    this.digests = this.allDigests(contents);
  }

  get leafSize(): number {
    return this.tree.leafSize;
  }

  /** How much to read at a time: a leaf for every lane, if that does not hold the event loop. */
  get readSize(): number {
    return Math.min(Math.max(USUAL_READ, kernels.lanes * this.leafSize), this.tree.sliceSize);
  }

  private roomForDigestsOf(length: number): Uint8Array {
    return new Uint8Array(Math.ceil(length / this.leafSize) * this.tree.chainingLength);
  }

  private *digestOfEdge(edge: ByteLog): Generator<Uint8Array> {
    const sponge = this.tree.leafStart.clone();
    for (const piece of edge.pieces()) sponge.absorb(piece);
    if (edge.length > 0) yield digestOf(sponge, this.tree.chainingLength);
  }

  private allDigests({ head, digests, tail }: Contents): Uint8Array {
    const all = this.roomForDigestsOf(this.size);
    const pieces = [...this.digestOfEdge(head), ...digests.pieces(), ...this.digestOfEdge(tail)];
    let at = 0;
    for (const piece of pieces) {
      all.set(piece, at);
      at += piece.length;
    }
    return all;
  }

  /** How many of `bytes`, which are whole leaves from `offset` on, come before the first wrong leaf. */
  async countRight(bytes: Uint8Array, offset: number, task: Task): Promise<number> {
    const { leafStart, leafSize, chainingLength, sliceSize } = this.tree;
    const actual = this.roomForDigestsOf(bytes.length);
    const args = [leafStart.state, bytes, leafSize, actual, chainingLength, false] as const;
    if (bytes.length <= sliceSize) kernels.hashMany(...args);
    else await task.onPool(() => kernels.hashManyAsync(...args));
    const first = (offset / leafSize) * chainingLength;
    const expected = this.digests.subarray(first, first + actual.length);
    if (kernels.equal(actual, expected)) return bytes.length;
    const firstWrong = actual.findIndex((byte, i) => byte !== expected[i]);
    return Math.floor(firstWrong / chainingLength) * leafSize;
  }
}
