// The engines whose states belong to the second binary.
import {
  CSHAKE_SUFFIX,
  type Engine,
  type Message,
  NO_BYTES,
  offHeap,
  type Packing,
  type Squeezer,
  type StateReader,
  type StateWriter,
  toBytes,
  wipeOffHeap,
} from '../../core/extend.js';
import { wide, wideBatches } from './addon.js';
import { KpaAt, kpaState, SpongeAt, wideSpongeState, zeroed } from './layout.js';

function toInput(message: Message): Uint8Array {
  return offHeap(typeof message === 'string' ? toBytes(message, 'data') : message) as Uint8Array;
}

export abstract class WideEngine implements Engine {
  abstract readonly secret: boolean;
  abstract readonly sliceSize: number;
  readonly laneState = undefined;

  constructor(protected readonly state: Uint8Array) {}

  /** Keys a new engine. */
  takeKey(key: Uint8Array, name: Uint8Array, customization: Uint8Array): this {
    wide.wideKey(this.state, toInput(key), name, customization);
    wipeOffHeap();
    return this;
  }

  absorb(message: Message): void {
    wide.wideAbsorb(this.state, toInput(message));
    wipeOffHeap();
  }

  absorbAsync(bytes: Uint8Array): Promise<void> {
    return wide.wideAbsorbAsync(this.state, bytes);
  }

  digest(ending: Message, output: Uint8Array): void {
    wide.wideHash(this.state, toInput(ending), output);
    wipeOffHeap();
  }

  /** Unlike `digest`, moves on: to a plain sponge's next bytes, or a keyed state's next message. */
  squeeze(output: Uint8Array): void {
    wide.wideOutput(this.state, output);
  }

  squeezeAsync(output: Uint8Array): Promise<void> {
    return wide.wideOutputAsync(this.state, output);
  }

  squeezer(): Squeezer | undefined {
    if (this.secret) return undefined;
    const padded = this.clone();
    padded.squeeze(NO_BYTES);
    return padded;
  }

  packing(): Packing | undefined {
    return this.secret ? { start: this.state, kernels: wideBatches } : undefined;
  }

  clone(): this {
    const copy = new (this.constructor as new (state: Uint8Array) => this)(
      zeroed(this.state.length),
    );
    copy.restore(this);
    return copy;
  }

  restore(from: this): void {
    this.state.set(from.state);
  }

  wipe(): void {
    this.state.fill(0);
  }

  abstract save(writer: StateWriter): void;
  abstract load(reader: StateReader): void;
}

/** A sponge on QSC's permutation. With a key, it ends each message as QSC's KMAC does. */
export class WideSpongeEngine extends WideEngine {
  static plain(rate: number, rounds: number, suffix: number): WideSpongeEngine {
    return new this(wideSpongeState(rate, rounds, suffix));
  }

  get secret(): boolean {
    return this.state[SpongeAt.isKeyed] === 1;
  }

  get sliceSize(): number {
    return Math.floor(2 ** 17 / this.state[SpongeAt.rounds]) * this.state[SpongeAt.rate];
  }

  /** The input that waits for the rest of its block. */
  private get tail(): Uint8Array {
    const length = this.state[SpongeAt.squeezing] === 1 ? 0 : this.state[SpongeAt.position];
    return this.state.subarray(SpongeAt.tail, SpongeAt.tail + length);
  }

  save(writer: StateWriter): void {
    writer.byte(this.state[SpongeAt.position]);
    writer.bytes(this.tail);
    writer.bytes(this.state.subarray(SpongeAt.words));
  }

  load(reader: StateReader): void {
    const { state } = this;
    state[SpongeAt.position] = reader.byte(state[SpongeAt.rate] - 1 + state[SpongeAt.squeezing]);
    for (const field of [this.tail, state.subarray(SpongeAt.words)])
      field.set(reader.bytes(field.length));
  }
}

/** The start of QSC's KMAC for a batch that puts each message's own key in front of it. */
export function spillingStart(rate: number): Packing {
  const start = wideSpongeState(rate, 24, CSHAKE_SUFFIX);
  start[SpongeAt.isKeyed] = 1;
  return { start, kernels: wideBatches };
}

export class KpaEngine extends WideEngine {
  readonly secret = true;
  readonly sliceSize = 2 ** 20;

  static start(rate: number, key: Uint8Array, customization: Uint8Array): KpaEngine {
    return new this(kpaState(rate)).takeKey(key, NO_BYTES, customization);
  }

  save(writer: StateWriter): void {
    writer.bytes(this.state.subarray(KpaAt.length));
  }

  load(reader: StateReader): void {
    const { buffer, byteOffset, length } = this.state;
    const messageLength = BigInt(reader.integer(Number.MAX_SAFE_INTEGER));
    new DataView(buffer, byteOffset).setBigUint64(KpaAt.length, messageLength, true);
    this.state.set(reader.bytes(length - KpaAt.words), KpaAt.words);
  }
}
