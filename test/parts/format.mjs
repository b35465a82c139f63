// The format of docs/parts.md, written a second time on @noble/hashes, so that tests can forge parts.
import { parallelhash128, turboshake128, turboshake256 } from '@noble/hashes/sha3-addons.js';
import { shake128, shake256 } from '@noble/hashes/sha3.js';

export const LEAF = 8192;

export function integer(value) {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64LE(BigInt.asUintN(64, BigInt(value)));
  return bytes;
}

const nobleChecksum = (bytes) => parallelhash128(bytes, { blockLen: 1024, dkLen: 32 });

/** Puts the header and a right checksum around a body. */
export function seal(body, { version = 1, checksum = nobleChecksum } = {}) {
  const header = [Buffer.from('SHA3PRT'), Buffer.of(version), integer(16 + body.length + 32)];
  const summed = Buffer.concat([...header, body]);
  return Buffer.concat([summed, checksum(summed)]);
}

export function leafDigest(name, bytes) {
  const isStrong = name.endsWith('256');
  const dkLen = isStrong ? 64 : 32;
  if (name.startsWith('kt'))
    return (isStrong ? turboshake256 : turboshake128)(bytes, { dkLen, D: 0x0b });
  return (isStrong ? shake256 : shake128)(bytes, { dkLen });
}

/** The fields of an honest part. */
export function fieldsOf(name, options, bytes) {
  const { offset = 0, blockSize = LEAF, length = name.endsWith('256') ? 64 : 32 } = options;
  const isKt = name.startsWith('kt');
  const firstLeaf = Math.max(Math.ceil(offset / blockSize), Number(isKt)) * blockSize;
  const head = bytes.subarray(0, firstLeaf - offset);
  const digests = [];
  let tail = bytes.subarray(head.length);
  for (; tail.length >= blockSize + (isKt ? 0 : 1); tail = tail.subarray(blockSize))
    digests.push(leafDigest(name, tail.subarray(0, blockSize)));
  const customization = Buffer.from(options.customization ?? '');
  return {
    name,
    length,
    blockSize,
    customization,
    offset,
    size: bytes.length,
    head,
    digests,
    tail,
  };
}

export function bodyOf({ name, length, blockSize, customization, offset, size, ...contents }) {
  return Buffer.concat([
    Buffer.of(name.length),
    Buffer.from(name),
    ...[length, blockSize, customization.length].map(integer),
    customization,
    ...[offset, size].map(integer),
    contents.head,
    ...contents.digests,
    contents.tail,
  ]);
}

export const write = (fields, options) => seal(bodyOf(fields), options);
