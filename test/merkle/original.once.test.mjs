// Every result, beside @openzeppelin/merkle-tree's.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import * as theirs from '@openzeppelin/merkle-tree';
import fc from 'fast-check';
import * as ours from 'sha3-native/merkle';
import { expect, test } from 'vitest';
import { hex, noise } from '../support/bytes.mjs';
import { forAll } from '../support/property.mjs';
import {
  addressOf,
  AIRDROP,
  airdrop,
  anyType,
  bytesInAnyForm,
  ELEMENTARY,
  nodeOf,
  rowOf,
  throughJson,
} from './support.mjs';

const same = (use) => expect(use(ours)).toStrictEqual(use(theirs));

function outcome(call) {
  try {
    return call();
  } catch {
    return 'refused';
  }
}

/** All that a tree can say. `picks` choose the values to prove. */
function report(tree, picks) {
  const indices = picks.map((pick) => pick % tree.length);
  const multiproof = tree.getMultiProof([...new Set(indices)]);
  return {
    root: tree.root,
    length: tree.length,
    at: [0, -1, 1.5, tree.length, -tree.length - 1].map((index) => tree.at(index)),
    entries: [...tree.entries()],
    rendered: tree.render(),
    dump: tree.dump(),
    order: Object.keys(tree.dump()),
    validated: tree.validate(),
    each: indices.slice(0, 2).map((index) => {
      const [value, proof] = [tree.at(index), tree.getProof(index)];
      const found = [[value].map(tree.leafHash), tree.leafLookup(value), tree.getProof(value)];
      return [proof, found, tree.verify(value, proof), tree.verify(0, proof)];
    }),
    multiproof,
    multiproofHolds: tree.verifyMultiProof(multiproof),
    byValues: outcome(() => tree.getMultiProof(indices.map((index) => tree.at(index)))),
  };
}

const withDuplicates = (values, most) =>
  fc
    .tuple(
      fc.array(values, { minLength: 1, maxLength: most }),
      fc.array(fc.nat(), { maxLength: 2 }),
    )
    .map(([list, repeats]) => [...list, ...repeats.map((i) => list[i % list.length])]);
const options = fc.constantFrom(undefined, {}, { sortLeaves: true }, { sortLeaves: false });
const picks = fc.array(fc.nat(), { maxLength: 5 });

test('every elementary type, in every form', () =>
  forAll(
    { row: rowOf(ELEMENTARY) },
    ({ row }) => {
      const types = ELEMENTARY.map(({ name }) => name);
      same(({ StandardMerkleTree }) => StandardMerkleTree.of([row], types).root);
    },
    25,
  ));

test('a standard tree of any types', () => {
  const table = fc.array(anyType, { minLength: 1, maxLength: 3 }).chain((columns) =>
    fc.record({
      types: fc.constant(columns.map(({ name }) => name)),
      rows: withDuplicates(rowOf(columns), 6),
    }),
  );
  return forAll(
    { table, options, picks },
    ({ table: { rows, types }, options, picks }) => {
      const [our, their] = [ours, theirs].map((m) => m.StandardMerkleTree.of(rows, types, options));
      const expected = report(their, picks);
      expect(report(our, picks)).toStrictEqual(expected);
      expect(report(ours.StandardMerkleTree.load(their.dump()), picks)).toStrictEqual(expected);
      expect(theirs.StandardMerkleTree.load(our.dump()).root).toBe(their.root);
      same(({ StandardMerkleTree: Tree }) => [
        Tree.verify(their.root, types, rows[0], their.getProof(0)),
        Tree.verify(their.root, types, rows.at(-1), their.getProof(0)),
        Tree.verifyMultiProof(their.root, types, expected.multiproof),
        Tree.verifyMultiProof(nodeOf(0), types, expected.multiproof),
      ]);
    },
    60,
  );
});

const sha256Pair = (a, b) => `0x${createHash('sha256').update([a, b].sort().join()).digest('hex')}`;

test('a simple tree, with and without a nodeHash', () => {
  // Leaves that agree in their first bytes crowd the sort's buckets.
  const crowded = fc.nat(99).map((i) => `0x${hex(noise(32, i).fill(0, 0, 28 + (i % 4)))}`);
  const spread = bytesInAnyForm(fc.constant(32)).filter((leaf) => !String(leaf).startsWith('0X'));
  const leaves = fc.oneof(
    withDuplicates(fc.oneof(spread, crowded), 20),
    fc.array(crowded, { minLength: 17, maxLength: 40 }),
  );
  return forAll(
    { leaves, options, picks, nodeHash: fc.constantFrom(undefined, sha256Pair) },
    ({ leaves, options, picks, nodeHash }) => {
      const [our, their] = [ours, theirs].map((m) =>
        m.SimpleMerkleTree.of(leaves, { ...options, nodeHash }),
      );
      const expected = report(their, picks);
      expect(report(our, picks)).toStrictEqual(expected);
      const loaded = (m, from) => m.SimpleMerkleTree.load(throughJson(from.dump()), nodeHash);
      expect(report(loaded(ours, their), picks)).toStrictEqual(report(loaded(theirs, our), picks));
      const multiproof = {
        ...expected.multiproof,
        leaves: expected.multiproof.leaves.map(their.leafHash),
      };
      same(({ SimpleMerkleTree: Tree }) => [
        Tree.verify(their.root, leaves[0], their.getProof(0), nodeHash),
        Tree.verify(their.root, leaves.at(-1), their.getProof(0), nodeHash),
        Tree.verifyMultiProof(their.root, multiproof, nodeHash),
        Tree.verifyMultiProof(their.root, multiproof, sha256Pair),
      ]);
    },
    40,
  );
});

test('any multiproof holds, fails or is refused as it is there', () => {
  const tree = theirs.SimpleMerkleTree.of([0, 1, 2, 3, 4].map(nodeOf));
  const nodes = fc.array(fc.constantFrom(...tree.dump().tree), { maxLength: 3 });
  const shapes = fc
    .tuple(nodes, nodes, fc.constantFrom(0, 0, 0, 0, 1, -1))
    .chain(([leaves, proof, surplus]) => {
      const length = Math.max(0, leaves.length + proof.length - 1 + surplus);
      const flags = fc.array(fc.boolean(), { minLength: length, maxLength: length });
      return flags.map((proofFlags) => ({ leaves, proof, proofFlags }));
    });
  const seen = new Set();
  return forAll(
    { multiproof: shapes },
    ({ multiproof }) =>
      same(({ SimpleMerkleTree: Tree }) => {
        const result = outcome(() => Tree.verifyMultiProof(tree.root, multiproof));
        seen.add(result);
        return result;
      }),
    400,
  ).then(() => expect(seen).toEqual(new Set([true, false, 'refused'])));
});

test.each([
  ['with no 0x', (node) => node.slice(2)],
  ['as a Buffer', (node) => Buffer.from(node.slice(2), 'hex')],
  ['as an array', (node) => [...Buffer.from(node.slice(2), 'hex')]],
])('a root and a proof %s', (_, form) => {
  const rows = airdrop(5);
  const tree = theirs.StandardMerkleTree.of(rows, AIRDROP);
  const proof = tree.getProof(3).map(form);
  const verify = (root, row) => (m) => m.StandardMerkleTree.verify(form(root), AIRDROP, row, proof);
  expect(verify(tree.root, rows[3])(ours)).toBe(true);
  same(verify(tree.root, rows[3]));
  same(verify(tree.root, rows[2]));
  same(verify(tree.root.slice(0, -2), rows[3]));
  same(verify(`${tree.root}00`, rows[3]));
});

test.each([
  [[], []],
  [['uint8[]'], [Uint8Array.of(1, 2)]],
  [['uint64[2]'], [BigUint64Array.of(1n, 2n)]],
  [['(bool, uint8 ,)'], [[true, -0]]],
  [
    ['uint008', 'bytes01', 'bool[01]'],
    ['\ufeff7', '0x07', [true]],
  ],
  [AIRDROP, { length: 2, 0: addressOf(0), 1: '-0' }],
  [['((bytes[2],int8)[],string)[1][]'], [[[[[[['0x', '0x01'], -128]], 'é']]]]],
])('the rarer spellings in %j', (types, row) =>
  same(({ StandardMerkleTree }) => StandardMerkleTree.of([row], types).root),
);

test('the protected fields that JavaScript programs read', () =>
  same(({ StandardMerkleTree }) => {
    const { tree, values, leafEncoding } = StandardMerkleTree.of(airdrop(3), AIRDROP);
    return { tree, values, leafEncoding };
  }));

test.each([
  ['standard-v1', 'StandardMerkleTree'],
  ['simple-v1', 'SimpleMerkleTree'],
])('a stored %s dump opens, and is written again as it was', (format, kind) => {
  const text = readFileSync(new URL(`fixtures/${format}.json`, import.meta.url), 'utf8');
  const dump = ours[kind].load(JSON.parse(text)).dump();
  expect(JSON.stringify(dump)).toBe(JSON.stringify(JSON.parse(text)));
});
