// Device keys and encrypted tokens on the lanes.
import { kmacPrefixing } from '../core/extend.js';
import type { Batch, Worker } from './batch.js';
import { macName, shakeStart, TOKEN_LABEL_SIZE, xorInto } from './derive.js';
import type { MasterKey } from './identity.js';
import { BLOCK, DEVICE_ID_SIZE, KSN_SIZE, type Parameters } from './parameters.js';
import type { Policy } from './policy.js';
import { dataView, type Job, offHeapBytes, Seeds } from './seeds.js';

/** What a server's workers share. */
export interface Context {
  readonly parameters: Parameters;
  readonly masterKey: MasterKey<Uint8Array>;
  readonly policy: Policy;
}

export function deviceKeyWorker(context: Context, batch: Batch, capacity: number): Worker {
  const { keySize } = context.parameters;
  const shake = shakeStart(context.parameters);
  const size = DEVICE_ID_SIZE + keySize;
  const input = offHeapBytes(capacity * size);
  for (let i = 0; i < capacity; i++) input.set(context.masterKey.bdk, i * size + DEVICE_ID_SIZE);
  return {
    *chunk() {
      const first = batch.next;
      const count = Math.min(capacity, batch.count - first);
      batch.next += count;
      for (let i = 0; i < count; i++) input.set(batch.sizedAt(first + i, DEVICE_ID_SIZE), i * size);
      const output = batch.output.subarray(first * keySize, (first + count) * keySize);
      yield [shake, input.subarray(0, count * size), size, output, keySize, true];
      return count;
    },
    wipe: () => input.fill(0),
  };
}

export class TokenWorker implements Worker {
  private readonly seeds: Seeds;
  private readonly ksns: Uint8Array;
  private readonly kmac;
  private readonly customization: Uint8Array;
  private readonly macInputSize: number;
  /** The inputs and the outputs of one job after another. */
  private readonly input: Uint8Array;
  private readonly output: Uint8Array;

  constructor(
    private readonly context: Context,
    private readonly batch: Batch,
    private readonly capacity: number,
  ) {
    const { parameters, masterKey } = context;
    this.seeds = new Seeds(parameters, masterKey, capacity);
    this.ksns = offHeapBytes(capacity * KSN_SIZE);
    this.kmac = kmacPrefixing(parameters.rate, undefined, BLOCK);
    this.customization = Buffer.concat([new Uint8Array(KSN_SIZE), macName(parameters)]);
    this.macInputSize = this.kmac.size(masterKey.bdk, this.customization) + parameters.keySize;
    this.input = offHeapBytes(capacity * this.macInputSize);
    this.output = offHeapBytes(capacity * parameters.keySize);
  }

  /** Returns the indices of the requests that are allowed. */
  private take(end: number): number[] {
    const { batch, seeds, ksns } = this;
    const view = dataView(ksns);
    const indices: number[] = [];
    for (; batch.next < end; batch.next++) {
      const ksn = batch.sizedAt(batch.next, KSN_SIZE);
      const at = indices.length * KSN_SIZE;
      ksns.set(ksn, at);
      const refusal = this.context.policy.beforeToken(ksn);
      if (refusal === undefined) seeds.set(indices.push(batch.next) - 1, view, at);
      else batch.refuse(batch.next, refusal);
    }
    return indices;
  }

  private job(start: Uint8Array, count: number, size: number, length: number): Job {
    const { input, output } = this;
    return [
      start,
      input.subarray(0, count * size),
      size,
      output.subarray(0, count * length),
      length,
      true,
    ];
  }

  *chunk(): Generator<Job, number> {
    const { batch, seeds, input, output, kmac, customization, macInputSize } = this;
    const { keySize } = this.context.parameters;
    const taken = Math.min(this.capacity, batch.count - batch.next);
    const indices = this.take(batch.next + taken);
    const count = indices.length;
    const keyAt = (bytes: Uint8Array, i: number): Uint8Array =>
      bytes.subarray(i * keySize, (i + 1) * keySize);
    yield seeds.job(count);

    const padInputSize = TOKEN_LABEL_SIZE + keySize;
    for (let i = 0; i < count; i++) {
      input.set(seeds.label(i), i * padInputSize);
      input.set(keyAt(seeds.output, 2 * i + 1), i * padInputSize + TOKEN_LABEL_SIZE);
    }
    yield this.job(seeds.shake, count, padInputSize, keySize);

    for (let i = 0; i < count; i++) {
      const body = keyAt(output, i);
      xorInto(body, keyAt(seeds.output, 2 * i));
      batch.output.set(body, indices[i] * batch.resultSize);
      customization.set(this.ksns.subarray(i * KSN_SIZE, (i + 1) * KSN_SIZE));
      const deviceKey = keyAt(seeds.output, 2 * i + 1);
      input.set(body, kmac.write(input, i * macInputSize, deviceKey, customization));
    }
    yield this.job(kmac.start, count, macInputSize, BLOCK);

    for (let i = 0; i < count; i++) {
      const tag = output.subarray(i * BLOCK, (i + 1) * BLOCK);
      batch.output.set(tag, indices[i] * batch.resultSize + keySize);
    }
    return taken;
  }

  wipe(): void {
    this.seeds.wipe();
    this.input.fill(0);
    this.output.fill(0);
  }
}
