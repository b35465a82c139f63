// Sorts and finds leaves. Hashes are spread evenly, so their first bits all but give their rank.
import { compareNodes, NODE } from './node.js';

/** Chosen leaves can crowd one bucket, which then gets a sort that is never quadratic. */
const MOST_INSERTED = 16;

export class SortedLeaves {
  /** The leaves' indices, by rising hash. Equal leaves keep their order. */
  readonly order: Uint32Array;
  /** Where each bucket starts in `order`, and then the end. */
  private readonly starts: Uint32Array;
  private readonly shift: number;

  constructor(private readonly leaves: Uint8Array) {
    const count = leaves.length / NODE;
    const bits = Math.min(32 - Math.clz32(count), 24);
    this.shift = 24 - bits;
    const order = (this.order = new Uint32Array(count));
    const starts = (this.starts = new Uint32Array(2 ** bits + 1));
    for (let leaf = 0; leaf < count; leaf++) starts[this.bucketOf(leaves, leaf)]++;
    for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
    // Each entry moves from its bucket's end down to its start.
    for (let leaf = count - 1; leaf >= 0; leaf--)
      order[--starts[this.bucketOf(leaves, leaf)]] = leaf;
    for (let bucket = 1; bucket < starts.length; bucket++)
      this.sortRange(starts[bucket - 1], starts[bucket]);
  }

  private bucketOf(nodes: Uint8Array, index: number): number {
    const at = NODE * index;
    return ((nodes[at] << 16) | (nodes[at + 1] << 8) | nodes[at + 2]) >> this.shift;
  }

  private sortRange(start: number, end: number): void {
    const { leaves, order } = this;
    if (end - start > MOST_INSERTED) {
      this.sortCrowd(order.subarray(start, end));
      return;
    }
    for (let next = start + 1; next < end; next++) {
      const leaf = order[next];
      let rank = next;
      for (; rank > start && compareNodes(leaves, order[rank - 1], leaves, leaf) > 0; rank--)
        order[rank] = order[rank - 1];
      order[rank] = leaf;
    }
  }

  private sortCrowd(crowd: Uint32Array): void {
    crowd.sort((a, b) => compareNodes(this.leaves, a, this.leaves, b) || a - b);
  }

  /** The index of the last leaf that is `hash`. */
  find(hash: Uint8Array): number | undefined {
    const { leaves, order, starts } = this;
    const bucket = this.bucketOf(hash, 0);
    let found;
    for (let low = starts[bucket], high = starts[bucket + 1]; low < high;) {
      const middle = (low + high) >>> 1;
      const difference = compareNodes(leaves, order[middle], hash, 0);
      if (difference === 0) found = order[middle];
      if (difference > 0) high = middle;
      else low = middle + 1;
    }
    return found;
  }
}
