// Checks proofs, as OpenZeppelin's MerkleProof contract does.
import { wrongType, wrongValue } from '../core/extend.js';
import { compareNodes, NODE, parentOf, toArray, toByteString, toNodes } from './node.js';
import type { NodeHash } from './types.js';

function isRoot(root: unknown, node: Uint8Array): boolean {
  const bytes = toByteString(root, 'root');
  return bytes.length === NODE && compareNodes(bytes, 0, node, 0) === 0;
}

export function checkProof(
  root: unknown,
  leaf: Uint8Array,
  proof: unknown,
  nodeHash: NodeHash | undefined,
): boolean {
  return isRoot(
    root,
    toNodes(proof, 'proof').reduce((node, sibling) => parentOf(node, sibling, nodeHash), leaf),
  );
}

export function checkMultiProof(
  root: unknown,
  multiproof: unknown,
  hashLeaf: (leaf: unknown, index: number) => Uint8Array,
  nodeHash: NodeHash | undefined,
): boolean {
  if (typeof multiproof !== 'object' || multiproof === null)
    throw wrongType('multiproof', 'an object with leaves, proof and proofFlags', multiproof);
  const fields = multiproof as Record<string, unknown>;
  const known = toArray(fields.leaves, 'leaves').map(hashLeaf);
  const proof = toNodes(fields.proof, 'proof');
  const flags = toArray(fields.proofFlags, 'proofFlags');
  if (known.length + proof.length !== flags.length + 1) {
    throw wrongValue(
      `A multiproof of ${known.length} leaves and ${proof.length} proof nodes ` +
        `cannot have ${flags.length} flags: it has one fewer than those together`,
    );
  }
  // With those counts, flags that never run out of nodes use every leaf and leave one node.
  let [nextKnown, nextProof] = [0, 0];
  for (const [index, flag] of flags.entries()) {
    const a = known.at(nextKnown++);
    const b = flag ? known.at(nextKnown++) : proof.at(nextProof++);
    if (a === undefined || b === undefined)
      throw wrongValue(`proofFlags[${index}] asks for a node that the multiproof does not have`);
    known.push(parentOf(a, b, nodeHash));
  }
  return isRoot(root, known.at(-1) ?? proof[0]);
}
