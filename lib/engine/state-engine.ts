import { type Message, native } from '../addon.js';
import type { StateReader, StateWriter } from '../state/bytes.js';
import type { Engine, Packing, Squeezer } from './engine.js';
import { copyState, CubeField, Field, Kind, SpongeField } from './layout.js';
import { offHeap, throughScratch, wipeOffHeap } from './scratch.js';
import { fitsStage, stagedDigest, stagedHex } from './staged.js';

/** An engine that is one addon state: a sponge or a CubeHash. */
export class StateEngine implements Engine, Squeezer {
  declare readonly stream: Uint8Array;
  declare readonly secret: boolean;
  isFrozen = false;

  constructor(state: Uint8Array, secret = false) {
    this.stream = state;
    this.secret = secret;
  }

  private get isSponge(): boolean {
    return this.stream[Field.kind] === Kind.sponge;
  }

  private get words(): Uint8Array {
    return this.stream.subarray(Field.words, Field.words + (this.isSponge ? 200 : 128));
  }

  private cubeRounds(field: number): number {
    return this.stream[field] + 256 * this.stream[field + 1];
  }

  get sliceSize(): number {
    const state = this.stream;
    // A round takes about 10 ns, or half that in CubeHash, and a block has some overhead.
    const blocks = this.isSponge
      ? 196_608 / (state[SpongeField.rounds] + 1)
      : 393_216 / (this.cubeRounds(CubeField.rounds) + 2);
    return Math.min(Math.floor(blocks / 8) * 8 * state[Field.blockSize], 2 ** 20);
  }

  absorb(message: Message): void {
    native.absorb(this.stream, offHeap(message));
    if (this.secret) wipeOffHeap();
  }

  endWithBits(byte: number, count: number): void {
    this.stream[Field.lastBits] = count;
    this.stream[Field.lastByte] = byte & (this.isSponge ? (1 << count) - 1 : 0xff00 >> count);
  }

  digest(ending: Message, output: Uint8Array): void {
    native.hash(this.stream, offHeap(ending), output);
    if (this.secret) wipeOffHeap();
  }

  shortHex(ending: Message, length: number): string {
    if (!fitsStage(ending)) return native.hashToHex(this.stream, ending, length);
    return stagedHex(this, ending, length);
  }

  shortDigest(ending: Message, length: number): Buffer {
    return fitsStage(ending)
      ? stagedDigest(this, ending, length)
      : throughScratch(this, ending, length);
  }

  freeze(): void {
    this.isFrozen = true;
  }

  squeezer(): Squeezer | undefined {
    if (!this.isSponge) return undefined;
    const squeezer = this.clone();
    squeezer.squeeze(new Uint8Array(0)); // pads the message
    return squeezer;
  }

  squeeze(output: Uint8Array): void {
    native.squeeze(this.stream, output);
  }

  squeezeAsync(output: Uint8Array): Promise<void> {
    return native.squeezeAsync(this.stream, output);
  }

  packing(): Packing {
    const start = this.stream;
    if (this.isSponge) return { start };
    const blocks = this.cubeRounds(CubeField.finalRounds) / (this.cubeRounds(CubeField.rounds) + 2);
    return { start, endingCost: (1 + blocks) * start[Field.blockSize] };
  }

  clone(): StateEngine {
    return new StateEngine(copyState(this.stream), this.secret);
  }

  restore(from: this): void {
    this.stream.set(from.stream);
  }

  wipe(): void {
    this.stream.fill(0);
  }

  save(writer: StateWriter): void {
    writer.byte(this.stream[Field.position]);
    writer.byte(this.stream[Field.lastBits]);
    writer.byte(this.stream[Field.lastByte]);
    writer.bytes(this.words);
  }

  load(reader: StateReader): void {
    const state = this.stream;
    const isSqueezing = this.isSponge && state[SpongeField.squeezing] === 1;
    state[Field.position] = reader.byte(state[Field.blockSize] - (isSqueezing ? 0 : 1));
    state[Field.lastBits] = reader.lastBits();
    state[Field.lastByte] = reader.byte(state[Field.lastBits] === 0 ? 0 : 255);
    this.words.set(reader.bytes(this.words.length));
  }
}
