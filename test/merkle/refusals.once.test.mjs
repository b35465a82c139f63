// Bad rows, changed rows and changed dumps.
import { runInNewContext } from 'node:vm';
import * as theirs from '@openzeppelin/merkle-tree';
import { reactive } from '@vue/reactivity';
import { SimpleMerkleTree, StandardMerkleTree } from 'sha3-native/merkle';
import { describe, expect, test } from 'vitest';
import { thrownBy } from '../support/bytes.mjs';
import { addressOf, AIRDROP, airdrop, nodeOf, throughJson } from './support.mjs';

const [TYPE, VALUE] = ['ERR_INVALID_ARG_TYPE', 'ERR_INVALID_ARG_VALUE'];
const [RANGE, FORM] = ['ERR_OUT_OF_RANGE', 'ERR_SHA3_MALFORMED_INPUT'];
const INVALID = 'ERR_SHA3_INVALID_TREE';
const address = addressOf(0);

function expectRefusal(call, code, ...words) {
  const error = thrownBy(call);
  expect(error.code).toBe(code);
  for (const each of words) expect(error.message).toContain(each);
}

describe('a bad cell', () => {
  const GOOD = { address, bool: true, string: '', bytes: '0x', bytes4: '0x01020304' };
  const goodOf = (type) =>
    type === 'function' ? `${address}01020304` : (GOOD[type] ?? (type.endsWith('[]') ? [] : 1));
  const rowsWith = (type, cell) => [0, 1, 2].map((i) => [true, i === 2 ? cell : goodOf(type)]);
  const check = (type, cell, code, words) =>
    expectRefusal(
      () => StandardMerkleTree.of(rowsWith(type, cell), ['bool', type]),
      code,
      `row 2, column 1 (${type})`,
      words,
    );

  // docs/ethereum.md lists these.
  test.each([
    ['address', address.slice(0, -1), FORM, 'has 39'],
    ['address', address.slice(0, -2), FORM, 'has 38'],
    ['address', '0x', FORM, 'has 0'],
    ['address', new Uint8Array(19), FORM, 'not 19'],
    ['bytes4', '0x010203', FORM, 'has 6'],
    ['bytes', '0x123', FORM, 'even number'],
    ['function', { address: '0x01', selector: '0x01020304' }, FORM, 'has 2'],
    ['uint256', 2 ** 53, RANGE, 'rounded'],
    ['uint256', 1e21, RANGE, 'rounded'],
    ['int256', -(2 ** 53), RANGE, 'rounded'],
    ['uint256', '', FORM, 'empty'],
    ['uint256', ' \r', FORM, 'empty'],
    ['uint8[]', '123', TYPE, 'an array'],
  ])('that the original takes: %s %o', (type, cell, code, words) => {
    theirs.StandardMerkleTree.of(rowsWith(type, cell), ['bool', type]);
    check(type, cell, code, words);
  });

  test.each([
    ['address', `${address}00`, FORM, 'has 42'],
    ['address', `00${address.slice(2)}`, FORM, 'start with "0x"'],
    ['address', `${address.slice(0, -1)}g`, FORM, 'no hex digit'],
    ['address', `${address}\r`, FORM, 'white space'],
    ['address', `\ufeff${address}`, FORM, 'byte order mark'],
    ['address', '', FORM, 'empty'],
    ['address', 1.2e47, TYPE, 'a number'],
    ['address', new Uint16Array(20), TYPE, 'Uint8Array'],
    ['bytes4', new Uint8Array(5), FORM, 'not 5'],
    ['bytes', 'abcd', FORM, 'start with'],
    ['bytes', '0xzz', FORM, 'no hex digit'],
    ['bytes', [1], TYPE, 'Uint8Array'],
    ['uint8', 256, RANGE, 'too large'],
    ['uint256', 2n ** 256n, RANGE, '2^256 - 1'],
    ['uint256', '-1', RANGE, 'too small'],
    ['int8', 128, RANGE, 'too large'],
    ['int8', -129, RANGE, '-2^7'],
    ['int256', 2n ** 255n, RANGE, 'too large'],
    ['uint256', 1.5, RANGE, 'whole number'],
    ['uint256', NaN, RANGE, 'whole number'],
    ...['1.0', '1e18', '1.5E+21', '1,000', '1 000', '1_000', '5n', '0x', 'amount'].map((text) => [
      'uint256',
      text,
      FORM,
      `"${text}"`,
    ]),
    ...[undefined, null, true, [1]].map((cell) => ['uint256', cell, TYPE, 'a bigint']),
    ['bool', 1, TYPE, 'true'],
    ['bool', 'TRUE', FORM, '"TRUE"'],
    ['string', 5, TYPE, 'a string'],
    ['uint8[][]', [[1], [2, 3, 256]], RANGE, 'element [1][2]'],
    ['(bool,string)[]', [[true]], FORM, '2 values, not 1'],
    ['bool[2][]', [[true, true, true]], FORM, '2 values, not 3'],
    ['bool[]', null, TYPE, 'an array'],
  ])('that it refuses too: %s %o', (type, cell, code, words) => {
    thrownBy(() => theirs.StandardMerkleTree.of(rowsWith(type, cell), ['bool', type]));
    check(type, cell, code, words);
  });

  test('is refused before room is made for an absurd length', () =>
    check('bool[]', new Array(2 ** 32 - 1), RANGE, '2 GiB'));

  test('whose memory is gone is not taken as empty', () => {
    const cell = new Uint8Array(4);
    structuredClone(cell.buffer, { transfer: [cell.buffer] });
    check('bytes', cell, FORM, 'transferred');
  });

  test('leaves nothing behind for the next call', () => {
    thrownBy(() => StandardMerkleTree.of([[2n ** 256n - 1n, 'x']], ['uint256', 'uint256']));
    const rootIn = (Tree) => Tree.of([[1, 2]], ['uint256', 'uint256']).root;
    expect(rootIn(StandardMerkleTree)).toBe(rootIn(theirs.StandardMerkleTree));
  });
});

test.each([
  [[''], FORM],
  [[address, 1, ''], FORM],
  [{ address, amount: 1 }, TYPE],
  [`${address},1`, TYPE],
  [undefined, TYPE],
  [7, TYPE],
])('the row %j is refused', (row, code) =>
  expectRefusal(() => StandardMerkleTree.of([[address, 1], row], AIRDROP), code, 'row 1'),
);

test.each(
  `uint7 uint264 int0 bytes0 bytes33 byte fixed Address constructor () (,) (bool (bool)) (a)(b)
   tuple(bool) bool[0] bool[-1] bool[ [] foo[]`
    .split(/\s+/)
    .concat('', ' bool', 'address to'),
)('%j is no type', (type) =>
  expectRefusal(() => StandardMerkleTree.of([[[]]], [type]), VALUE, 'no ABI type'),
);

test.each([`bool${'[]'.repeat(9999)}`, 'bool[99999][99999]'])('absurd type %# is refused', (type) =>
  expectRefusal(() => StandardMerkleTree.of([[[]]], [type]), RANGE, 'leafEncoding'),
);

test('bad arguments', () => {
  const tree = StandardMerkleTree.of(airdrop(3), AIRDROP);
  expectRefusal(() => StandardMerkleTree.of([], AIRDROP), VALUE, 'at least one');
  expectRefusal(() => StandardMerkleTree.of(new Set(airdrop(1)), AIRDROP), TYPE, 'values');
  expectRefusal(() => StandardMerkleTree.of(airdrop(1)), TYPE, 'leafEncoding');
  expectRefusal(() => StandardMerkleTree.of(airdrop(1), ['address', 5]), TYPE, 'leafEncoding[1]');
  expectRefusal(() => SimpleMerkleTree.of([nodeOf(0), address]), FORM, 'row 1', '64 hex');
  expectRefusal(() => SimpleMerkleTree.of([nodeOf(0)], { nodeHash: 'sha256' }), TYPE, 'nodeHash');
  for (const index of [-1, 3, 0.5, NaN]) {
    expectRefusal(() => tree.getProof(index), RANGE, '0 to 2');
    expectRefusal(() => tree.verify(index, []), RANGE, '0 to 2');
  }
  expectRefusal(() => tree.getProof([address, 5]), 'ERR_SHA3_LEAF_NOT_FOUND');
  expectRefusal(() => tree.getProof([address, 0.5]), RANGE, 'The leaf, column 1');
  expectRefusal(() => tree.getMultiProof([1, 0, tree.at(1)]), VALUE, 'row 1 twice');
  expectRefusal(() => tree.verify(0, [nodeOf(0), address]), FORM, 'proof[1]');
  expectRefusal(() => tree.verify(0, ['0xz']), FORM, 'proof[0]');
  expectRefusal(() => tree.verify(0, [new Array(32).fill(256)]), TYPE, 'proof[0]');
  expectRefusal(() => tree.verify(0, new Array(1)), TYPE, 'proof[0]');
  expectRefusal(() => tree.verify(0), TYPE, 'proof');
  expectRefusal(() => tree.verifyMultiProof(null), TYPE, 'multiproof');
});

test('a root in capitals is the same root', () => {
  const tree = SimpleMerkleTree.of([nodeOf(0), nodeOf(1)]);
  const root = `0x${tree.root.slice(2).toUpperCase()}`;
  expect(SimpleMerkleTree.verify(root, nodeOf(0), tree.getProof(0))).toBe(true);
});

test('a nodeHash that is short, or minds the order, gives no proof', () => {
  const leaves = [nodeOf(0), nodeOf(1)];
  expectRefusal(() => SimpleMerkleTree.of(leaves, { nodeHash: () => '0x12' }), FORM, 'nodeHash');
  const options = { nodeHash: (a, b) => nodeOf(a + b), sortLeaves: false };
  const tree = SimpleMerkleTree.of(leaves, options);
  expect(tree.root).toBe(theirs.SimpleMerkleTree.of(leaves, options).root);
  expectRefusal(() => tree.getProof(0), VALUE, 'nodeHash');
  expectRefusal(() => tree.getMultiProof([0]), VALUE, 'nodeHash');
});

describe('after the call', () => {
  const TYPES = [...AIRDROP, 'uint8[]', 'bytes'];
  test.each([
    ['a cell', AIRDROP, (row) => (row[1] = '5')],
    ['a longer row', AIRDROP, (row) => row.push('note')],
    ['a cell that is now bad', AIRDROP, (row) => (row[0] = null)],
    ['a nested array', TYPES, (row) => row[2].push(2)],
    ['the bytes of a cell', TYPES, (row) => row[3].fill(1)],
  ])('a change to %s gives no proof and no dump', (_, types, change) => {
    const rows = airdrop(3).map((row) => [...row, [1], new Uint8Array(1)].slice(0, types.length));
    const tree = StandardMerkleTree.of(rows, types);
    const proof = tree.getProof(0);
    change(rows[1]);
    const calls = [tree.validate, tree.dump, () => tree.getProof(1), () => tree.getMultiProof([1])];
    for (const call of calls) expectRefusal(call.bind(tree), 'ERR_SHA3_INPUT_CHANGED', 'row 1');
    expect(tree.getProof(rows[0])).toEqual(proof);
    thrownBy(() => tree.leafLookup(rows[1]));
  });

  test("a change to a simple tree's leaf is noticed too", () => {
    const leaf = new Uint8Array(32);
    const tree = SimpleMerkleTree.of([leaf]);
    leaf[31] = 1;
    expectRefusal(() => tree.dump(), 'ERR_SHA3_INPUT_CHANGED', 'row 0');
  });

  test('another spelling, and changes to the lists, a dump or a proof, do no harm', () => {
    const [rows, types] = [airdrop(3), [...AIRDROP]];
    const tree = StandardMerkleTree.of(rows, types);
    const expected = theirs.StandardMerkleTree.of(airdrop(3), AIRDROP);
    expect(tree.at(1)).toBe(rows[1]);
    rows[1][1] = BigInt(rows[1][1]);
    const { tree: nodes, values, leafEncoding } = tree.dump();
    for (const list of [rows, types, nodes, values, leafEncoding, tree.getProof(1)]) list.fill(0);
    expect(tree.getProof(1)).toEqual(expected.getProof(1));
    expect(StandardMerkleTree.load(tree.dump()).root).toBe(expected.root);
  });
});

test('rows from another realm, in a Proxy, or with a getter that builds a tree', () => {
  const rows = [0, 1].map((i) => [new Uint8Array(20).fill(i), i]);
  const expected = theirs.StandardMerkleTree.of(rows, AIRDROP);
  const foreign = runInNewContext('[0, 1].map((i) => [new Uint8Array(20).fill(i), i])');
  const get = () => StandardMerkleTree.of(airdrop(1), AIRDROP).length;
  const busy = [rows[0], Object.defineProperty([rows[1][0]], 1, { get })];
  for (const each of [foreign, reactive(rows), busy]) {
    const tree = reactive(StandardMerkleTree.of(each, AIRDROP));
    expect([tree.root, tree.getProof(each[1])]).toEqual([expected.root, expected.getProof(1)]);
  }
});

describe.each([
  ['standard', StandardMerkleTree, StandardMerkleTree.of(airdrop(5), AIRDROP), [address, '1']],
  ['simple', SimpleMerkleTree, SimpleMerkleTree.of([0, 1, 2, 3, 4].map(nodeOf)), nodeOf(9)],
])('a %s dump is refused', (_, Tree, tree, stranger) => {
  function expectInvalid(change, words = '') {
    const dump = throughJson(tree.dump());
    change(dump);
    expectRefusal(() => Tree.load(dump), INVALID, words);
  }

  test('with any digit of any node changed', () => {
    for (const [index, node] of tree.dump().tree.entries()) {
      for (let at = 0; at < node.length; at++) {
        const changed = node.slice(0, at) + (node[at] === '1' ? '2' : '1') + node.slice(at + 1);
        expectInvalid((dump) => (dump.tree[index] = changed), `node ${index} `);
      }
      for (const other of [null, 5, `${node}00`, node.slice(0, -2), `${node.slice(0, -1)}g`])
        expectInvalid((dump) => (dump.tree[index] = other), `node ${index} `);
    }
  });

  test('with any value or index changed', () => {
    for (const [row, { treeIndex }] of tree.dump().values.entries()) {
      expectInvalid(({ values }) => (values[row].value = stranger), `row ${row}`);
      expectInvalid(({ values }) => (values[row] = null), `row ${row}`);
      const others = [-1, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 4.5, null, `${treeIndex}`];
      for (const other of [...others, treeIndex + 2 ** 32].filter((each) => each !== treeIndex))
        expectInvalid(({ values }) => (values[row].treeIndex = other), 'treeIndex');
    }
    expectInvalid(({ values: [a, b] }) => ([a.value, b.value] = [b.value, a.value]), 'leaf');
  });

  test('if it hides a leaf, or passes a parent off as one', () => {
    expectInvalid(({ values }) => values.pop(), '9 nodes for 4 values');
    expectInvalid(({ values }) => (values[0] = values[1]), 'rows 0 and 1');
    expectInvalid((dump) => (dump.values[0] = { value: dump.tree[1], treeIndex: 1 }), 'treeIndex');
  });

  test('in another shape', () => {
    expectInvalid((dump) => (dump.format = 'standard-v2'), '"standard-v2"');
    expectInvalid((dump) => delete dump.tree, 'arrays');
    expectInvalid((dump) => (dump.tree = dump.values = []), '0 nodes');
    expectRefusal(() => Tree.load(JSON.stringify(tree.dump())), TYPE, 'JSON.parse');
  });
});

test('a dump must agree with its leafEncoding and its nodeHash', () => {
  const dump = StandardMerkleTree.of(airdrop(2), AIRDROP).dump();
  const loadWith = (leafEncoding) => () => StandardMerkleTree.load({ ...dump, leafEncoding });
  expectRefusal(loadWith(undefined), INVALID, 'leafEncoding');
  expectRefusal(loadWith(['bytes20', 'uint256']), INVALID, 'leaf');
  expectRefusal(loadWith(['address', 'uint8']), RANGE, 'row 1, column 1');
  const nodeHash = () => nodeOf(5);
  const dumpWith = (options) => SimpleMerkleTree.of([nodeOf(0), nodeOf(1)], options).dump();
  expectRefusal(() => SimpleMerkleTree.load(dumpWith({ nodeHash })), INVALID, 'pass that');
  expectRefusal(() => SimpleMerkleTree.load(dumpWith({}), nodeHash), INVALID, 'no nodeHash');
  expectRefusal(() => SimpleMerkleTree.load(dumpWith({ nodeHash }), () => nodeOf(6)), INVALID);
});
