// QSC's constructions, written plainly over @noble/hashes' round. vectors.test.mjs confirms them.
import { keccakP } from '@noble/hashes/sha3.js';

export const RATES = { 128: 168, 256: 136, 512: 72 };

/** FIPS 202's Algorithms 5 and 6, as the low and high half of each constant. */
const constants = [];
for (let register = 1; constants.length < 48;) {
  const halves = [0, 0];
  for (let bit = 0; bit < 64; bit = 2 * bit + 1) {
    halves[bit >> 5] |= (register & 1) << (bit % 32);
    register = ((register << 1) ^ (register & 0x80 ? 0x71 : 0)) & 0xff;
  }
  constants.push(halves);
}

/** Runs FIPS 202's last round again and again, and exchanges its constant for the one wanted. */
export function permute(state, rounds) {
  const words = new Uint32Array(state.buffer);
  for (let round = 0; round < rounds; round++) {
    keccakP(words, 1);
    for (const half of [0, 1]) words[half] ^= constants[23][half] ^ constants[round][half];
  }
  return state;
}

const join = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const fillUp = (data, size) => join(data, Buffer.alloc((size - (data.length % size)) % size));

function digitsOf(value) {
  const text = value.toString(16);
  return Buffer.from(text.length % 2 ? `0${text}` : text, 'hex');
}

const left = (value) => join([digitsOf(value).length], digitsOf(value));
const right = (value) => join(digitsOf(value), [digitsOf(value).length]);

class State {
  bytes = new Uint8Array(200);

  constructor(rate, rounds = 24) {
    Object.assign(this, { rate, rounds });
  }

  /** Fills the last block up with zeros. */
  absorb(data) {
    for (let at = 0; at < data.length; at += this.rate) {
      data.subarray(at, at + this.rate).forEach((byte, i) => (this.bytes[i] ^= byte));
      permute(this.bytes, this.rounds);
    }
    return this;
  }

  absorbStrings(...strings) {
    const encoded = strings.map((string) => join(left(8 * Buffer.byteLength(string)), string));
    return this.absorb(join(left(this.rate), ...encoded));
  }

  /** Absorbs input that has its suffix already, and gives the output. */
  end(suffixed, length) {
    const padded = fillUp(suffixed, this.rate);
    padded[padded.length - 1] |= 0x80;
    this.absorb(padded);
    return Buffer.from({ length }).map((_, i) => {
      if (i > 0 && i % this.rate === 0) permute(this.bytes, this.rounds);
      return this.bytes[i % this.rate];
    });
  }
}

export const sponge = (message, { rate, suffix, rounds, length }) =>
  new State(rate, rounds).end(join(message, [suffix]), length);

export function cshake(strength, message, options) {
  const { length, name = '', customization = '', hazardousEmptyPrefix } = options;
  const rate = RATES[strength];
  if (name.length + customization.length === 0 && !hazardousEmptyPrefix)
    return sponge(message, { rate, suffix: 0x1f, length });
  return new State(rate).absorbStrings(name, customization).end(join(message, [0x04]), length);
}

export function kmac(strength, message, options) {
  const {
    length,
    key,
    name = 'KMAC',
    customization = '',
    isXof,
    hazardousForgeablePadding,
  } = options;
  const rate = RATES[strength];
  const state = new State(rate).absorbStrings(name, customization).absorbStrings(key);
  const ending = join(right(isXof ? 0 : 8 * length), [0x04]);
  const tail = message.subarray(message.length - (message.length % rate));
  if (!hazardousForgeablePadding || tail.length + ending.length <= rate)
    return state.end(join(message, ending), length);
  return state.absorb(message).end(join(ending, tail.subarray(ending.length)), length);
}

export function kpa(strength, message, { length, key, customization = '' }) {
  const rate = RATES[strength];
  const stripes = fillUp(message, 8 * rate);
  const values = Array.from({ length: 8 }, (_, j) => {
    const leaf = new State(rate, 12);
    if (customization.length > 0) leaf.absorbStrings(customization);
    leaf.absorbStrings(key).absorb(Uint8Array.of(0x32, 0x31, 0xad, 0x41, 0x42, 0x4b, j + 1));
    for (let at = j * rate; at < stripes.length; at += 8 * rate)
      leaf.absorb(stripes.subarray(at, at + rate));
    return leaf.bytes.subarray(0, strength / 8);
  });
  const lengths = join(right(8 * length), right(8 * message.length), [0x41]);
  return new State(rate, 12).absorb(join(...values)).end(lengths, length);
}
