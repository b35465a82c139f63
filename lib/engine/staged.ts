// The shortest path to the addon: a state, a short message and the result share one buffer, laid out
// as `Stage` in native/node/staged.cc.
import { type Message, native } from '../addon.js';
import { STATE_SIZE } from './layout.js';
import { LONGEST_SHORT, scratchArea, takeResult } from './scratch.js';
import type { StateEngine } from './state-engine.js';

const LONGEST_MESSAGE = 255;

const stage = new ArrayBuffer(LONGEST_SHORT + 8 + STATE_SIZE + LONGEST_MESSAGE + 1);
const outputView = scratchArea(stage);
const header = new Uint8Array(stage, LONGEST_SHORT, 8);
const stateView = new Uint8Array(stage, LONGEST_SHORT + 8, STATE_SIZE);
const messageView = new Uint8Array(stage, LONGEST_SHORT + 8 + STATE_SIZE);

/** The frozen engine whose state is still on the stage from the last call. */
let onStage: StateEngine | undefined;

export function fitsStage(message: Message): boolean {
  return message.length <= (typeof message === 'string' ? 0 : LONGEST_MESSAGE);
}

function setStage(engine: StateEngine, message: Message, length: number): void {
  if (engine !== onStage) {
    stateView.set(engine.stream);
    onStage = engine.isFrozen ? engine : undefined;
  }
  if (message.length > 0) messageView.set(message as Uint8Array);
  header[0] = message.length;
  header[1] = length;
  header[2] = engine.secret ? 1 : 0; // has the addon wipe the state and the message
}

export function stagedHex(engine: StateEngine, message: Message, length: number): string {
  setStage(engine, message, length);
  return native.hashStagedToHex(stage);
}

export function stagedDigest(engine: StateEngine, message: Message, length: number): Buffer {
  setStage(engine, message, length);
  native.hashStaged(stage);
  return takeResult(outputView(length), engine.secret);
}
