import * as api from 'sha3-native';
import { noise } from '../support/bytes.mjs';
import { describeContract } from '../support/contract.mjs';
import { bitSponge, references, toBits } from '../support/references.mjs';

const {
  CSHAKE,
  CubeHash,
  Digest,
  HMAC,
  KangarooTwelve,
  KMAC,
  ParallelHash,
  Sponge,
  TupleHash,
  TurboSHAKE,
} = api;
const key = noise(40, 'key');
const customization = 'contract';
const TREE_LENGTHS = [8182, 8183, 8191, 8192, 8193, 16_384, 16_385, 9 * 8192, 17 * 8192 + 1];

function subjectFor(name) {
  const [, stem, bits] = name.match(/^(.*?)-?(\d+)$/);
  const isSized = /^(sha3|keccak|hmac|cubehash|shake)/.test(stem);
  const length = bits / (isSized ? 8 : 4);
  /** A length of 0 gives the same stream as a fixed length, except where the length is hashed. */
  const classForm = (options, make, bindsLength) => ({
    options,
    create: () => make(length),
    createXof: bindsLength && !stem.endsWith('xof') ? undefined : () => make(0),
  });
  const withOptions = (Class, options, bindsLength) =>
    classForm(options, (size) => new Class(name, size, options), bindsLength);
  const byStem = {
    sha3: { create: () => new Digest(name) },
    keccak: { create: () => new Digest[`KECCAK_${bits}`]() },
    shake: { createXof: () => new Digest(name) },
    cshake: withOptions(CSHAKE, { customization }),
    kmac: classForm(
      { key, customization },
      (size) => new KMAC(name, size, key, customization),
      true,
    ),
    'hmac-sha3': { options: { key }, create: () => new HMAC(name, key) },
    tuplehash: { ...withOptions(TupleHash, { customization }, true), isTuple: true },
    parallelhash: {
      ...withOptions(ParallelHash, bits === '128' ? {} : { blockSize: 100, customization }, true),
      longLengths: TREE_LENGTHS,
    },
    turboshake: withOptions(TurboSHAKE, bits === '128' ? {} : { domain: 0x0b }),
    kt: {
      ...withOptions(KangarooTwelve, bits === '128' ? {} : { customization }),
      longLengths: TREE_LENGTHS,
    },
    cubehash: { create: () => new CubeHash(Number(bits)), blockLength: 32 },
  };
  const subject = { name, length, blockLength: 200 - bits / 4, ...byStem[stem.replace('xof', '')] };
  return {
    ...subject,
    reference: (message, size) => references[name](message, { ...subject.options, length: size }),
  };
}

// A new row in the table fails here until it has a reference, and then joins every test.
for (const name of api.getHashes()) describeContract(api, subjectFor(name));

const shape = { rate: 61, suffix: 0x83, rounds: 7 };
describeContract(
  { importState: api.importState },
  {
    name: 'Sponge',
    length: 20,
    blockLength: 61,
    createXof: () => new Sponge(shape),
    reference: (message, length) => bitSponge(toBits(message), shape, length),
  },
);
