// Keys, device identities and key serial numbers.
import { randomFillSync } from 'node:crypto';
import { checkOptionNames, toInteger, wrongType } from '../core/extend.js';
import { xof } from './derive.js';
import {
  type Bytes,
  copyOf,
  DEVICE_ID_SIZE,
  KSN_SIZE,
  type Mode,
  type Secret,
  toMode,
  toObject,
  toSized,
  toSizedKey,
} from './parameters.js';

/** A server's two secrets, each of 16, 32 or 64 bytes as the mode is 128, 256 or 512. */
export interface MasterKey<Key = Bytes> {
  /** The base derivation key, which is also needed to provision devices. */
  bdk: Key;
  /** The secret token key, which never leaves the server. */
  stk: Key;
}

/** The conventional parts of a device's identity. HKDS itself takes any 12 bytes. */
export interface DeviceIdParts {
  /** The 4-byte label (KID) by which a server picks the master key. */
  masterKeyId: Bytes;
  mode: Mode;
  /** From 0 to 65535. */
  manufacturer: number;
  /** From 0 to 2^32 − 1. */
  device: number;
  /** Whether the device authenticates its messages. The default is true. */
  authenticated?: boolean | undefined;
}

/** Draws a master key from the system's random source. */
export function generateMasterKey(mode: Mode): MasterKey<Buffer> {
  const { keySize } = toMode(mode);
  return { bdk: randomFillSync(Buffer.alloc(keySize)), stk: randomFillSync(Buffer.alloc(keySize)) };
}

/** The key (EDK) to install on a device. No two devices may share an identity. */
export function deriveDeviceKey(mode: Mode, bdk: Secret, deviceId: Bytes): Buffer {
  const parameters = toMode(mode);
  const { keySize } = parameters;
  const id = toSized(deviceId, 'deviceId', DEVICE_ID_SIZE);
  return xof(parameters, [id, toSizedKey(bdk, 'bdk', keySize)], keySize);
}

/** Lays out a 12-byte identity (DID) by the convention, with its numbers big-endian. */
export function createDeviceId(parts: DeviceIdParts): Buffer {
  const given = toObject(parts, 'parts');
  const names = ['masterKeyId', 'mode', 'manufacturer', 'device', 'authenticated'];
  checkOptionNames(given, 'createDeviceId', names);
  const { masterKeyId, mode, manufacturer, device, authenticated = true } = given;
  if (typeof authenticated !== 'boolean')
    throw wrongType('authenticated', 'a boolean', authenticated);
  const id = Buffer.alloc(DEVICE_ID_SIZE);
  id.set(toSized(masterKeyId, 'masterKeyId', 4));
  id[4] = authenticated ? 0x11 : 0x10;
  id[5] = toMode(mode).modeByte;
  id.writeUInt16BE(toInteger(manufacturer, 'manufacturer', 0, 0xffff), 6);
  id.writeUInt32BE(toInteger(device, 'device', 0, 0xffffffff), 8);
  return id;
}

/** Splits a key serial number. It travels in the clear: trust it once its message has verified. */
export function parseKsn(ksn: Bytes): { deviceId: Buffer; counter: number } {
  const bytes = toSized(ksn, 'ksn', KSN_SIZE);
  return { deviceId: copyOf(bytes.subarray(0, DEVICE_ID_SIZE)), counter: counterOf(bytes) };
}

export function counterOf(ksn: Uint8Array): number {
  return ((ksn[12] << 24) | (ksn[13] << 16) | (ksn[14] << 8) | ksn[15]) >>> 0;
}

const deviceText = Buffer.alloc(KSN_SIZE);

/** The device's identity in hex. */
export function deviceOf(ksn: Uint8Array): string {
  deviceText.set(ksn);
  return deviceText.toString('hex', 0, DEVICE_ID_SIZE);
}
