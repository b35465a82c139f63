// Cuts a batch into runs of short messages that lie back to back, each for one call to the addon.
import type { Prefixing } from '../engine/cshake.js';
import { encodedStringSize, writeEncodedString } from '../engine/encodings.js';
import type { Packing } from '../engine/engine.js';
import { type Batch, entryToBytes } from './batch.js';
import { PackedMessages } from './messages.js';

export interface Run {
  readonly packing: Packing;
  readonly data: Uint8Array;
  readonly bounds: Float64Array | number;
  readonly output: Uint8Array;
}

const STAGE_SIZE = 2 ** 20;
const MOST_MESSAGES = 4096;
/** A longer message is not worth copying: it goes to the lanes from where it is. */
const LONGEST_STAGED = 2 ** 15;

interface Stage {
  readonly bytes: Buffer;
  readonly offsets: Float64Array;
}

// A getter in the caller's array can start another batch, so a stage is taken, never shared.
let spareStage: Stage | undefined;

export class Packer {
  private readonly packing: Packing | undefined;
  private readonly prefixing: Prefixing | undefined;
  private readonly longest: number;
  /** What each message costs on top of its own bytes. */
  readonly overhead: number;
  private ownStage: Stage | undefined;
  /** How far into the stage keys may have been written. */
  private stageUsed = 0;
  private next = 0;

  /** @param budget - Roughly the most bytes, of input and output, that a run may stand for. */
  constructor(
    private readonly batch: Batch,
    private readonly budget: number,
  ) {
    const { algorithm, parameters, initial } = batch;
    this.prefixing = batch.isUniform
      ? undefined
      : algorithm.prefixing?.(parameters, batch.customizations !== undefined);
    const packing = batch.isUniform ? initial.packing() : this.prefixing;
    this.packing = parameters.length > 0 && parameters.length <= budget ? packing : undefined;
    this.overhead = parameters.length + (this.packing?.endingCost ?? algorithm.blockLength);
    this.longest = Math.min(this.packing?.longest ?? Infinity, budget / 8);
  }

  private get stage(): Stage {
    if (this.ownStage === undefined) {
      this.ownStage = spareStage ?? {
        bytes: Buffer.alloc(STAGE_SIZE),
        offsets: new Float64Array(MOST_MESSAGES + 1),
      };
      spareStage = undefined;
    }
    return this.ownStage;
  }

  get holdsKeys(): boolean {
    return this.prefixing !== undefined && this.batch.initial.secret;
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
      messages instanceof PackedMessages && batch.isUniform && batch.algorithm.takesTuple !== true;
    const first = this.next;
    const end = Math.min(
      messages.count,
      first + Math.min(MOST_MESSAGES, Math.ceil(this.budget / this.overhead)),
    );
    const [data, bounds] = isInPlace ? this.cut(messages, end) : this.copy(end);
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
    const { offsets } = this.stage;
    let index = first;
    let at = start;
    while (index < end && at - start < this.budget) {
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
    const { bytes, offsets } = this.stage;
    const first = this.next;
    const longest = Math.min(this.longest, LONGEST_STAGED);
    const full = Math.min(STAGE_SIZE, this.budget) - longest;
    const isBare = this.prefixing === undefined && this.batch.algorithm.takesTuple !== true;
    let index = first;
    let at = 0;
    while (index < end && at <= full) {
      const after = isBare
        ? this.copyBare(index, at, longest)
        : this.copyFramed(index, at, longest);
      if (after === undefined) this.batch.leftOver.push(index);
      else at = after;
      offsets[++index - first] = at;
    }
    this.next = index;
    return [bytes.subarray(0, at), offsets.subarray(0, index - first + 1)];
  }

  /** Returns the offset after the message, or undefined if it needs more than `room`. */
  private copyBare(index: number, at: number, room: number): number | undefined {
    const message = this.batch.messages.at(index);
    if (typeof message === 'string') {
      const fits = 3 * message.length <= room || Buffer.byteLength(message) <= room;
      return fits ? at + this.stage.bytes.write(message, at) : undefined;
    }
    const bytes = entryToBytes(message, 'messages', index);
    if (bytes.length > room) return undefined;
    this.stage.bytes.set(bytes, at);
    return at + bytes.length;
  }

  /** The same for a message that follows its own key or customization, or that is a tuple. */
  private copyFramed(index: number, at: number, room: number): number | undefined {
    const { batch, prefixing } = this;
    const { bytes } = this.stage;
    if (prefixing === undefined) {
      const elements = batch.elementsAt(index);
      if (elements.reduce((size, element) => size + encodedStringSize(element), 0) > room)
        return undefined;
      return elements.reduce((next, element) => writeEncodedString(bytes, next, element), at);
    }
    const key = batch.keyAt(index);
    const customization = batch.customizationAt(index);
    const size = prefixing.size(key, customization);
    if (size > room) return undefined;
    this.stageUsed = Math.max(this.stageUsed, at + size);
    return this.copyBare(index, prefixing.write(bytes, at, key, customization), room - size);
  }

  /** Gives the stage back. Calls that wait for a thread then need no stage each. */
  release(): void {
    if (this.ownStage === undefined) return;
    if (this.holdsKeys) this.ownStage.bytes.fill(0, 0, this.stageUsed);
    spareStage = this.ownStage;
    this.ownStage = undefined;
    this.stageUsed = 0;
  }
}
