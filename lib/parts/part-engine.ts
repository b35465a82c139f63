// A tree hash that starts at any offset, and records its leaves' digests in place of a root.
import {
  type Absorber,
  type Edge,
  type Message,
  rangeError,
  Sha3Error,
  type StateEngine,
  type StateReader,
  type StateWriter,
  toBytes,
  TreeEngine,
} from '../core/extend.js';
import { ByteLog } from './byte-log.js';
import type { KeptLeaf } from './kept-leaf.js';
import type { Scheme } from './scheme.js';

/**
 * All that a part knows of its bytes. The edges are the message's own bytes and never a sponge's
 * state, from which anyone could reach any digest by running the permutation backwards.
 */
export interface Contents {
  /** The bytes before its first leaf. */
  readonly head: ByteLog;
  /** The digests of its whole leaves. */
  readonly digests: ByteLog;
  /** The bytes after those. */
  readonly tail: ByteLog;
}

/** Gives an engine that has come as far as a part's offset what the part's bytes would. */
export function replay({ head, digests, tail }: Contents, engine: TreeEngine | PartEngine): void {
  for (const piece of head.pieces()) engine.absorb(piece);
  if (digests.length > 0) {
    const root = engine.addLeaves(digests.length / engine.chainingLength);
    if (root instanceof ByteLog) root.append(digests);
    else for (const piece of digests.pieces()) root.absorb(piece);
  }
  for (const piece of tail.pieces()) engine.absorb(piece);
}

export class PartEngine extends TreeEngine<ByteLog> {
  declare protected readonly leaf: KeptLeaf;
  private readonly head = new ByteLog();
  private headRoom: number;
  /** The bytes of the newest whole leaf, where the scheme needs them. */
  private readonly lastLeaf = new ByteLog();

  constructor(
    readonly scheme: Scheme,
    readonly offset: number,
  ) {
    super(new ByteLog(), scheme.leafStart, scheme.tree.leafSize, scheme.tree.chainingLength);
    this.headRoom = scheme.untilLeaf(offset);
  }

  get size(): number {
    return this.head.length + this.leaves * this.leafSize + this.leafLength + this.pendingLength;
  }

  /** The one thing that this engine refuses: to go on to where offsets are no longer exact. */
  private checkRoom(count: number): void {
    if (count > Number.MAX_SAFE_INTEGER - this.offset - this.size)
      throw rangeError(`A message cannot have more than ${Number.MAX_SAFE_INTEGER} bytes`);
  }

  override absorb(message: Message): void {
    const bytes = toBytes(message, 'data');
    this.checkRoom(bytes.length);
    super.absorb(bytes);
  }

  protected override edge(): Edge | undefined {
    return this.headRoom > 0 ? { sponge: this.head, room: this.headRoom } : super.edge();
  }

  override advance(count: number): void {
    if (this.headRoom > 0) {
      this.headRoom -= count;
    } else {
      if (this.scheme.keepsLastLeaf) this.lastLeaf.restore(this.leaf.bytes);
      super.advance(count);
    }
    this.checkRoom(0);
  }

  private keepLastOf(leaves: Uint8Array): void {
    if (!this.scheme.keepsLastLeaf || leaves.length === 0) return;
    this.lastLeaf.wipe();
    this.lastLeaf.absorb(leaves.subarray(-this.leafSize));
  }

  protected override hashLeaves(bytes: Uint8Array): void {
    super.hashLeaves(bytes);
    this.keepLastOf(bytes);
  }

  /** @param leaves - Their bytes, which `replay` need not give, since a tail follows. */
  override addLeaves(count: number, leaves?: Uint8Array): Absorber {
    this.checkRoom(count * this.leafSize);
    const root = super.addLeaves(count);
    if (leaves !== undefined) this.keepLastOf(leaves);
    return root;
  }

  /** Later input does not change them. */
  contents(): Contents {
    this.flush();
    const digests = this.root.clone();
    const keepsWhole = this.scheme.keepsLastLeaf && this.leaves > 0 && this.leafLength === 0;
    if (keepsWhole) digests.dropLast(this.chainingLength);
    const tail = keepsWhole ? this.lastLeaf : this.leaf.bytes;
    return { head: this.head.clone(), digests, tail: tail.clone() };
  }

  finish(): StateEngine {
    if (this.offset > 0) {
      throw new Sha3Error(
        'ERR_SHA3_PARTS_DO_NOT_MEET',
        `This part starts at offset ${this.offset}, and so has no digest. Join it to those from offset 0 on.`,
      );
    }
    const whole = this.scheme.tree.clone();
    replay(this.contents(), whole);
    return whole.finish();
  }

  protected twin(): PartEngine {
    return new PartEngine(this.scheme, this.offset);
  }

  override restore(from: this): void {
    super.restore(from);
    this.head.restore(from.head);
    this.headRoom = from.headRoom;
    this.lastLeaf.restore(from.lastLeaf);
  }

  override save(writer: StateWriter): void {
    const { head, digests, tail } = this.contents();
    writer.integer(this.size);
    for (const log of [head, digests, tail]) for (const piece of log.pieces()) writer.bytes(piece);
  }

  /** Every length follows from the offset and the size, so that no two fields can disagree. */
  override load(reader: StateReader): void {
    const { leafSize } = this;
    const size = reader.integer(Number.MAX_SAFE_INTEGER - this.offset);
    const head = reader.bytes(Math.min(size, this.headRoom));
    const rest = size - head.length;
    const tailLength = this.scheme.keepsLastLeaf ? ((rest - 1) % leafSize) + 1 : rest % leafSize;
    const inLeaves = Math.max(rest - tailLength, 0);
    const digests = new Uint8Array(reader.bytes((inLeaves / leafSize) * this.chainingLength));
    const tail = reader.bytes(rest - inLeaves);
    replay({ head: ByteLog.of(head), digests: ByteLog.of(digests), tail: ByteLog.of(tail) }, this);
  }
}
