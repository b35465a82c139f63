import { fromBER } from 'asn1js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Asn1Error, decode, decodeDigestInfo, readCertificate, readPem } from 'sha3-native/asn1';
import { hex, readVectors } from '../support/bytes.mjs';
import { bytes, roots, valueOf } from './support.mjs';

const seed = Number(process.env.SHA3_TEST_SEED ?? 690);
const CLASSES = ['universal', 'application', 'context', 'private'];
const small = readVectors('asn1/cases.json')
  .cases.filter(({ error }) => !error)
  .map(({ der }) => bytes(der));

const anyByte = fc.oneof(
  fc.nat(255),
  fc.nat(31),
  fc.constantFrom(0, 0x30, 0x31, 0x7f, 0x80, 0x81, 0xff),
);
const edit = fc.record({ at: fc.nat(), kind: fc.nat(7), byte: anyByte });

function mutated(inputs) {
  return fc
    .tuple(fc.constantFrom(...inputs), fc.array(edit, { minLength: 1, maxLength: 3 }))
    .map(([input, edits]) => {
      const result = [...input];
      for (const { at, kind, byte } of edits) {
        if (kind === 0) result.splice(at % result.length, 1);
        else result.splice(at % result.length, kind === 1 ? 0 : 1, byte);
      }
      return Buffer.from(result);
    });
}

function unlessRefused(read, input) {
  try {
    return read();
  } catch (error) {
    if (error instanceof Asn1Error && error.offset >= 0 && error.offset <= input.length)
      return undefined;
    throw error;
  }
}

function ourTree(item) {
  const { tagClass, constructed, tag, size } = item;
  return {
    tagClass,
    constructed,
    tag,
    size,
    value: valueOf(item),
    children: item.children.map(ourTree),
  };
}

/** asn1js has rules of its own for the universal types that we leave unread. */
const hasUnreadType = (item) =>
  (item.tagClass === 'universal' && item.type === undefined) || item.children.some(hasUnreadType);

function theirValue(node, tag) {
  const { valueBlock } = node;
  if (tag === 1) return valueBlock.value;
  if (tag === 2) return node.toBigInt();
  if (tag === 3) return `${valueBlock.unusedBits} ${hex(valueBlock.valueHexView)}`;
  if (tag === 4) return hex(valueBlock.valueHexView);
  if (tag === 5) return null;
  return tag === 23 || tag === 24 ? node.toDate() : node.getValue();
}

function theirTree(node) {
  const { tagClass, isConstructed: constructed, tagNumber: tag } = node.idBlock;
  const value = tagClass === 1 && !constructed ? theirValue(node, tag) : undefined;
  const children = constructed ? node.valueBlock.value.map(theirTree) : [];
  return {
    tagClass: CLASSES[tagClass - 1],
    constructed,
    tag,
    size: node.blockLength,
    value,
    children,
  };
}

test.each([
  ['small elements', small, 20_000],
  ['root certificates', roots.map(({ raw }) => raw), 1500],
])('mutated %s are refused, or read as asn1js reads them', (_, inputs, numRuns) => {
  let compared = 0;
  const property = fc.property(mutated(inputs), (input) => {
    for (const read of [readCertificate, decodeDigestInfo]) unlessRefused(() => read(input), input);
    const root = unlessRefused(() => decode(input), input);
    if (root === undefined) return;
    for (const method of ['uint64', 'oid', 'string', 'namedBits', 'explicit', 'encapsulated'])
      unlessRefused(() => root[method](), input);
    const ours = unlessRefused(() => ourTree(root), input);
    if (ours === undefined || hasUnreadType(root)) return;
    const { offset, result } = fromBER(input);
    expect([offset, theirTree(result)]).toEqual([input.length, ours]);
    compared++;
  });
  fc.assert(property, { seed, numRuns });
  expect(compared).toBeGreaterThan(numRuns / 20);
});

test('mutated PEM is refused, or every character of its base64 counts', () => {
  const texts = roots.slice(0, 9).map((root) => Buffer.from(root.toString()));
  let accepted = 0;
  const property = fc.property(mutated(texts), (input) => {
    const blocks = unlessRefused(() => readPem(input), input);
    if (blocks === undefined) return;
    expect(input.toString('latin1').replace(/\s/g, '')).toContain(
      `-----${blocks[0].der.toString('base64')}-----`,
    );
    accepted++;
  });
  fc.assert(property, { seed, numRuns: 2000 });
  expect(accepted).toBeGreaterThan(20);
});
