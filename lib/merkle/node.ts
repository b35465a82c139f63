// Single nodes, of 32 bytes: reading, ordering and pairing them.
import { typeError, wrongType } from '../core/extend.js';
import { readHex } from '../ethereum/hex.js';
import { keccak256 } from '../ethereum/keccak256.js';
import { digestsToHex } from '../ethereum/text.js';
import { isBytes } from './abi/bytes.js';
import type { HexString, NodeHash } from './types.js';

export const NODE = 32;

export const nodeAt = (nodes: Uint8Array, index: number): Uint8Array =>
  nodes.subarray(NODE * index, NODE * (index + 1));

export const toHex = (node: Uint8Array): HexString => digestsToHex(node)[0];

/** Orders node `i` of `a` and node `j` of `b` as numbers. */
export function compareNodes(a: Uint8Array, i: number, b: Uint8Array, j: number): number {
  for (let byte = 0; byte < NODE; byte++) {
    const difference = a[NODE * i + byte] - b[NODE * j + byte];
    if (difference !== 0) return difference;
  }
  return 0;
}

const isByte = (value: unknown): boolean => typeof value === 'number' && (value & 255) === value;

/** The bytes of a `BytesLike` of any length. */
export function toByteString(value: unknown, what: string): Uint8Array {
  if (isBytes(value)) return value;
  if (Array.isArray(value) && Array.from(value).every(isByte)) return Uint8Array.from(value);
  if (typeof value !== 'string')
    throw wrongType(what, 'a hex string, a Uint8Array or an array of bytes', value);
  const start = value.startsWith('0x') ? 2 : 0;
  const bytes = new Uint8Array((value.length - start) >> 1);
  if (value.length % 2 === 0 && readHex(value, start, bytes, 0)) return bytes;
  throw typeError('ERR_SHA3_MALFORMED_INPUT', `${what} must be an even number of hex digits`);
}

export function toNode(value: unknown, what: string): Uint8Array {
  const bytes = toByteString(value, what);
  if (bytes.length === NODE) return bytes;
  throw typeError('ERR_SHA3_MALFORMED_INPUT', `${what} must have 32 bytes, not ${bytes.length}`);
}

/** A copy with no holes, which `map` would skip. */
export function toArray(value: unknown, what: string): unknown[] {
  if (!Array.isArray(value)) throw wrongType(what, 'an array', value);
  return Array.from(value as unknown[]);
}

export const toNodes = (value: unknown, what: string): Uint8Array[] =>
  toArray(value, what).map((node, index) => toNode(node, `${what}[${index}]`));

export function toNodeHash(value: unknown): NodeHash | undefined {
  if (value === undefined || value === null) return undefined;
  if (typeof value !== 'function') throw wrongType('nodeHash', 'a function', value);
  return value as NodeHash;
}

const pair = new Uint8Array(2 * NODE);

export function parentOf(a: Uint8Array, b: Uint8Array, nodeHash: NodeHash | undefined): Uint8Array {
  // A copy, in case the function gives the same array every time.
  if (nodeHash !== undefined)
    return new Uint8Array(toNode(nodeHash(toHex(a), toHex(b)), "nodeHash's result"));
  const isInOrder = compareNodes(a, 0, b, 0) <= 0;
  pair.set(a, isInOrder ? 0 : NODE);
  pair.set(b, isInOrder ? NODE : 0);
  return keccak256(pair);
}
