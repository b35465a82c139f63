// Our proofs before OpenZeppelin's MerkleProof, with leaves that Solidity itself encodes.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { createEVM } from '@ethereumjs/evm';
import { getBytes, Interface } from 'ethers';
import { SimpleMerkleTree, StandardMerkleTree } from 'sha3-native/merkle';
import solc from 'solc';
import { expect, test } from 'vitest';
import { addressOf, AIRDROP, airdrop, nodeOf } from './support.mjs';

const SOURCE = `
pragma solidity ^0.8.20;
import {MerkleProof} from "@openzeppelin/contracts/utils/cryptography/MerkleProof.sol";

contract Claims {
  struct Grant { int24 tick; string[] notes; bytes3[2] tags; }

  function claim(bytes32 root, bytes32[] calldata proof, address to, uint256 amount)
    external pure returns (bool)
  {
    return MerkleProof.verify(proof, root, keccak256(bytes.concat(keccak256(abi.encode(to, amount)))));
  }

  function grant(bytes32 root, bytes32[] memory proof, Grant[] memory grants, bytes memory data, bool flag)
    external pure returns (bool)
  {
    return MerkleProof.verify(proof, root, keccak256(bytes.concat(keccak256(abi.encode(grants, data, flag)))));
  }

  function many(bytes32 root, bytes32[] memory proof, bool[] memory flags, bytes32[] memory leaves)
    external pure returns (bool)
  {
    return MerkleProof.multiProofVerify(proof, flags, root, leaves);
  }
}`;

const { resolve } = createRequire(import.meta.url);
const input = {
  language: 'Solidity',
  sources: { 'Claims.sol': { content: SOURCE } },
  settings: {
    evmVersion: 'cancun',
    outputSelection: { 'Claims.sol': { Claims: ['abi', 'evm.deployedBytecode.object'] } },
  },
};
const { contracts, errors = [] } = JSON.parse(
  solc.compile(JSON.stringify(input), {
    import: (path) => ({ contents: readFileSync(resolve(path), 'utf8') }),
  }),
);
expect(errors.filter(({ severity }) => severity === 'error')).toEqual([]);
const { abi, evm: compiled } = contracts['Claims.sol'].Claims;
const claims = new Interface(abi);
const code = getBytes(`0x${compiled.deployedBytecode.object}`);
const evm = await createEVM();

async function call(name, ...args) {
  const data = getBytes(claims.encodeFunctionData(name, args));
  const { returnValue, exceptionError } = await evm.runCode({ code, data, gasLimit: 10n ** 7n });
  expect(exceptionError).toBeUndefined();
  return claims.decodeFunctionResult(name, returnValue)[0];
}

test.each([
  [1, true],
  [2, true],
  [7, true],
  [6, false],
  [3000, true],
])('claims among %i rows, sorted: %s', async (count, sortLeaves) => {
  const rows = airdrop(count);
  const tree = StandardMerkleTree.of(rows, AIRDROP, { sortLeaves });
  for (let index = 0; index < count; index += Math.ceil(count / 7))
    expect(await call('claim', tree.root, tree.getProof(index), ...rows[index])).toBe(true);
  expect(await call('claim', tree.root, tree.getProof(0), addressOf(0), 1)).toBe(false);
});

test('rows of structs, arrays and strings', async () => {
  const grant = (tick, ...notes) => [tick, notes, ['0x010203', '0xfffefd']];
  const rows = [
    [[], '0x', false],
    [[grant(-1)], nodeOf(0), true],
    [[grant(-(2 ** 23), '', 'é'.repeat(17)), grant(5, 'x')], addressOf(0), true],
  ];
  const tree = StandardMerkleTree.of(rows, ['(int24,string[],bytes3[2])[]', 'bytes', 'bool']);
  for (const [index, row] of tree.entries())
    expect(await call('grant', tree.root, tree.getProof(index), ...row)).toBe(true);
  expect(await call('grant', tree.root, tree.getProof(0), [], '0x', true)).toBe(false);
});

test.each([
  ['standard', StandardMerkleTree.of(airdrop(5), AIRDROP)],
  ['simple', SimpleMerkleTree.of([0, 1, 2].map(nodeOf), { sortLeaves: false })],
])('the multiproof of every subset of a %s tree', async (_, tree) => {
  const all = Array.from({ length: tree.length }, (_, i) => i);
  for (let subset = 0; subset < 2 ** tree.length; subset++) {
    const { leaves, proof, proofFlags } = tree.getMultiProof(all.filter((i) => (subset >> i) & 1));
    expect(await call('many', tree.root, proof, proofFlags, leaves.map(tree.leafHash))).toBe(true);
  }
  const { proof, proofFlags } = tree.getMultiProof([0]);
  expect(await call('many', tree.root, proof, proofFlags, [nodeOf(9)])).toBe(false);
});
