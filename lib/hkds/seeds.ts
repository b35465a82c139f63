// The first step of everything a server does. A KSN gives two inputs, for its token and for its
// device key. Hashed in that order they yield token ‖ EDK, the seed of its epoch's keys.
import { shakeStart, TOKEN_LABEL_SIZE, tokenLabel } from './derive.js';
import type { MasterKey } from './identity.js';
import { DEVICE_ID_SIZE, type Parameters } from './parameters.js';

/** The arguments of one `hashMany` call to the addon. */
export type Job = [
  start: Uint8Array,
  data: Uint8Array,
  bounds: Float64Array | number,
  output: Uint8Array,
  length: number,
  isSecret: true,
];

/** Memory outside V8's heap, which the addon reads in place and a wipe leaves no copy of. */
export function offHeapBytes(length: number): Uint8Array {
  return new Uint8Array(new ArrayBuffer(length));
}

export function dataView(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export class Seeds {
  readonly output: Uint8Array;
  readonly shake: Uint8Array;
  /** Holds the master key in every entry from the start, so that only the KSNs need writing. */
  private readonly input: Uint8Array;
  private readonly view: DataView;
  private readonly offsets: Float64Array;
  private readonly tokenInputSize: number;
  private readonly entrySize: number;

  constructor(
    private readonly parameters: Parameters,
    { bdk, stk }: MasterKey<Uint8Array>,
    capacity: number,
  ) {
    const { keySize } = parameters;
    this.shake = shakeStart(parameters);
    this.tokenInputSize = TOKEN_LABEL_SIZE + keySize;
    this.entrySize = this.tokenInputSize + DEVICE_ID_SIZE + keySize;
    this.input = offHeapBytes(capacity * this.entrySize);
    this.view = dataView(this.input);
    this.output = offHeapBytes(capacity * 2 * keySize);
    this.offsets = new Float64Array(new ArrayBuffer(8 * (2 * capacity + 1)));
    this.input.set(tokenLabel(parameters, new Uint8Array(DEVICE_ID_SIZE), 0));
    this.input.set(stk, TOKEN_LABEL_SIZE);
    this.input.set(bdk, this.entrySize - keySize);
    for (let filled = this.entrySize; filled < this.input.length; filled *= 2)
      this.input.copyWithin(filled, 0, filled);
    for (let i = 0; i < capacity; i++) {
      this.offsets[2 * i + 1] = i * this.entrySize + this.tokenInputSize;
      this.offsets[2 * i + 2] = (i + 1) * this.entrySize;
    }
  }

  /** Makes the KSN at byte `at` of `ksns` the entry `index`. */
  set(index: number, ksns: DataView, at: number): void {
    const { view } = this;
    const entry = index * this.entrySize;
    const counter = ksns.getUint32(at + DEVICE_ID_SIZE);
    view.setUint32(entry, Math.floor(counter / this.parameters.cacheSize));
    for (let i = 0; i < DEVICE_ID_SIZE; i += 4) {
      const word = ksns.getInt32(at + i, true);
      view.setInt32(entry + TOKEN_LABEL_SIZE - DEVICE_ID_SIZE + i, word, true);
      view.setInt32(entry + this.tokenInputSize + i, word, true);
    }
  }

  label(index: number): Uint8Array {
    const entry = index * this.entrySize;
    return this.input.subarray(entry, entry + TOKEN_LABEL_SIZE);
  }

  job(count: number): Job {
    const { keySize } = this.parameters;
    return [
      this.shake,
      this.input.subarray(0, count * this.entrySize),
      this.offsets.subarray(0, 2 * count + 1),
      this.output.subarray(0, 2 * count * keySize),
      keySize,
      true,
    ];
  }

  wipe(): void {
    this.input.fill(0);
    this.output.fill(0);
  }
}
