// Makes the table's rows, a function for each construction.
import { cshakePrefixing, kmacPrefixing, startCshake, startKmac } from '../engine/cshake.js';
import { rightEncode } from '../engine/encodings.js';
import { spongeState } from '../engine/layout.js';
import { StateEngine } from '../engine/state-engine.js';
import { lazy } from '../lazy.js';
import type { Algorithm } from './algorithm.js';

const TUPLE_HASH_NAME = Buffer.from('TupleHash');

/** The rate of a sponge whose capacity is twice `bits`. */
const rateFor = (bits: number): number => 200 - bits / 4;

type Shape = Pick<Algorithm, 'name' | 'family' | 'defaultLength' | 'blockLength'>;

function fixedShape(name: string, family: string, bits: number): Shape {
  return { name, family, defaultLength: bits / 8, blockLength: rateFor(bits) };
}

function xofShape(stem: string, family: string, strength: number, isXof = false): Shape {
  const name = `${stem}${isXof ? 'xof' : ''}${strength}`;
  return { name, family, defaultLength: strength / 4, blockLength: rateFor(strength) };
}

export function plainSponge(stem: string, bits: number, suffix: number): Algorithm {
  return {
    ...fixedShape(`${stem}${bits}`, 'Digest', bits),
    options: stem === 'shake' ? ['length'] : [],
    start: () => new StateEngine(spongeState(rateFor(bits), suffix)),
  };
}

export function cshake(strength: number): Algorithm {
  const rate = rateFor(strength);
  return {
    ...xofShape('cshake', 'CSHAKE', strength),
    options: ['length', 'name', 'customization'],
    start: ({ name, customization }) => startCshake(rate, name, customization),
    prefixing: ({ name }) => cshakePrefixing(rate, name),
  };
}

export function kmac(strength: number, isXof: boolean): Algorithm {
  const rate = rateFor(strength);
  return {
    ...xofShape('kmac', 'KMAC', strength, isXof),
    bindsLength: !isXof,
    options: ['key', 'length', 'customization'],
    leastLength: isXof ? 0 : 4, // SP 800-185, section 8.4.2
    start: ({ key, customization, length }) =>
      startKmac(rate, key, customization, isXof ? 0 : length),
    prefixing: ({ customization, length }, eachCustomization) =>
      kmacPrefixing(rate, eachCustomization ? undefined : customization, isXof ? 0 : length),
  };
}

export function hmac(bits: number): Algorithm {
  return {
    ...fixedShape(`hmac-sha3-${bits}`, 'HMAC', bits),
    options: ['key'],
    start: ({ key }) => lazy.hmac().HmacEngine.start(rateFor(bits), key),
  };
}

export function tupleHash(strength: number, isXof: boolean): Algorithm {
  return {
    ...xofShape('tuplehash', 'TupleHash', strength, isXof),
    bindsLength: !isXof,
    options: ['length', 'customization'],
    takesTuple: true,
    start: ({ customization, length }) =>
      startCshake(
        rateFor(strength),
        TUPLE_HASH_NAME,
        customization,
        rightEncode(isXof ? 0 : 8 * length),
      ),
  };
}

export function parallelHash(strength: number, isXof: boolean): Algorithm {
  return {
    ...xofShape('parallelhash', 'ParallelHash', strength, isXof),
    bindsLength: !isXof,
    options: ['length', 'blockSize', 'customization'],
    ranges: { blockSize: [1, 2 ** 31 - 1] },
    start: ({ customization, length, settings: { blockSize = 8192 } }) =>
      lazy
        .parallelHash()
        .ParallelHashEngine.start(rateFor(strength), blockSize, customization, isXof ? 0 : length),
  };
}

export function turboShake(strength: number): Algorithm {
  return {
    ...xofShape('turboshake', 'TurboSHAKE', strength),
    options: ['length', 'domain'],
    ranges: { domain: [0x01, 0x7f] },
    start: ({ settings: { domain = 0x1f } }) =>
      new StateEngine(spongeState(rateFor(strength), domain, 12)),
  };
}

export function kangarooTwelve(strength: number): Algorithm {
  return {
    ...xofShape('kt', 'KangarooTwelve', strength),
    options: ['length', 'customization'],
    start: ({ customization }) =>
      lazy.kangarooTwelve().KangarooTwelveEngine.start(rateFor(strength), customization),
  };
}

export function cubeHash(bits: number): Algorithm {
  return {
    name: `cubehash-${bits}`,
    family: 'CubeHash',
    defaultLength: bits / 8,
    blockLength: 32,
    options: ['rounds', 'blockSize', 'initRounds', 'finalRounds'],
    ranges: {
      rounds: [1, 1024],
      blockSize: [1, 128],
      initRounds: [1, 10_240],
      finalRounds: [1, 10_240],
    },
    start: ({ settings }) => lazy.cubeHash().startCubeHash(bits / 8, settings),
  };
}

/** The raw sponge has a class but no name in the table: it has no defaults to stand for. */
export const rawSponge: Algorithm = {
  name: 'sponge',
  family: 'Sponge',
  defaultLength: 0,
  blockLength: 136,
  options: ['rate', 'suffix', 'rounds'],
  ranges: { rate: [1, 199], suffix: [0x01, 0xff], rounds: [1, 24] },
  start: ({ settings: { rate = 0, suffix = 0, rounds } }) =>
    new StateEngine(spongeState(rate, suffix, rounds)),
};
