// Cuts a batch into runs of short messages that lie back to back, each for one call to the kernels.
import { allocate, type OwnBuffer, writeUtf8 } from '#platform';
import type { Packing, Prefixing } from '../engine.js';
import { encodedStringSize, writeEncodedString } from '../families/sp800-185.js';
import { type Batch, entryToBytes } from './batch.js';
import { PackedMessages } from './messages.js';

export interface Run {
  readonly packing: Packing;
  readonly data: Uint8Array;
  readonly bounds: Float64Array | number;
  readonly output: Uint8Array;
}

const MOST_BYTES_COPIED = 2 ** 20;
/** More would leave the cache before they are hashed. */
const MOST_COPIED = 2 ** 12;
const MOST_OFFSETS = 2 ** 14;
/** A longer message is not worth copying: it goes to the lanes from where it is. */
const LONGEST_COPIED = 2 ** 15;
/** The same in an async call, where a job for every few messages costs more than the copy. */
const LONGEST_COPIED_FOR_JOB = 2 ** 17;

/** Where messages are copied together. */
interface Tray {
  readonly bytes: OwnBuffer;
  readonly offsets: Float64Array;
}

// A getter in the caller's array can start another batch, so a tray is taken, never shared.
let spareTray: Tray | undefined;

export class Packer {
  private readonly packing: Packing | undefined;
  private readonly prefixing: Prefixing | undefined;
  private readonly longest: number;
  /** What each message costs on top of its own bytes. */
  readonly overhead: number;
  private ownTray: Tray | undefined;
  /** How far into the tray keys may have been written. */
  private trayUsed = 0;
  private next = 0;

  /** @param budget - Roughly the most bytes, of input and output, that a run may stand for. */
  constructor(
    private readonly batch: Batch,
    private readonly budget: number,
  ) {
    const { algorithm, length, initial } = batch.setup;
    this.prefixing = batch.own?.prefixing(algorithm);
    const packing = batch.own === undefined ? initial.packing() : this.prefixing;
    this.packing = length > 0 && length <= budget ? packing : undefined;
    this.overhead = length + (this.packing?.endingCost ?? algorithm.blockLength);
    this.longest = Math.min(this.packing?.longest ?? Infinity, budget / 8);
  }

  private get tray(): Tray {
    if (this.ownTray === undefined) {
      this.ownTray = spareTray ?? {
        bytes: allocate(MOST_BYTES_COPIED + LONGEST_COPIED_FOR_JOB),
        offsets: new Float64Array(MOST_OFFSETS + 1),
      };
      spareTray = undefined;
    }
    return this.ownTray;
  }

  get holdsKeys(): boolean {
    return this.prefixing !== undefined && this.batch.setup.initial.secret;
  }

  /** Whether runs can be made at all. If not, every message needs an engine of its own. */
  get canPack(): boolean {
    return this.packing !== undefined;
  }

  get hasMore(): boolean {
    return this.canPack && this.next < this.batch.messages.count;
  }

  /** The next run, which is valid until the next call or `release`. */
  nextRun(): Run | undefined {
    const { batch, packing } = this;
    const { messages } = batch;
    if (packing === undefined || !this.hasMore) return undefined;
    const isInPlace =
      messages instanceof PackedMessages &&
      batch.own === undefined &&
      !batch.setup.algorithm.takesTuple;
    const first = this.next;
    const end = Math.min(messages.count, first + Math.ceil(this.budget / this.overhead));
    const [data, bounds] = isInPlace
      ? this.cut(messages, end)
      : this.copy(Math.min(end, first + MOST_COPIED));
    return { packing, data, bounds, output: batch.outputFor(first, this.next - first) };
  }

  private cut(messages: PackedMessages, end: number): [Uint8Array, Float64Array | number] {
    const first = this.next;
    const start = messages.offset(first, 0);
    const size = messages.bounds;
    if (typeof size === 'number' && size <= this.longest) {
      this.next = Math.min(end, first + 8 * Math.floor(this.budget / size / 8));
      return [messages.data.subarray(start, this.next * size), size];
    }
    const { offsets } = this.tray;
    let index = first;
    let at = start;
    while (index < end && index - first < MOST_OFFSETS && at - start < this.budget) {
      const after = messages.offset(index + 1, at);
      if (after - at > this.longest) {
        // A long message ends the run. It stands in it as an empty one, whose digest is replaced.
        this.batch.leftOver.push(index);
        offsets[++index - first] = at - start;
        break;
      }
      at = after;
      offsets[++index - first] = at - start;
    }
    this.next = index;
    return [messages.data.subarray(start, at), offsets.subarray(0, index - first + 1)];
  }

  private copy(end: number): [Uint8Array, Float64Array] {
    const { bytes, offsets } = this.tray;
    const first = this.next;
    const isForJob = this.budget < Infinity;
    const longest = Math.min(this.longest, isForJob ? LONGEST_COPIED_FOR_JOB : LONGEST_COPIED);
    const full = Math.min(MOST_BYTES_COPIED, this.budget);
    const isBare = this.prefixing === undefined && !this.batch.setup.algorithm.takesTuple;
    let index = first;
    let at = 0;
    while (index < end && at < full) {
      const after = isBare
        ? this.copyBare(index, at, longest)
        : this.copyFramed(index, at, longest);
      if (after === undefined) this.batch.leftOver.push(index);
      else at = after;
      const count = ++index - first;
      offsets[count] = at;
      // Eights fill the lanes of any back end, so stop where eight more are unlikely to fit.
      if (count % 8 === 0 && at * (count + 8) > full * count) break;
    }
    this.next = index;
    return [bytes.subarray(0, at), offsets.subarray(0, index - first + 1)];
  }

  /** Returns the offset after the message, or undefined if it needs more than `room`. */
  private copyBare(index: number, at: number, room: number): number | undefined {
    const message = this.batch.messages.at(index);
    if (typeof message === 'string') {
      if (3 * message.length <= room) return at + writeUtf8(message, this.tray.bytes, at);
      if (message.length > room) return undefined;
    }
    const bytes = entryToBytes(message, 'messages', index);
    if (bytes.length > room) return undefined;
    this.tray.bytes.set(bytes, at);
    return at + bytes.length;
  }

  /** The same for a message that follows its own key or customization, or that is a tuple. */
  private copyFramed(index: number, at: number, room: number): number | undefined {
    const { batch, prefixing } = this;
    const { bytes } = this.tray;
    if (prefixing === undefined || batch.own === undefined) {
      const elements = batch.elementsAt(index);
      if (elements.reduce((size, element) => size + encodedStringSize(element), 0) > room)
        return undefined;
      return elements.reduce((next, element) => writeEncodedString(bytes, next, element), at);
    }
    const key = batch.own.keyAt(index);
    const customization = batch.own.customizationAt(index);
    const size = prefixing.size(key, customization);
    if (size > room) return undefined;
    this.trayUsed = Math.max(this.trayUsed, at + size);
    return this.copyBare(index, prefixing.write(bytes, at, key, customization), room - size);
  }

  /** Gives the tray back. Calls that wait for a thread then need no tray each. */
  release(): void {
    if (this.ownTray === undefined) return;
    if (this.holdsKeys) this.ownTray.bytes.fill(0, 0, this.trayUsed);
    spareTray = this.ownTray;
    this.ownTray = undefined;
    this.trayUsed = 0;
  }
}
