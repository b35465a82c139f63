import { kernels } from '#platform';
import { NO_BYTES, toBytes } from './arguments.js';
import type { Absorber, Engine, Packing, Squeezer, Tree } from './engine.js';
import type { Message } from './kernels.js';
import { Field, SpongeField, type StateEngine } from './state-engine.js';
import type { StateReader, StateWriter } from './state/fields.js';

const LARGEST_GROUP = 2 ** 20;
const SMALLEST_GROUP = 2 ** 12;
const chainingValues = /* @__PURE__ */ new Uint8Array(2 ** 17);

/** What must take the next `room` bytes by itself, before whole leaves can follow. */
export interface Edge {
  readonly sponge: Absorber;
  readonly room: number;
}

/** What takes the leaves' digests: a sponge, or for a part of a message a record of them. */
export interface Root extends Absorber {
  restore(from: this): void;
  wipe(): void;
}

/**
 * A hash with one level of leaves: the message is cut into leaves of one size, and a root sponge
 * absorbs their digests in order. Subclasses say what else the root absorbs.
 */
export abstract class TreeEngine<R extends Root = StateEngine> implements Engine, Tree {
  readonly secret = false;
  readonly laneState = undefined;
  private threads = 1;

  /** Whole leaves that the root has absorbed. */
  protected leaves = 0;
  /** The leaf that is not whole yet, and how many bytes it has absorbed. */
  protected readonly leaf: StateEngine;
  protected leafLength = 0;
  /** Input that waits until there is a leaf for every lane. */
  private pending = NO_BYTES;
  protected pendingLength = 0;

  protected constructor(
    readonly root: R,
    readonly leafStart: StateEngine,
    readonly leafSize: number,
    readonly chainingLength: number,
  ) {
    this.leaf = leafStart.clone();
  }

  /** An engine with the same parameters, whose progress is about to be overwritten. */
  protected abstract twin(): TreeEngine<R>;
  /** Uses the engine up and gives the sponge that yields the result. */
  abstract finish(): StateEngine;

  packing(): Packing | undefined {
    return undefined;
  }

  get sliceSize(): number {
    const rate = this.leafStart.state[Field.blockSize];
    const roundsALeaf =
      (Math.floor(this.leafSize / rate) + 1.5) * this.leafStart.state[SpongeField.rounds];
    const leaves = Math.min((98_304 * (kernels.lanes + 1)) / roundsALeaf, 2 ** 21 / this.leafSize);
    if (leaves < 1) return this.leafStart.sliceSize;
    const multiple = leaves < kernels.lanes ? 1 : kernels.lanes;
    return Math.floor(leaves / multiple) * multiple * this.leafSize;
  }

  /** Call `advance` with the count of bytes that it took. */
  protected edge(): Edge | undefined {
    if (this.leafLength === 0) return undefined;
    return { sponge: this.leaf, room: this.leafSize - this.leafLength };
  }

  advance(count: number): void {
    this.leafLength += count;
    if (this.leafLength === this.leafSize) this.closeLeaf();
  }

  /** Called before each step that adds to the leaves. */
  protected openLeaves(): void {}

  private closeLeaf(): void {
    const value = chainingValues.subarray(0, this.chainingLength);
    this.leaf.digest(NO_BYTES, value);
    this.root.absorb(value);
    this.leaf.restore(this.leafStart);
    this.leafLength = 0;
    this.leaves++;
  }

  /** The last leaf may be short only at the end of the message. */
  protected hashLeaves(bytes: Uint8Array): void {
    const step = (chainingValues.length / this.chainingLength) * this.leafSize;
    for (let at = 0; at < bytes.length; at += step) {
      const data = bytes.subarray(at, at + step);
      const count = Math.ceil(data.length / this.leafSize);
      const values = chainingValues.subarray(0, count * this.chainingLength);
      kernels.hashMany(
        this.leafStart.state,
        data,
        this.leafSize,
        values,
        this.chainingLength,
        false,
        this.threads,
      );
      this.root.absorb(values);
      this.leaves += count;
    }
  }

  /** How many bytes are worth waiting for; 0 if each leaf is hashed as it arrives. */
  private get groupSize(): number {
    const oneEach = kernels.lanes * this.leafSize;
    if (oneEach > LARGEST_GROUP) return 0;
    return oneEach * Math.ceil(SMALLEST_GROUP / oneEach);
  }

  private hold(bytes: Uint8Array): void {
    const length = this.pendingLength + bytes.length;
    if (length > this.pending.length) {
      const larger = new Uint8Array(
        Math.min(Math.max(4 * this.pending.length, length + 16), this.groupSize),
      );
      larger.set(this.pending);
      this.pending.fill(0);
      this.pending = larger;
    }
    this.pending.set(bytes, this.pendingLength);
    this.pendingLength = length;
  }

  private takePending(): Uint8Array {
    const bytes = this.pending.subarray(0, this.pendingLength);
    this.pendingLength = 0;
    return bytes;
  }

  private absorbNow(bytes: Uint8Array): void {
    const whole = bytes.length - (bytes.length % this.leafSize);
    this.hashLeaves(bytes.subarray(0, whole));
    this.leaf.absorb(bytes.subarray(whole));
    this.leafLength = bytes.length - whole;
  }

  /** Hashes the input that is waiting. */
  protected flush(): void {
    if (this.pendingLength > 0) this.absorbNow(this.takePending());
  }

  absorb(message: Message): void {
    let bytes = typeof message === 'string' ? toBytes(message, 'data') : message;
    const edge = this.edge();
    if (edge !== undefined) {
      const taken = Math.min(edge.room, bytes.length);
      edge.sponge.absorb(taken === bytes.length ? bytes : bytes.subarray(0, taken));
      this.advance(taken);
      if (taken === bytes.length) return;
      bytes = bytes.subarray(taken);
    }
    if (bytes.length === 0) return;
    this.openLeaves();
    const { groupSize } = this;
    if (groupSize === 0) {
      this.absorbNow(bytes);
    } else if (this.pendingLength + bytes.length < groupSize) {
      this.hold(bytes);
    } else {
      const toFill = (groupSize - this.pendingLength) % groupSize;
      this.hold(bytes.subarray(0, toFill));
      this.hashLeaves(this.takePending());
      const end = bytes.length - ((bytes.length - toFill) % groupSize);
      this.hashLeaves(bytes.subarray(toFill, end));
      this.hold(bytes.subarray(end));
    }
  }

  get tree(): Tree {
    return this;
  }

  untilLeaf(ahead: number): number {
    const { leafSize } = this;
    const room = (this.edge()?.room ?? 0) - this.pendingLength - ahead;
    return room >= 0 ? room : (leafSize + (room % leafSize)) % leafSize;
  }

  openEdge(): Absorber {
    this.flush();
    const edge = this.edge();
    if (edge === undefined) this.openLeaves();
    return edge?.sponge ?? this.leaf;
  }

  addLeaves(count: number): Absorber {
    this.flush();
    this.openLeaves();
    this.leaves += count;
    return this.root;
  }

  /** Hashes every remaining byte, the last of them as a short leaf. */
  protected closeLeaves(): void {
    if (this.leafLength > 0) this.closeLeaf();
    this.hashLeaves(this.takePending());
  }

  private finishCopy(ending: Message): StateEngine {
    const copy = this.clone();
    copy.absorb(ending);
    return copy.finish();
  }

  digest(ending: Message, output: Uint8Array): void {
    this.finishCopy(ending).digest(NO_BYTES, output);
  }

  squeezer(): Squeezer | undefined {
    return this.finishCopy(NO_BYTES).squeezer();
  }

  clone(): TreeEngine<R> {
    const copy = this.twin();
    copy.restore(this);
    copy.threads = this.threads;
    return copy;
  }

  withThreads(threads: number): TreeEngine<R> {
    return Object.assign(this.clone(), { threads });
  }

  restore(from: this): void {
    this.root.restore(from.root);
    this.leaf.restore(from.leaf);
    this.leaves = from.leaves;
    this.leafLength = from.leafLength;
    this.pendingLength = 0;
    if (from.pendingLength > 0) this.hold(from.pending.subarray(0, from.pendingLength));
  }

  wipe(): void {
    this.root.wipe();
    this.leaf.wipe();
    this.pending.fill(0);
  }

  /** Saves nothing that depends on the number of lanes. */
  save(this: TreeEngine, writer: StateWriter): void {
    const copy = this.clone();
    copy.flush();
    writer.integer(copy.leaves);
    writer.integer(copy.leafLength);
    copy.root.save(writer);
    copy.leaf.save(writer);
  }

  load(this: TreeEngine, reader: StateReader): void {
    this.leaves = reader.integer(Number.MAX_SAFE_INTEGER);
    this.leafLength = reader.integer(this.leafSize - 1);
    this.root.load(reader);
    this.leaf.load(reader);
  }
}
