// Runs many blocks in one call, by lending a hasher's bare 200 bytes to a sponge of the kernels.
import { Field, kernels, SpongeField, spongeState } from '../core/extend.js';
import { toRounds } from './checks.js';

/** The suffix is never used, since the hasher does its own padding. */
const sponge = /* @__PURE__ */ spongeState(1, 1);
const words = /* @__PURE__ */ sponge.subarray(Field.words);

/** Absorbs `bytes`, or fills them if `isSqueezing`. Returns the new position within the block. */
export function runBlocks(
  state: Uint8Array,
  rate: number,
  rounds: number,
  position: number,
  bytes: Uint8Array,
  isSqueezing: boolean,
): number {
  sponge[Field.blockSize] = rate;
  sponge[Field.position] = position;
  sponge[SpongeField.rounds] = toRounds(rounds);
  sponge[SpongeField.squeezing] = Number(isSqueezing);
  words.set(state);
  if (isSqueezing) kernels.squeeze(sponge, bytes);
  else kernels.absorb(sponge, bytes);
  state.set(words);
  words.fill(0);
  return sponge[Field.position];
}
