import * as qsc from 'sha3-native/qsc';
import { expect, test } from 'vitest';
import { hex, noise } from '../../support/bytes.mjs';
import { describeContract } from '../../support/contract.mjs';
import * as model from './model.mjs';

const { CSHAKE, Digest, KMAC, KPA, QscSponge } = qsc;
const customization = 'contract';

/** The suite asks for the same few results many times, and the model is slow. */
function remembered(reference) {
  const results = new Map();
  return (message, length) => {
    const question = `${length} ${hex(message)}`;
    if (!results.has(question)) results.set(question, reference(message, length));
    return results.get(question);
  };
}

const plain = (shape) => (message, length) => model.sponge(message, { ...shape, length });

function cshake(strength, options, label) {
  const name = `cshake${strength}`;
  const length = Math.min(strength / 4, 64);
  return {
    name,
    label,
    options,
    length,
    blockLength: model.RATES[strength],
    reference: (message, size) => model.cshake(strength, message, { ...options, length: size }),
    create: () => new CSHAKE(name, length, options),
    createXof: () => new CSHAKE(name, 0, options),
  };
}

function mac(Class, strength, length, hazard) {
  const stem = Class.name.toLowerCase();
  const name = `${stem}${strength}`;
  const options = { key: noise(strength / 8, 'key'), customization, ...hazard };
  return {
    name,
    label: hazard && `${name} as in QSC`,
    options,
    length,
    blockLength: model.RATES[strength],
    reference: (message, size) => model[stem](strength, message, { ...options, length: size }),
    create: () => new Class(name, length, options.key, customization, hazard),
  };
}

const subjects = [
  {
    name: 'sha3-128',
    length: 16,
    blockLength: 168,
    reference: plain({ rate: 168, suffix: 0x06 }),
    create: () => new Digest('sha3-128'),
  },
  {
    name: 'shake512',
    length: 64,
    blockLength: 72,
    reference: plain({ rate: 72, suffix: 0x1f }),
    createXof: () => new Digest('shake512'),
  },
  cshake(512, { hazardousEmptyPrefix: true }, 'cshake512 as in QSC'),
  ...[128, 256, 512].flatMap((strength) => {
    const stripe = 8 * model.RATES[strength];
    const length = Math.min(strength / 4, 64);
    return [
      cshake(strength, { name: 'N', customization }),
      mac(KMAC, strength, length),
      mac(KMAC, strength, length, { hazardousForgeablePadding: true }),
      {
        ...mac(KPA, strength, strength / 8),
        longLengths: [stripe - 1, stripe, stripe + 1, 2 * stripe, 5 * stripe + 9],
      },
    ];
  }),
];

for (const subject of subjects)
  describeContract(qsc, { ...subject, reference: remembered(subject.reference) });

// These have no name that the functions take.
const objectsOnly = { importState: qsc.importState };

for (const shape of [
  { rate: 168, suffix: 0x7f, rounds: 12 },
  { rate: 72, suffix: 0x01, rounds: 48 },
]) {
  describeContract(objectsOnly, {
    name: `QscSponge of ${shape.rounds} rounds`,
    length: 40,
    blockLength: shape.rate,
    reference: remembered(plain(shape)),
    createXof: () => new QscSponge(shape),
  });
}

describeContract(objectsOnly, {
  name: 'kmac512 in XOF mode',
  length: 40,
  blockLength: 72,
  reference: (message, length) => model.kmac(512, message, { key: 'key', length, isXof: true }),
  createXof: () => new KMAC('kmac512', 0, 'key'),
});

test('every algorithm is a subject', () => {
  expect(new Set(subjects.map(({ name }) => name))).toEqual(new Set(qsc.getHashes()));
});

test('the static methods hash one message', () => {
  const [message, key] = [noise(70), noise(64)];
  const digest = model.sponge(message, { rate: 168, suffix: 0x06, length: 16 });
  expect(
    ['digest', 'hexdigest', 'base64digest'].map((form) => Digest[form]('sha3_128', message)),
  ).toEqual([digest, hex(digest), digest.toString('base64')]);
  for (const Class of [KMAC, KPA]) {
    const stem = Class.name.toLowerCase();
    const tag = model[stem](512, message, { key, customization, length: 40 });
    expect(Class.digest(`${stem}_512`, message, 40, key, customization)).toEqual(tag);
    expect(Class.hexdigest(`${stem}_512`, message, 40, key, customization)).toBe(hex(tag));
  }
  expect(() => KPA.digest('kpa512', message, 40, '')).toThrow('key must have 64 bytes');
});
