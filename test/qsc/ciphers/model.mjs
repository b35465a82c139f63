// CSX, RCS and QMAC straight from their definitions, slow and on @noble/hashes. The tests check this
// model against QSC's vectors, and then the addon against the model on other inputs.
import { keccakP } from '@noble/hashes/sha3.js';

const bytes = (...values) => Buffer.from(values);
const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const fit = (data, length) => Buffer.concat([data], length);
const padTo = (data, unit) => fit(data, Math.ceil(data.length / unit) * unit);
const range = (length) => Array.from({ length }, (_, i) => i);
const cut = (data, size) =>
  range(data.length / size).map((i) => data.subarray(i * size, (i + 1) * size));

export const xor = (a, b) => Buffer.from(a).map((byte, i) => byte ^ b[i]);
const toNumber = (data) => data.reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
export const toBytes = (number, length) =>
  Buffer.from(range(length).map((i) => Number((BigInt(number) >> BigInt(8 * i)) & 0xffn)));

function encodeNumber(number) {
  const digits = [];
  do digits.unshift(number % 256);
  while ((number = Math.floor(number / 256)) > 0);
  return digits;
}

const encodeString = (data) => {
  const digits = encodeNumber(8 * Buffer.byteLength(data));
  return join([digits.length], digits, data);
};

class Sponge {
  words = new Uint32Array(50);
  state = Buffer.from(this.words.buffer);

  constructor(rate, ...strings) {
    this.rate = rate;
    this.absorbStrings(...strings);
  }

  mix(block) {
    block.forEach((byte, i) => (this.state[i] ^= byte));
  }

  /** Returns what is left after the whole blocks. */
  absorb(data) {
    for (; data.length >= this.rate; data = data.subarray(this.rate)) {
      this.mix(data.subarray(0, this.rate));
      keccakP(this.words);
    }
    return data;
  }

  absorbStrings(...strings) {
    this.absorb(padTo(join([1, this.rate], ...strings.map(encodeString)), this.rate));
    return this;
  }

  close(data) {
    this.mix(join(this.absorb(data), [4]));
    this.state[this.rate - 1] ^= 0x80;
    return this;
  }

  squeeze(length) {
    const blocks = range(Math.ceil(length / this.rate)).map(() => {
      keccakP(this.words);
      return Buffer.from(this.state.subarray(0, this.rate));
    });
    return Buffer.concat(blocks, length);
  }

  /** Ends a message as QSC's KMAC does. */
  finish(data, length) {
    const digits = encodeNumber(8 * length);
    const ending = bytes(...digits, digits.length);
    const tail = this.absorb(data);
    if (tail.length + ending.length < this.rate)
      return this.close(join(tail, ending)).squeeze(length);
    const block = fit(tail, this.rate);
    this.absorb(block);
    join(ending, [4]).copy(block);
    block[this.rate - 1] |= 0x80;
    this.mix(block);
    return this.squeeze(length);
  }
}

const WORD = 2n ** 64n - 1n;

function carryless(a, b) {
  let product = 0n;
  for (; b > 0n; b >>= 1n, a <<= 1n) if (b & 1n) product ^= a;
  return product;
}

function halfProduct(u, w) {
  const [[u0, u1], [w0, w1]] = [u, w].map((half) => cut(half, 8).map(toNumber));
  return carryless(u0, w0) ^ (carryless(u0 ^ u1, w0 ^ w1) << 64n) ^ (carryless(u1, w1) << 128n);
}

export function qmacProduct(a, b) {
  const [[a0, a1], [b0, b1]] = [cut(a, 16), cut(b, 16)];
  const middle = halfProduct(a0, b1) ^ halfProduct(a1, b0);
  let sum = halfProduct(a0, b0) ^ (middle << 128n) ^ (halfProduct(a1, b1) << 256n);
  for (let top; (top = sum >> 256n) > 0n;) sum ^= (top << 256n) ^ (top << 19n) ^ top;
  return toBytes(sum, 32);
}

export function qmac(rate, key, nonce, info, feeds) {
  const [multiplier, mask] = cut(new Sponge(rate, nonce, info).close(key).squeeze(64), 32);
  const blocks = feeds.flatMap((feed) => cut(padTo(feed, 32), 32));
  const step = (sum, block) => qmacProduct(multiplier, xor(sum, block));
  return xor(blocks.reduce(step, Buffer.alloc(32)), mask);
}

const QUARTER_ROUNDS = [
  [0, 4, 8, 12, 38, 19, 10, 55],
  [1, 5, 9, 13, 33, 4, 51, 13],
  [2, 6, 10, 14, 16, 34, 56, 51],
  [3, 7, 11, 15, 4, 53, 42, 41],
  [0, 5, 10, 15, 34, 41, 59, 17],
  [1, 6, 11, 12, 23, 31, 37, 20],
  [2, 7, 8, 13, 31, 44, 47, 46],
  [3, 4, 9, 14, 12, 47, 44, 30],
];

/** The keystream block for a 128-byte input, in which the counter is put. */
function csxBlock(input, counter) {
  const start = cut(join(input.subarray(0, 96), toBytes(counter, 16), input.subarray(112)), 8);
  const x = start.map(toNumber);
  const mix = (sum, addend, rotated, bits) => {
    x[sum] = (x[sum] + x[addend]) & WORD;
    const shifted = (x[rotated] ^ x[sum]) << BigInt(bits);
    x[rotated] = (shifted & WORD) | (shifted >> 64n);
  };
  for (let round = 0; round < 20; round++) {
    for (const [a, b, c, d, p, q, s, t] of QUARTER_ROUNDS) {
      mix(a, b, d, p);
      mix(c, d, b, q);
      mix(a, b, d, s);
      mix(c, d, b, t);
    }
  }
  return join(...x.map((word, i) => toBytes(word + toNumber(start[i]), 8)));
}

const double = (byte) => (byte << 1) ^ (byte >> 7 ? 0x11b : 0);
const POWERS_OF_3 = [1];
while (POWERS_OF_3.length < 256) POWERS_OF_3.push(POWERS_OF_3.at(-1) ^ double(POWERS_OF_3.at(-1)));
const S_BOX = range(256).map((byte) => {
  const inverse = byte === 0 ? 0 : POWERS_OF_3[255 - POWERS_OF_3.indexOf(byte)];
  return range(5).reduce((sum, i) => sum ^ (((inverse * 0x101) >> (8 - i)) & 0xff), 0x63);
});

function rcsBlock(schedule, counter) {
  const [first, ...keys] = cut(schedule, 32);
  const round = (state, key, i) => {
    const moved = state.map((_, at) => S_BOX[state[(at + 4 * [0, 1, 3, 4][at % 4]) % 32]]);
    const mixed = moved.map((_, at) => {
      const [a, b, c, d] = range(4).map((row) => moved[at - (at % 4) + ((at + row) % 4)]);
      return double(a ^ b) ^ b ^ c ^ d;
    });
    return xor(i === keys.length - 1 ? moved : mixed, key);
  };
  return keys.reduce(round, xor(toBytes(counter, 32), first));
}

function crypt(block, blockLength, counter, data) {
  const count = Math.ceil(data.length / blockLength);
  return xor(data, join(...range(count).map((i) => block(counter + BigInt(i)))));
}

/** The first message of a state, in `kmac24` or `qmac`: ciphertext and tag. */
function sealWith({ rate, macKey, ciphertext, trailer }, { mode, nonce, associatedData }) {
  const associated = associatedData.length
    ? [associatedData, toBytes(associatedData.length, 4)]
    : [];
  const feeds = [...associated, nonce, ciphertext, trailer];
  const tag =
    mode === 'qmac'
      ? qmac(rate, macKey, nonce, '', feeds)
      : new Sponge(rate, 'KMAC', '').absorbStrings(macKey).finish(join(...feeds), macKey.length);
  return join(ciphertext, tag);
}

export function csxSeal(message) {
  const { key, nonce, info, plaintext } = message;
  const xof = new Sponge(72, info.length ? fit(info, 14) : 'CSX512-KMAC512', '').close(key);
  const constant = 'CSX512 KMAC authentication ver. 1c CEX++ library';
  const input = join(xof.squeeze(64), constant.slice(0, 32), nonce, constant.slice(32));
  const ciphertext = crypt((at) => csxBlock(input, at), 128, toNumber(nonce), plaintext);
  const trailer = toBytes(plaintext.length, 8);
  return sealWith({ rate: 72, macKey: xof.squeeze(64), ciphertext, trailer }, message);
}

export function rcsSeal(message) {
  const { key, nonce, info, plaintext, mode } = message;
  const [rate, rounds] = key.length === 32 ? [136, 22] : [72, 30];
  const name = join([1], Buffer.alloc(8), [key.length / 32], `RCSK${8 * key.length}`);
  const xof = new Sponge(rate, name, info).close(key);
  const schedule = xof.squeeze(32 * (rounds + 1));
  const ciphertext = crypt((at) => rcsBlock(schedule, at), 32, toNumber(nonce), plaintext);
  const macKey = xof.squeeze(mode === 'qmac' ? 32 : key.length);
  const trailer = mode === 'qmac' ? bytes() : toBytes(plaintext.length + 41, 8);
  return sealWith({ rate, macKey, ciphertext, trailer }, message);
}
