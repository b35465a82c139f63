import { native } from '../addon.js';
import { allocateState, CubeField, Field, Kind } from './layout.js';
import { StateEngine } from './state-engine.js';

export function startCubeHash(
  digestLength: number,
  settings: Readonly<Partial<Record<string, number>>>,
): StateEngine {
  const {
    rounds = 16,
    blockSize = 32,
    initRounds = 10 * rounds,
    finalRounds = 10 * rounds,
  } = settings;
  const state = allocateState();
  state[Field.kind] = Kind.cubeHash;
  state[Field.blockSize] = blockSize;
  state[CubeField.digestLength] = digestLength;
  const fields = new DataView(state.buffer, state.byteOffset);
  fields.setUint16(CubeField.rounds, rounds, true);
  fields.setUint16(CubeField.initRounds, initRounds, true);
  fields.setUint16(CubeField.finalRounds, finalRounds, true);
  native.startCubeHash(state);
  return new StateEngine(state);
}
