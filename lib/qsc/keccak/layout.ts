// The bytes of `wide_sponge` in native/qsc/wide/sponge.h and `kpa` in native/qsc/wide/kpa.h. This
// layout never leaves the process, and is free to change.

export const SpongeAt = {
  rate: 1,
  rounds: 2,
  position: 4,
  squeezing: 5,
  isKeyed: 6,
  tail: 8,
  words: 208,
} as const;
export const KpaAt = { length: 8, words: 16 } as const;

const Kind = { sponge: 3, kpa: 4 } as const;
const Size = { sponge: 408, kpa: 1616 } as const;

let free = new Uint8Array(0);

/** Zeroed bytes, cut from an arena: an ArrayBuffer for each state would cost more than keying it. */
export function zeroed(size: number): Uint8Array {
  if (free.length < size) free = new Uint8Array(8 * Size.kpa);
  const state = free.subarray(0, size);
  free = free.subarray(size);
  return state;
}

export function wideSpongeState(rate: number, rounds: number, suffix: number): Uint8Array {
  const state = zeroed(Size.sponge);
  state.set([Kind.sponge, rate, rounds, suffix]);
  return state;
}

export function kpaState(rate: number): Uint8Array {
  const state = zeroed(Size.kpa);
  state.set([Kind.kpa, rate]);
  return state;
}
