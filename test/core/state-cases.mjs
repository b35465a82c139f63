// The objects whose saved states are in vectors/states. Each has absorbed `noise(size)`.
import * as api from 'sha3-native';
import { bitSponge, cubeHash, references, toBits } from '../support/references.mjs';

const key = 'fixture key';
const customization = 'fixture';
const named = (name, options) => (message, length) =>
  references[name](message, { ...options, length });
const cube = { rounds: 2, blockSize: 7, initRounds: 5, finalRounds: 300 };
const sponge = { rate: 100, suffix: 0x0b, rounds: 13 };

export const stateCases = {
  'Digest, mid-block': {
    create: () => new api.Digest('sha3_384'),
    reference: named('sha3-384'),
    size: 150,
  },
  'Digest, after updateBits': {
    create: () => new api.Digest('keccak_256'),
    reference: (message) => bitSponge(toBits(message).slice(0, -3), { rate: 136, suffix: 1 }, 32),
    size: 140,
    bitsShort: 3,
  },
  'Digest, mid-squeeze': {
    create: () => new api.Digest('shake_128'),
    reference: named('shake128'),
    size: 10,
    squeezed: 170,
  },
  CSHAKE: {
    create: () => new api.CSHAKE('cshake_256', 20, { name: 'N', customization }),
    reference: named('cshake256', { name: 'N', customization }),
    size: 150,
  },
  'CSHAKE without strings': {
    create: () => new api.CSHAKE('cshake_128', 0),
    reference: named('shake128'),
    size: 150,
    squeezed: 168,
  },
  KMAC: {
    create: () => new api.KMAC('kmac_256', 24, key, customization),
    reference: named('kmac256', { key, customization }),
    size: 135,
  },
  'KMAC, mid-squeeze': {
    create: () => new api.KMAC('kmac_128', 0, key),
    reference: named('kmacxof128', { key }),
    size: 5,
    squeezed: 3,
  },
  HMAC: {
    create: () => new api.HMAC('hmac-sha3-512', key),
    reference: named('hmac-sha3-512', { key }),
    size: 100,
  },
  TupleHash: {
    create: () => new api.TupleHash('tuplehash128', 32, { customization }),
    reference: named('tuplehash128', { customization }),
    size: 30,
    isTuple: true,
  },
  ParallelHash: {
    create: () => new api.ParallelHash('parallelhash256', 40, { blockSize: 1000, customization }),
    reference: named('parallelhash256', { blockSize: 1000, customization }),
    size: 11_500,
  },
  TurboSHAKE: {
    create: () => new api.TurboSHAKE('turboshake256', 0, { domain: 9 }),
    reference: named('turboshake256', { domain: 9 }),
    size: 200,
    squeezed: 1,
  },
  'KangarooTwelve, first chunk': {
    create: () => new api.KangarooTwelve('kt256', 64),
    reference: named('kt256'),
    size: 8192,
  },
  'KangarooTwelve, mid-leaf': {
    create: () => new api.KangarooTwelve('kt128', 0, { customization }),
    reference: named('kt128', { customization }),
    size: 100_000,
    squeezed: 9,
  },
  CubeHash: {
    create: () => new api.CubeHash(160, cube),
    reference: (message) => cubeHash(message, 160, cube),
    size: 30,
  },
  Sponge: {
    create: () => new api.Sponge(sponge),
    reference: (message, length) => bitSponge(toBits(message), sponge, length),
    size: 130,
    squeezed: 50,
  },
};

export function objectFor({ create, squeezed, bitsShort = 0 }, message) {
  const object =
    bitsShort > 0
      ? create().updateBits(message, 8 * message.length - bitsShort)
      : create().update(message);
  if (squeezed !== undefined) object.squeeze(squeezed);
  return object;
}
