// QSC's Keccak extensions. Each list of the file has a function that gives [actual, expected] pairs.
import * as qsc from 'sha3-native/qsc';

export const files = /\/keccak-wide\.json$/;

const STRENGTHS = { 168: 128, 136: 256, 72: 512 };
const LEAST_TAG = 4;
const bytes = (hex) => Buffer.from(hex, 'hex');
const hexOf = (result) => result.toString('hex');

/** The one-shot, batch and object forms, which must all give `output`. */
function inEveryForm(name, { message, output }, options, create) {
  const length = output.length / 2;
  const all = { ...options, ...(name === 'sha3-128' ? {} : { length }), encoding: 'hex' };
  const data = bytes(message);
  const object = create(length).update(data);
  return [
    qsc.hash(name, data, all),
    ...qsc.hashMany(name, [data, data, data], all),
    name === 'shake512' ? object.hexSqueeze(length) : object.hexdigest(),
  ].map((actual) => [actual, output]);
}

const digest = (name) => (entry) => inEveryForm(name, entry, {}, () => new qsc.Digest(name));

function cshake512(entry) {
  const options = { name: bytes(entry.name), customization: bytes(entry.custom) };
  const create = (length) => new qsc.CSHAKE('cshake512', length, options);
  return inEveryForm('cshake512', entry, options, create);
}

function keyedSponge({ rate, rounds, domain, key, name, custom, steps }) {
  const strings = { key: bytes(key), name: bytes(name), customization: bytes(custom) };
  const sponge = new qsc.HazardousKeyedSponge({ rate, rounds, suffix: domain, ...strings });
  return steps.map(({ message, output }) => [
    hexOf(sponge.update(bytes(message)).finish(output.length / 2)),
    output,
  ]);
}

function kmac(entry, hazardousForgeablePadding) {
  const name = `kmac${STRENGTHS[entry.rate]}`;
  const [key, customization] = [bytes(entry.key), bytes(entry.custom)];
  const hazard = { hazardousForgeablePadding };
  const create = (length) => new qsc.KMAC(name, length, key, customization, hazard);
  return inEveryForm(name, entry, { key, customization, ...hazard }, create);
}

function referenceKmac(entry) {
  const pairs = keyedSponge({ ...entry, name: hexOf(Buffer.from('KMAC')), steps: [entry] });
  if (entry.output.length / 2 < LEAST_TAG) return pairs; // which KMAC itself refuses
  return [...pairs, ...kmac(entry, true), ...(entry.spill ? [] : kmac(entry, false))];
}

function statefulCshake({ rate, message, name, custom, steps }) {
  const algorithm = `cshake${STRENGTHS[rate]}`;
  const options = { name: bytes(name), customization: bytes(custom) };
  const generator = new qsc.HazardousCshakeGenerator(algorithm, bytes(message), options);
  const xof = new qsc.CSHAKE(algorithm, 0, { ...options, hazardousEmptyPrefix: true });
  xof.update(bytes(message));
  const pairs = [];
  let isStirred = false;
  for (const { update, squeeze } of steps) {
    if (update === undefined) {
      pairs.push([hexOf(generator.squeezeBlocks(squeeze.length / 2 / rate)), squeeze]);
      if (!isStirred) pairs.push([xof.hexSqueeze(squeeze.length / 2), squeeze]);
    } else {
      generator.stir(bytes(update));
      isStirred = true;
    }
  }
  return pairs;
}

function sponge({ rate, rounds, domain, absorb, squeeze }) {
  const object = new qsc.QscSponge({ rate, rounds, suffix: domain });
  for (const piece of absorb) object.update(bytes(piece));
  return squeeze.map((piece) => [object.hexSqueeze(piece.length / 2), piece]);
}

const lists = {
  permutation: ({ rounds, input, output }) => [
    [hexOf(qsc.qscPermute(bytes(input), rounds)), output],
  ],
  sponge: (entry) => sponge({ ...entry, absorb: [entry.message], squeeze: [entry.output] }),
  incremental: sponge,
  sha3_128: digest('sha3-128'),
  shake512: digest('shake512'),
  cshake512,
  cshake_stateful: statefulCshake,
  kmac512: referenceKmac,
  kmac_128_256: referenceKmac,
  keyed_sponge: keyedSponge,
  'standard.kmac': (entry) => kmac(entry, false),
  'standard.cshake512': cshake512,
};

/** Checks every list in `file`, which fails if `checks` has no function for it. */
export function checkLists(file, checks, tally, prefix = '') {
  for (const [key, entries] of Object.entries(file)) {
    const name = prefix + key;
    if (Array.isArray(entries)) {
      const agrees = (entry) => {
        const pairs = checks[name](entry);
        return pairs.length > 0 && pairs.every(([actual, expected]) => actual === expected);
      };
      entries.forEach((entry, i) => tally.check(`${name}[${i}]`, () => agrees(entry), true));
    } else if (typeof entries === 'object') {
      checkLists(entries, checks, tally, `${name}.`);
    }
  }
}

export function run({ text }, tally) {
  checkLists(JSON.parse(text), lists, tally);
}
