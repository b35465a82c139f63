// Messages on the lanes. Bytes move as 32-bit words, four to a block.
import {
  checkMemory,
  cshakePrefixing,
  NO_BYTES,
  rightEncode,
  writePadded,
} from '../core/extend.js';
import { Batch, type Worker } from './batch.js';
import { KEY_IN_BLOCK, macStart } from './derive.js';
import { counterOf } from './identity.js';
import type { Context } from './key-workers.js';
import { type CheckedMessage, checkMessage } from './message.js';
import { BLOCK, KSN_SIZE } from './parameters.js';
import type { Policy } from './policy.js';
import { dataView, type Job, offHeapBytes, Seeds } from './seeds.js';

const KMAC_NAME = Buffer.from('KMAC');
/** A chunk ends once its associated data passes this, which bounds the memory in use. */
const MOST_DATA = 2 ** 20;

const wordsOf = (bytes: Uint8Array): Int32Array =>
  new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4);

export class MessageBatch extends Batch {
  /** A private copy, so that the replay guard sees exactly what was verified. */
  readonly ksns = offHeapBytes(this.count * KSN_SIZE);

  constructor(
    messages: unknown,
    readonly isAuthenticated: boolean,
  ) {
    super(messages, 'messages', BLOCK);
  }

  messageAt(index: number): CheckedMessage {
    try {
      return checkMessage(this.requests[index], this.isAuthenticated);
    } catch (error) {
      if (error instanceof TypeError || error instanceof RangeError)
        error.message = `messages[${index}]: ${error.message}`;
      throw error;
    }
  }

  refuseReplays(policy: Policy, first: number, end: number): void {
    for (let i = first; i < end; i++) {
      if (this.refused.has(i)) continue;
      const refusal = policy.afterVerifying(this.ksns.subarray(i * KSN_SIZE, (i + 1) * KSN_SIZE));
      if (refusal !== undefined) this.refuse(i, refusal);
    }
  }
}

export class MessageWorker implements Worker {
  private readonly seeds: Seeds;
  private readonly keys: Int32Array;
  private readonly cshake;
  private readonly macWithoutData: Uint8Array;
  /** The first word of KMAC's key block. */
  private readonly keyHeader: number;
  private macInput = NO_BYTES;
  private readonly macOffsets: Float64Array;
  private readonly tags: Uint8Array;

  // These go by a message's place in the chunk.
  private readonly ciphertexts: Uint8Array;
  private readonly slots: Uint8Array;
  /** The caller's own memory, which may be taken away while the keys are derived. */
  private readonly data: Uint8Array[] = [];
  private readonly dataSizes: number[] = [];
  /** The places of the messages that need 1, 2, … blocks of their epoch's keys. */
  private readonly groups: number[][];

  // These go by its position, which is its rank once the groups are joined.
  private readonly places: Uint16Array;
  /** The word of `keys` where the message's pad starts. Its MAC key follows. */
  private readonly pads: Uint32Array;

  private first = 0;
  private count = 0;
  private hasData = false;

  constructor(
    private readonly context: Context,
    private readonly batch: MessageBatch,
    private readonly capacity: number,
  ) {
    const { parameters, masterKey } = context;
    const { rate, cacheSize, multiplier } = parameters;
    this.seeds = new Seeds(parameters, masterKey, capacity);
    this.keys = wordsOf(offHeapBytes(capacity * cacheSize * BLOCK));
    this.cshake = cshakePrefixing(rate, KMAC_NAME, rightEncode(8 * BLOCK));
    this.macWithoutData = macStart(parameters, NO_BYTES);
    const keyBlock = new Uint8Array(rate);
    writePadded(keyBlock, 0, rate, new Uint8Array(BLOCK));
    this.keyHeader = wordsOf(keyBlock)[0];
    this.macOffsets = new Float64Array(capacity + 1);
    this.tags = offHeapBytes(capacity * BLOCK);
    this.ciphertexts = offHeapBytes(capacity * 2 * BLOCK);
    this.slots = new Uint8Array(capacity);
    this.groups = Array.from({ length: multiplier }, () => []);
    this.places = new Uint16Array(capacity);
    this.pads = new Uint32Array(capacity);
  }

  *chunk(): Generator<Job, number> {
    const taken = this.take();
    yield this.seedJob();
    yield* this.keyJobs();
    if (this.batch.isAuthenticated) yield this.macJob();
    this.deliver();
    return taken;
  }

  private take(): number {
    const { batch, groups, ciphertexts, slots } = this;
    const { policy, parameters } = this.context;
    const { isAuthenticated, ksns } = batch;
    const first = (this.first = batch.next);
    const most = Math.min(this.capacity, batch.count - first);
    let place = 0;
    let dataSize = 0;
    for (const group of groups) group.length = 0;
    for (; place < most && dataSize <= MOST_DATA; place++) {
      const { ksn, ciphertext, data } = batch.messageAt(first + place);
      ksns.set(ksn, (first + place) * KSN_SIZE);
      ciphertexts.set(ciphertext, place * 2 * BLOCK);
      const slot = (slots[place] = counterOf(ksn) % parameters.cacheSize);
      this.data[place] = data;
      this.dataSizes[place] = data.length;
      const refusal = policy.beforeMessage(ksn, isAuthenticated);
      if (refusal === undefined) {
        const lastByte = slot * BLOCK + ciphertext.length - 1;
        groups[Math.floor(lastByte / parameters.rate)].push(place);
        dataSize += data.length;
      } else {
        batch.refuse(first + place, refusal);
      }
    }
    this.hasData = dataSize > 0;
    batch.next += place;
    return place;
  }

  private seedJob(): Job {
    const { seeds, places, first } = this;
    const ksns = dataView(this.batch.ksns);
    let position = 0;
    for (const group of this.groups) {
      for (const place of group) {
        places[position] = place;
        seeds.set(position++, ksns, (first + place) * KSN_SIZE);
      }
    }
    this.count = position;
    return seeds.job(position);
  }

  /** A job for each group, so that no message squeezes past the block that it needs. */
  private keyJobs(): Job[] {
    const { seeds, pads, slots } = this;
    const { rate, keySize } = this.context.parameters;
    const seedSize = 2 * keySize;
    const jobs: Job[] = [];
    let position = 0;
    let at = 0;
    for (const [index, group] of this.groups.entries()) {
      if (group.length === 0) continue;
      const length = (index + 1) * rate;
      const input = seeds.output.subarray(
        position * seedSize,
        (position + group.length) * seedSize,
      );
      const output = new Uint8Array(this.keys.buffer, at, group.length * length);
      jobs.push([seeds.shake, input, seedSize, output, length, true]);
      for (const place of group) {
        pads[position++] = (at + slots[place] * BLOCK) >> 2;
        at += length;
      }
    }
    return jobs;
  }

  /** Sets `macOffsets`, and zeroes `macInput` where the padding of key blocks will lie. */
  private layOutMacs(): void {
    const { count, macOffsets, hasData, cshake } = this;
    const size = this.context.parameters.rate + BLOCK;
    for (let i = 0; i < count; i++) {
      const place = this.places[i];
      if (hasData) checkMemory(this.data[place], this.dataSizes[place]);
      const prefix = hasData ? cshake.size(NO_BYTES, this.data[place]) : 0;
      macOffsets[i + 1] = macOffsets[i] + prefix + size;
    }
    this.macInput.fill(0);
    if (this.macInput.length < macOffsets[count]) this.macInput = offHeapBytes(macOffsets[count]);
  }

  private macJob(): Job {
    this.layOutMacs();
    const { count, macOffsets, macInput, hasData, cshake, keys, pads, places } = this;
    const rateWords = this.context.parameters.rate >> 2;
    const words = wordsOf(macInput);
    const ciphertexts = wordsOf(this.ciphertexts);
    for (let i = 0; i < count; i++) {
      const place = places[i];
      const at = macOffsets[i];
      const keyBlock =
        (hasData ? cshake.write(macInput, at, NO_BYTES, this.data[place]) : at) >>> 2;
      words[keyBlock] = this.keyHeader;
      for (let w = 0; w < 4; w++) {
        words[keyBlock + KEY_IN_BLOCK / 4 + w] = keys[pads[i] + 4 + w];
        words[keyBlock + rateWords + w] = ciphertexts[8 * place + w];
      }
    }
    return [
      hasData ? cshake.start : this.macWithoutData,
      macInput.subarray(0, macOffsets[count]),
      macOffsets.subarray(0, count + 1),
      this.tags.subarray(0, count * BLOCK),
      BLOCK,
      true,
    ];
  }

  private deliver(): void {
    const { batch, count, keys, pads, places, first } = this;
    const ciphertexts = wordsOf(this.ciphertexts);
    const tags = wordsOf(this.tags);
    const output = wordsOf(batch.output);
    for (let i = 0; i < count; i++) {
      const place = places[i];
      let difference = 0;
      if (batch.isAuthenticated)
        for (let w = 0; w < 4; w++) difference |= tags[4 * i + w] ^ ciphertexts[8 * place + 4 + w];
      if (difference !== 0) {
        batch.refuse(first + place, 'ERR_SHA3_HKDS_AUTHENTICATION');
        continue;
      }
      for (let w = 0; w < 4; w++)
        output[4 * (first + place) + w] = ciphertexts[8 * place + w] ^ keys[pads[i] + w];
    }
  }

  wipe(): void {
    this.seeds.wipe();
    for (const secret of [this.keys, this.macInput, this.tags]) secret.fill(0);
  }
}
