// One message at a time, with no allocation but the result.
import { native } from '../addon.js';
import { writePadded } from '../engine/encodings.js';
import { NO_BYTES } from '../values/data.js';
import { KEY_IN_BLOCK, macStart } from './derive.js';
import type { MasterKey } from './identity.js';
import { BLOCK, DEVICE_ID_SIZE, KSN_SIZE, type Parameters } from './parameters.js';
import { dataView, type Job, offHeapBytes, Seeds } from './seeds.js';

export class SingleDecryptor {
  private readonly seeds: Seeds;
  private readonly seedJob: Job;
  private readonly ksn = offHeapBytes(KSN_SIZE);
  private readonly ksnView = dataView(this.ksn);
  /** The first n keys of an epoch, for each n. */
  private readonly firstKeys: Uint8Array[];
  private readonly macWithoutData: Uint8Array;
  /** KMAC's key block, and then the ciphertext. */
  private readonly macInput: Uint8Array;
  private readonly tag = offHeapBytes(BLOCK);

  constructor(
    private readonly parameters: Parameters,
    masterKey: MasterKey<Uint8Array>,
  ) {
    const { cacheSize, rate } = parameters;
    this.seeds = new Seeds(parameters, masterKey, 1);
    this.seedJob = this.seeds.job(1);
    const keys = offHeapBytes(BLOCK * cacheSize);
    this.firstKeys = Array.from({ length: cacheSize + 1 }, (_, n) => keys.subarray(0, BLOCK * n));
    this.macWithoutData = macStart(parameters, NO_BYTES);
    this.macInput = offHeapBytes(rate + BLOCK);
    writePadded(this.macInput, 0, rate, this.tag);
  }

  /** The epoch's keys, ending with the `count` that the KSN names. The caller wipes them. */
  private keysFor(ksn: Uint8Array, count: number): Uint8Array {
    const { seeds, ksnView } = this;
    this.ksn.set(ksn);
    seeds.set(0, ksnView, 0);
    const slot = ksnView.getUint32(DEVICE_ID_SIZE) % this.parameters.cacheSize;
    const keys = this.firstKeys[slot + count];
    native.hashMany(...this.seedJob);
    native.hash(seeds.shake, seeds.output, keys);
    seeds.output.fill(0);
    return keys;
  }

  decrypt(ksn: Uint8Array, ciphertext: Uint8Array): Buffer {
    const keys = this.keysFor(ksn, 1);
    const pad = keys.length - BLOCK;
    const plaintext = Buffer.alloc(BLOCK);
    for (let i = 0; i < BLOCK; i++) plaintext[i] = ciphertext[i] ^ keys[pad + i];
    keys.fill(0);
    return plaintext;
  }

  /** Undefined if the tag is wrong. */
  verify(ksn: Uint8Array, ciphertext: Uint8Array, data: Uint8Array): Buffer | undefined {
    const { macInput, tag, parameters } = this;
    const { rate } = parameters;
    const start = data.length === 0 ? this.macWithoutData : macStart(parameters, data);
    const keys = this.keysFor(ksn, 2);
    const pad = keys.length - 2 * BLOCK;
    for (let i = 0; i < BLOCK; i++) {
      macInput[KEY_IN_BLOCK + i] = keys[pad + BLOCK + i];
      macInput[rate + i] = ciphertext[i];
    }
    native.hash(start, macInput, tag);
    let difference = 0;
    for (let i = 0; i < BLOCK; i++) {
      difference |= tag[i] ^ ciphertext[BLOCK + i];
      tag[i] = macInput[KEY_IN_BLOCK + i] = 0;
    }
    let plaintext: Buffer | undefined;
    if (difference === 0) {
      plaintext = Buffer.alloc(BLOCK);
      for (let i = 0; i < BLOCK; i++) plaintext[i] = macInput[rate + i] ^ keys[pad + i];
    }
    keys.fill(0);
    return plaintext;
  }

  wipe(): void {
    this.seeds.wipe();
  }
}
