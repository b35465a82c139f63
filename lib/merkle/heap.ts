// A tree's nodes, back to back. The root is node 0, node i has the children 2i + 1 and 2i + 2, and
// the leaves come last.
import { hashPacked } from '../ethereum/batch.js';
import { digestsToHex } from '../ethereum/text.js';
import { withWriter } from '../ethereum/writer.js';
import { compareNodes, NODE, nodeAt, parentOf, toHex } from './node.js';
import type { HexString, NodeHash } from './types.js';

const WORDS = NODE / 4;
const PAIRS_A_CALL = 1024;
/** Nodes become text in runs of this many, when one of them is first needed. */
const RUN = 32;

const parentIndex = (index: number): number => (index - 1) >> 1;
const siblingIndex = (index: number): number => ((index + 1) ^ 1) - 1;

const wordsOf = (bytes: Uint8Array): Int32Array => new Int32Array(bytes.buffer, bytes.byteOffset);

function copyNode(from: Int32Array, i: number, to: Int32Array, j: number): void {
  for (let word = 0; word < WORDS; word++) to[WORDS * j + word] = from[WORDS * i + word];
}

/** Makes the nodes from `first` to before `end`, whose children are all known. */
function hashSortedPairs(nodes: Uint8Array, first: number, end: number): void {
  withWriter((writer) => {
    writer.reserve(2 * NODE * (end - first));
    const [from, to] = [wordsOf(nodes), wordsOf(writer.bytes)];
    for (let i = 0; i < end - first; i++) {
      const left = 2 * (first + i) + 1;
      const swap = compareNodes(nodes, left + 1, nodes, left) >>> 31;
      copyNode(from, left + swap, to, 2 * i);
      copyNode(from, left + 1 - swap, to, 2 * i + 1);
    }
    const pairs = writer.bytes.subarray(0, writer.length);
    hashPacked(pairs, 2 * NODE, nodes.subarray(NODE * first, NODE * end));
  });
}

export class Heap {
  readonly size: number;
  readonly nodes: Uint8Array;
  readonly root: HexString;
  private texts: (HexString | undefined)[] | undefined;

  /** @param places - For each leaf, its index among the nodes. */
  constructor(leaves: Uint8Array, places: Uint32Array, nodeHash: NodeHash | undefined) {
    this.size = 2 * places.length - 1;
    const nodes = (this.nodes = new Uint8Array(NODE * this.size));
    const [from, to] = [wordsOf(leaves), wordsOf(nodes)];
    for (let leaf = 0; leaf < places.length; leaf++) copyNode(from, leaf, to, places[leaf]);

    if (nodeHash === undefined) {
      for (let end = places.length - 1, first; end > 0; end = first) {
        first = Math.max(end >> 1, end - PAIRS_A_CALL);
        hashSortedPairs(nodes, first, end);
      }
    } else {
      for (let i = places.length - 2; i >= 0; i--)
        nodes.set(parentOf(nodeAt(nodes, 2 * i + 1), nodeAt(nodes, 2 * i + 2), nodeHash), NODE * i);
    }
    this.root = toHex(nodeAt(nodes, 0));
  }

  /** Kept, so that all proofs share the strings of their nodes. */
  private textAt(index: number): HexString {
    const texts = (this.texts ??= new Array<HexString | undefined>(this.size));
    const known = texts[index];
    if (known !== undefined) return known;
    const first = index - (index % RUN);
    const run = digestsToHex(this.nodes.subarray(NODE * first, NODE * (first + RUN)));
    for (let i = 0; i < run.length; i++) texts[first + i] = run[i];
    return run[index - first];
  }

  proofOf(place: number): HexString[] {
    const proof = new Array<HexString>(31 - Math.clz32(place + 1));
    for (let index = place, step = 0; index > 0; index = parentIndex(index))
      proof[step++] = this.textAt(siblingIndex(index));
    return proof;
  }

  /** @param places - Different leaves, the highest index first. */
  multiProofOf(places: readonly number[]): { proof: HexString[]; proofFlags: boolean[] } {
    const proof = places.length === 0 ? [this.root] : [];
    const proofFlags = [];
    // The nodes that the verifier knows, in the order that it uses them.
    const known = [...places];
    for (let next = 0; next < known.length && known[next] > 0;) {
      const index = known[next++];
      const knowsSibling = known[next] === siblingIndex(index);
      if (knowsSibling) next++;
      else proof.push(this.textAt(siblingIndex(index)));
      proofFlags.push(knowsSibling);
      known.push(parentIndex(index));
    }
    return { proof, proofFlags };
  }

  render(): string {
    const lines: string[] = [];
    const draw = (index: number, branch: string, indent: string): void => {
      lines.push(`${branch}${index}) ${this.textAt(index)}`);
      if (2 * index + 1 >= this.size) return;
      draw(2 * index + 1, `${indent}├─ `, `${indent}│  `);
      draw(2 * index + 2, `${indent}└─ `, `${indent}   `);
    };
    draw(0, '', '');
    return lines.join('\n');
  }
}
