// The primitives, and the derivations that run once an epoch or once a device.
import { kmacPrefixing, kernels, spongeState, startKmac } from '../core/extend.js';
import { BLOCK, DEVICE_ID_SIZE, type ModeParameters, type Parameters } from './parameters.js';

/** The epoch, the mode's name and the device's identity. */
export const TOKEN_LABEL_SIZE = 4 + 7 + DEVICE_ID_SIZE;
/** Where the key lies in KMAC's key block, after the encodings of the rate and of its length. */
export const KEY_IN_BLOCK = 4;

export function shakeStart({ rate }: ModeParameters): Uint8Array {
  return spongeState(rate, 0x1f);
}

/** KMAC as it stands before a key block. */
export function macStart({ rate }: ModeParameters, customization: Uint8Array): Uint8Array {
  return kmacPrefixing(rate, customization, BLOCK).start;
}

export function xof(mode: ModeParameters, parts: readonly Uint8Array[], length: number): Buffer {
  const state = shakeStart(mode);
  const output = Buffer.alloc(length);
  for (const part of parts) kernels.absorb(state, part);
  kernels.squeeze(state, output);
  state.fill(0);
  return output;
}

export function mac(
  { rate }: ModeParameters,
  key: Uint8Array,
  message: Uint8Array,
  customization: Uint8Array,
): Buffer {
  const engine = startKmac(rate, key, customization, BLOCK);
  const tag = Buffer.alloc(BLOCK);
  engine.digest(message, tag);
  engine.wipe();
  return tag;
}

export function xorInto(target: Uint8Array, source: Uint8Array): void {
  for (let i = 0; i < source.length; i++) target[i] ^= source[i];
}

/** CTOK in the reference. */
export function tokenLabel(parameters: Parameters, deviceId: Uint8Array, counter: number): Buffer {
  const label = Buffer.alloc(TOKEN_LABEL_SIZE);
  label.writeUInt32BE(Math.floor(counter / parameters.cacheSize));
  label.write(`HKDS${parameters.mode}`, 4, 'latin1');
  label.set(deviceId, TOKEN_LABEL_SIZE - DEVICE_ID_SIZE);
  return label;
}

/** Follows the KSN in the customization of an encrypted token's tag. */
export function macName({ mode }: ModeParameters): Buffer {
  return Buffer.from(`uKwe${mode}`, 'latin1');
}
