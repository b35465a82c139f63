// A program that compiles against @openzeppelin/merkle-tree compiles with only its import changed.
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

const programFor = (name) => `
import { SimpleMerkleTree, StandardMerkleTree } from '${name}';
import * as original from '@openzeppelin/merkle-tree';
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

const loose = StandardMerkleTree.of([['0x', 1n]], ['address', 'uint256'], { sortLeaves: false });
true satisfies Same<typeof loose, StandardMerkleTree<(string | bigint)[]>>;

const loaded = StandardMerkleTree.load(JSON.parse(''));
for (const [index, row] of loaded.entries()) row[0].toLowerCase(loaded.getProof(index));

type Claim = [account: string, amount: bigint];
const tree = StandardMerkleTree.of<Claim>([['0x', 1n]], ['address', 'uint256']);
const multiproof = tree.getMultiProof([0, ['0x', 1n]]);
true satisfies Same<typeof multiproof.leaves, Claim[]>;
true satisfies Same<ReturnType<typeof tree.at>, Claim | undefined>;
const proof = tree.getProof(0) as \`0x\${string}\`[];
proof.push(tree.root as \`0x\${string}\`);
tree.verify(0, proof) && tree.verifyMultiProof(multiproof);
StandardMerkleTree.verify<Claim>(new Uint8Array(), [], ['0x', 1n], [[1], '0x']);
StandardMerkleTree.verifyMultiProof(tree.root, [], multiproof);
multiproof.leaves.map(tree.leafHash).concat(tree.render());
// @ts-expect-error
tree.leafLookup(['0x', '1']);
// @ts-expect-error
new StandardMerkleTree();

const dump: Parameters<typeof StandardMerkleTree.load<Claim>>[0] = tree.dump();
StandardMerkleTree.load(original.StandardMerkleTree.load(dump).dump()).at(0)?.[1] satisfies bigint | undefined;

const nodeHash = (a: string | Uint8Array | readonly number[]) => String(a);
const simple: SimpleMerkleTree = SimpleMerkleTree.of(['0x', new Uint8Array()], { nodeHash: (a, b) => nodeHash(a ?? b) });
SimpleMerkleTree.load(original.SimpleMerkleTree.load(simple.dump()).dump(), nodeHash);
SimpleMerkleTree.verify(simple.root, '0x', simple.getProof('0x'), nodeHash);
SimpleMerkleTree.verifyMultiProof(simple.root, simple.getMultiProof([0]), nodeHash);
`;

test('in strict TypeScript', () => {
  const sources = new Map(
    ['@openzeppelin/merkle-tree', 'sha3-native/merkle'].map((name, i) => [
      join(import.meta.dirname, `program-${i}.mts`).replaceAll('\\', '/'),
      programFor(name),
    ]),
  );
  const options = {
    strict: true,
    exactOptionalPropertyTypes: true,
    module: ts.ModuleKind.Node16,
    lib: ['lib.es2022.d.ts'],
    types: [],
    skipDefaultLibCheck: true,
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => sources.get(path) ?? ts.sys.readFile(path);
  const program = ts.createProgram([...sources.keys()], options, host);
  expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host)).toBe('');
});
