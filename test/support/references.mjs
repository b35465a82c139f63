// Independent implementations of every algorithm, as (message, options) => bytes.
import { createHash, createHmac } from 'node:crypto';
import * as noble from '@noble/hashes/sha3.js';
import * as addons from '@noble/hashes/sha3-addons.js';

const bytes = (value = '') => Buffer.from(value);

/** Follows the specification word by word. vectors/cubehash.json confirms it. */
export function cubeHash(
  message,
  bits,
  { rounds = 16, blockSize = 32, initRounds = 10 * rounds, finalRounds = 10 * rounds } = {},
  bitLength = 8 * message.length,
) {
  const words = new Int32Array(32);
  const state = new Uint8Array(words.buffer);
  const before = new Int32Array(32);
  const halfRound = (shift, p, q) => {
    for (let n = 0; n < 16; n++) {
      before[n] = (words[n] << shift) | (words[n] >>> (32 - shift));
      before[16 + n] = words[16 + n] + words[n];
    }
    for (let n = 0; n < 16; n++) {
      words[n] = before[n ^ p] ^ before[16 + n];
      words[16 + n] = before[16 + (n ^ q)];
    }
  };
  const run = (count) => {
    for (let i = 0; i < count; i++) {
      halfRound(7, 8, 2);
      halfRound(11, 4, 1);
    }
  };
  words.set([bits / 8, blockSize, rounds]);
  run(initRounds);
  const whole = Math.floor(bitLength / 8);
  const padded = new Uint8Array((Math.floor(whole / blockSize) + 1) * blockSize);
  padded.set(message.subarray(0, whole));
  padded[whole] = ((message[whole] ?? 0) & (0xff00 >> (bitLength % 8))) | (0x80 >> (bitLength % 8));
  padded.forEach((byte, i) => {
    state[i % blockSize] ^= byte;
    if ((i + 1) % blockSize === 0) run(rounds);
  });
  words[31] ^= 1;
  run(finalRounds);
  return state.slice(0, bits / 8);
}

/** The bits of bytes in FIPS 202's order. */
export const toBits = (data) =>
  [...data].flatMap((byte) => Array.from({ length: 8 }, (_, i) => (byte >> i) & 1));

/** FIPS 202's sponge on an array of bits, over noble's permutation. */
export function bitSponge(bits, { rate, suffix, rounds = 24 }, length) {
  const padded = [...bits, ...[...suffix.toString(2)].reverse().map(Number)];
  while ((padded.length + 1) % (8 * rate) !== 0) padded.push(0);
  padded.push(1);
  const state = new Uint8Array(200);
  const permute = () => noble.keccakP(new Uint32Array(state.buffer), rounds);
  padded.forEach((bit, i) => {
    state[(i >> 3) % rate] ^= bit << (i % 8);
    if ((i + 1) % (8 * rate) === 0) permute();
  });
  return Uint8Array.from({ length }, (_, i) => {
    if (i > 0 && i % rate === 0) permute();
    return state[i % rate];
  });
}

export const references = {
  'keccak-288': (message) => new noble.Keccak(128, 0x01, 36).update(message).digest(),
};

for (const bits of [224, 256, 384, 512]) {
  references[`sha3-${bits}`] = (message) => createHash(`sha3-${bits}`).update(message).digest();
  references[`keccak-${bits}`] = (message) => noble[`keccak_${bits}`](message);
  references[`hmac-sha3-${bits}`] = (message, { key }) =>
    createHmac(`sha3-${bits}`, key).update(message).digest();
  references[`cubehash-${bits}`] = (message, options) => cubeHash(message, bits, options);
}

for (const strength of [128, 256]) {
  const common = ({ length = strength / 4, customization } = {}) => ({
    dkLen: length,
    personalization: bytes(customization),
  });
  references[`shake${strength}`] = (message, { length = strength / 8 } = {}) =>
    length === 0
      ? bytes()
      : createHash(`shake${strength}`, { outputLength: length }).update(message).digest();
  references[`cshake${strength}`] = (message, options) =>
    addons[`cshake${strength}`](message, { ...common(options), NISTfn: bytes(options?.name) });
  references[`turboshake${strength}`] = (message, options) =>
    addons[`turboshake${strength}`](message, {
      dkLen: common(options).dkLen,
      D: options?.domain ?? 0x1f,
    });
  references[`kt${strength}`] = (message, options) =>
    addons[`kt${strength}`](message, common(options));
  for (const xof of ['', 'xof']) {
    references[`kmac${xof}${strength}`] = (message, options) =>
      addons[`kmac${strength}${xof}`](bytes(options.key), message, common(options));
    references[`tuplehash${xof}${strength}`] = (message, options) =>
      addons[`tuplehash${strength}${xof}`](
        Array.isArray(message) ? message : [message],
        common(options),
      );
    references[`parallelhash${xof}${strength}`] = (message, options) =>
      addons[`parallelhash${strength}${xof}`](message, {
        ...common(options),
        blockLen: options?.blockSize ?? 8192,
      });
  }
}
