// The engine that is one state of the kernels: a sponge or a CubeHash.
import { kernels } from '#platform';
import type { Engine, Packing, Squeezer } from './engine.js';
import { Frame, type Message } from './kernels.js';
import type { StateReader, StateWriter } from './state/fields.js';

// The bytes of `sponge` in native/keccak/sponge.h and of `cubehash` in native/cubehash/cubehash.h.
// This layout never leaves the process, and is free to change.
export const STATE_SIZE = 224;

/** Offsets of the fields that both kinds have. */
export const Field = {
  kind: 0,
  blockSize: 1,
  position: 2,
  lastBits: 3,
  lastByte: 4,
  words: 24,
} as const;

export const SpongeField = {
  rounds: 5,
  suffix: 6,
  squeezing: 7,
  trailerLength: 8,
  trailer: 9,
} as const;

/** The round counts have 16 bits. */
export const CubeField = { digestLength: 5, rounds: 6, initRounds: 8, finalRounds: 10 } as const;

export const Kind = { sponge: 1, cubeHash: 2 } as const;

const ARENA_SIZE = 32 * STATE_SIZE;
let arena = new ArrayBuffer(0);
let used = ARENA_SIZE;

/** A zeroed state. An ArrayBuffer for each would cost more than hashing a short message. */
export function allocateState(): Uint8Array {
  if (used === ARENA_SIZE) {
    arena = new ArrayBuffer(ARENA_SIZE);
    used = 0;
  }
  used += STATE_SIZE;
  return new Uint8Array(arena, used - STATE_SIZE, STATE_SIZE);
}

export function copyState(state: Uint8Array): Uint8Array {
  const copy = allocateState();
  copy.set(state);
  return copy;
}

/** `trailer` is at most 15 bytes that follow every message. */
export function spongeState(
  rate: number,
  suffix: number,
  rounds = 24,
  trailer: readonly number[] = [],
): Uint8Array {
  const state = allocateState();
  state[Field.kind] = Kind.sponge;
  state[Field.blockSize] = rate;
  state[SpongeField.rounds] = rounds;
  state[SpongeField.suffix] = suffix;
  state[SpongeField.trailerLength] = trailer.length;
  for (let i = 0; i < trailer.length; i++) state[SpongeField.trailer + i] = trailer[i];
  return state;
}

export const LONGEST_SHORT = 64;
const LONGEST_IN_FRAME = 255;

/**
 * Views of every short length on one private area. V8 keeps typed arrays of up to 64 bytes inside its
 * heap, and moving one out for the addon costs as much as a permutation, so they are copied instead.
 */
export function scratchArea(
  area: ArrayBufferLike = new ArrayBuffer(LONGEST_SHORT),
  offset = 0,
): (length: number) => Uint8Array {
  const views = new Array<Uint8Array | undefined>(2 * LONGEST_SHORT + 1).fill(undefined);
  return (length) => (views[length] ??= new Uint8Array(area, offset, length));
}

const inputView = scratchArea();

/** The message in a form that is cheap to pass to the addon, valid until the next call. */
export function offHeap(message: Message): Message {
  if (typeof message === 'string' || message.length > LONGEST_SHORT || message.length === 0)
    return message;
  const view = inputView(message.length);
  view.set(message);
  return view;
}

export function wipeOffHeap(): void {
  inputView(LONGEST_SHORT).fill(0);
}

const { frame } = kernels;
const frameMemory = frame.buffer;
const frameOutput = scratchArea(frameMemory, frame.byteOffset + Frame.output);
const frameState = frame.subarray(Frame.state, Frame.message);
const frameMessage = frame.subarray(Frame.message);
/** The frozen engine whose state is still in the frame from the last call. */
let inFrame: StateEngine | undefined;

export class StateEngine implements Engine, Squeezer {
  declare readonly state: Uint8Array;
  declare readonly secret: boolean;
  private isFrozen = false;

  constructor(state: Uint8Array, secret = false) {
    this.state = state;
    this.secret = secret;
  }

  get laneState(): Uint8Array | undefined {
    return this.state;
  }

  private get isSponge(): boolean {
    return this.state[Field.kind] === Kind.sponge;
  }

  private get words(): Uint8Array {
    return this.state.subarray(Field.words, Field.words + (this.isSponge ? 200 : 128));
  }

  private cubeRounds(field: number): number {
    return this.state[field] + 256 * this.state[field + 1];
  }

  get sliceSize(): number {
    const state = this.state;
    // A round takes about 10 ns, or half that in CubeHash, and a block has some overhead.
    const blocks = this.isSponge
      ? 196_608 / (state[SpongeField.rounds] + 1)
      : 393_216 / (this.cubeRounds(CubeField.rounds) + 2);
    return Math.min(Math.floor(blocks / 8) * 8 * state[Field.blockSize], 2 ** 20);
  }

  absorb(message: Message): void {
    kernels.absorb(this.state, offHeap(message));
    if (this.secret) wipeOffHeap();
  }

  endWithBits(byte: number, count: number): void {
    this.state[Field.lastBits] = count;
    this.state[Field.lastByte] = byte & (this.isSponge ? (1 << count) - 1 : 0xff00 >> count);
  }

  digest(ending: Message, output: Uint8Array): void {
    kernels.hash(this.state, offHeap(ending), output);
    if (this.secret) wipeOffHeap();
  }

  shortDigest(ending: Message, length: number, asHex: boolean): Uint8Array | string {
    if (this !== inFrame) {
      frameState.set(this.state);
      inFrame = this.isFrozen ? this : undefined;
    }
    frame[Frame.outputLength] = length;
    frame[Frame.isSecret] = this.secret ? 1 : 0;
    frame[Frame.wantsHex] = asHex ? 1 : 0;
    let hex;
    if (ending.length > (typeof ending === 'string' ? 0 : LONGEST_IN_FRAME)) {
      hex = kernels.hashFrame(frameMemory, ending);
    } else {
      if (ending.length > 0) frameMessage.set(ending as Uint8Array);
      frame[Frame.messageLength] = ending.length;
      hex = kernels.hashFrame(frameMemory);
    }
    if (hex === undefined) return frameOutput(length);
    if (this.secret) frameOutput(2 * length).fill(0);
    return hex;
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
    kernels.squeeze(this.state, output);
  }

  squeezeAsync(output: Uint8Array): Promise<void> {
    return kernels.squeezeAsync(this.state, output);
  }

  packing(): Packing {
    const start = this.state;
    if (this.isSponge) return { start };
    const blocks = this.cubeRounds(CubeField.finalRounds) / (this.cubeRounds(CubeField.rounds) + 2);
    return { start, endingCost: (1 + blocks) * start[Field.blockSize] };
  }

  clone(): StateEngine {
    return new StateEngine(copyState(this.state), this.secret);
  }

  restore(from: this): void {
    this.state.set(from.state);
  }

  wipe(): void {
    this.state.fill(0);
  }

  save(writer: StateWriter): void {
    writer.byte(this.state[Field.position]);
    writer.byte(this.state[Field.lastBits]);
    writer.byte(this.state[Field.lastByte]);
    writer.bytes(this.words);
  }

  load(reader: StateReader): void {
    const state = this.state;
    const isSqueezing = this.isSponge && state[SpongeField.squeezing] === 1;
    state[Field.position] = reader.byte(state[Field.blockSize] - (isSqueezing ? 0 : 1));
    state[Field.lastBits] = reader.lastBits();
    state[Field.lastByte] = reader.byte(state[Field.lastBits] === 0 ? 0 : 255);
    this.words.set(reader.bytes(this.words.length));
  }
}
