// One epoch's token: the server encrypts it for a device, which turns it into that epoch's keys.
import { kernels, Sha3Error } from '../core/extend.js';
import { mac, macName, tokenLabel, xof, xorInto } from './derive.js';
import { counterOf, deriveDeviceKey, type MasterKey } from './identity.js';
import { BLOCK, DEVICE_ID_SIZE, type Parameters } from './parameters.js';

/** Under `stk` this is the token, and under the device key it is the pad that hides it. */
function ofEpoch(parameters: Parameters, key: Uint8Array, ksn: Uint8Array): Buffer {
  const label = tokenLabel(parameters, ksn.subarray(0, DEVICE_ID_SIZE), counterOf(ksn));
  return xof(parameters, [label, key], parameters.keySize);
}

function tagOf(
  parameters: Parameters,
  deviceKey: Uint8Array,
  ksn: Uint8Array,
  body: Uint8Array,
): Buffer {
  return mac(parameters, deviceKey, body, Buffer.concat([ksn, macName(parameters)]));
}

export function sealToken(
  parameters: Parameters,
  { bdk, stk }: MasterKey<Uint8Array>,
  ksn: Uint8Array,
): Buffer {
  const deviceKey = deriveDeviceKey(parameters.mode, bdk, ksn.subarray(0, DEVICE_ID_SIZE));
  const body = ofEpoch(parameters, stk, ksn);
  const pad = ofEpoch(parameters, deviceKey, ksn);
  xorInto(body, pad);
  const result = Buffer.alloc(body.length + BLOCK);
  result.set(body);
  result.set(tagOf(parameters, deviceKey, ksn, body), body.length);
  for (const secret of [deviceKey, pad]) secret.fill(0);
  return result;
}

/** All of the epoch's keys, once the token has verified. */
export function keysFromToken(
  parameters: Parameters,
  deviceKey: Uint8Array,
  ksn: Uint8Array,
  encryptedToken: Uint8Array,
): Buffer {
  const { keySize, cacheSize } = parameters;
  const body = encryptedToken.subarray(0, keySize);
  if (!kernels.equal(tagOf(parameters, deviceKey, ksn, body), encryptedToken.subarray(keySize))) {
    throw new Sha3Error(
      'ERR_SHA3_HKDS_BAD_TOKEN',
      `The token does not verify: it was altered, or is not for this device, mode and counter (${counterOf(ksn)}).`,
    );
  }
  const token = ofEpoch(parameters, deviceKey, ksn);
  xorInto(token, body);
  const keys = xof(parameters, [token, deviceKey], cacheSize * BLOCK);
  token.fill(0);
  return keys;
}
