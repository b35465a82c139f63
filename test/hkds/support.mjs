import { Keccak } from '@noble/hashes/sha3.js';
import { Client, Server, UnsafeMemoryCounterStore } from 'sha3-native/hkds';
import { noise } from '../support/bytes.mjs';

const RATES = { 128: 168, 256: 136, 512: 72 };
const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const word = (value) => Buffer.from(value.toString(16).padStart(8, '0'), 'hex');

export const xor = (a, b) => Buffer.from(a.map((byte, i) => byte ^ b[i]));
export const withCode = (code) => ({ code: `ERR_SHA3_HKDS_${code}` });

function lengthPrefixed(text) {
  const digits = [...word(8 * text.length)];
  while (digits.length > 1 && digits[0] === 0) digits.shift();
  return join([digits.length], digits, text);
}

/** One system under test, beside a model of it that is built on @noble/hashes alone. */
export class System {
  constructor(mode = 256, multiplier = 4) {
    this.settings = { mode, multiplier };
    this.rate = RATES[mode];
    this.keySize = mode / 8;
    this.cacheSize = (multiplier * this.rate) / 16;
    this.masterKey = { bdk: noise(this.keySize, 'bdk'), stk: noise(this.keySize, 'stk') };
    this.deviceId = noise(12);
  }

  server(options) {
    return new Server({ ...this.settings, masterKey: this.masterKey, ...options });
  }

  plainServer() {
    return this.server({ unsafeUnauthenticatedDevices: true });
  }

  /** A client that fetches its own tokens, unless `fetchToken: undefined` is passed. */
  client(counter, options) {
    const server = this.server();
    return Client.open({
      ...this.settings,
      deviceId: this.deviceId,
      deviceKey: this.deviceKey(this.deviceId),
      store: new UnsafeMemoryCounterStore(counter),
      fetchToken: (ksn) => server.encryptToken(ksn),
      ...options,
    });
  }

  async manualClient(counter, options) {
    const client = await this.client(counter, { fetchToken: undefined, ...options });
    await client.loadToken(this.token(counter));
    return client;
  }

  #sponge(suffix, length, ...parts) {
    return Buffer.from(new Keccak(this.rate, suffix, length, true).update(join(...parts)).digest());
  }

  #mac(key, message, customization) {
    const padded = (...texts) => {
      const block = join([1, this.rate], ...texts.map(lengthPrefixed));
      return Buffer.concat([block], Math.ceil(block.length / this.rate) * this.rate);
    };
    return this.#sponge(4, 16, padded('KMAC', customization), padded(key), message, [128, 1]);
  }

  #ofEpoch(counter, deviceId, key) {
    const epoch = word(Math.floor(counter / this.cacheSize));
    return this.#sponge(0x1f, this.keySize, epoch, `HKDS${this.settings.mode}`, deviceId, key);
  }

  ksn(counter, deviceId = this.deviceId) {
    return join(deviceId, word(counter));
  }

  deviceKey(deviceId) {
    return this.#sponge(0x1f, this.keySize, deviceId, this.masterKey.bdk);
  }

  token(counter, deviceId = this.deviceId) {
    const key = this.deviceKey(deviceId);
    const body = xor(
      this.#ofEpoch(counter, deviceId, this.masterKey.stk),
      this.#ofEpoch(counter, deviceId, key),
    );
    const customization = join(this.ksn(counter, deviceId), `uKwe${this.settings.mode}`);
    return join(body, this.#mac(key, body, customization));
  }

  /** Has a tag unless `data` is undefined. At the last slot, its MAC key is one past the cache. */
  message(counter, plaintext, data, deviceId = this.deviceId) {
    const token = this.#ofEpoch(counter, deviceId, this.masterKey.stk);
    const length = 16 * ((counter % this.cacheSize) + 2);
    const keys = this.#sponge(0x1f, length, token, this.deviceKey(deviceId)).subarray(-32);
    const body = xor(plaintext, keys);
    const ciphertext =
      data === undefined ? body : join(body, this.#mac(keys.subarray(16), body, data));
    return { ksn: this.ksn(counter, deviceId), ciphertext };
  }
}
