// The bytes of the addon's states: `sponge` in native/keccak/sponge.h, `cubehash` in
// native/cubehash/cubehash.h. This layout never leaves the process, and is free to change.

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

const SLAB_SIZE = 32 * STATE_SIZE;
let slab = new ArrayBuffer(0);
let used = SLAB_SIZE;

/** A zeroed state. An ArrayBuffer for each would cost more than hashing a short message. */
export function allocateState(): Uint8Array {
  if (used === SLAB_SIZE) {
    slab = new ArrayBuffer(SLAB_SIZE);
    used = 0;
  }
  used += STATE_SIZE;
  return new Uint8Array(slab, used - STATE_SIZE, STATE_SIZE);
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

/** Equal for states that can run side by side on the lanes; undefined for one that never can. */
export function laneShape(state: Uint8Array): number | undefined {
  const rate = state[Field.blockSize];
  const rounds = state[SpongeField.rounds];
  const suitsLanes = state[Field.kind] === Kind.sponge && rate % 8 === 0 && rounds % 2 === 0;
  return suitsLanes ? rate * 256 + rounds : undefined;
}
