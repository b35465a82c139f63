// Changes saved parts as a broken disk or a forger would, and checks all that is made of them.
import assert from 'node:assert';
import { createHash } from 'node:crypto';
import { hash } from 'sha3-native';
import { Outline, Part } from 'sha3-native/parts';
import { bodyOf, fieldsOf, integer, LEAF, leafDigest, seal } from './format.mjs';

const SCHEMES = [
  ['kt128', {}],
  ['kt256', {}],
  ['kt128', { customization: 'spills into the next leaf' }],
  ['parallelhash128', { blockSize: 1 }],
  ['parallelhash128', { blockSize: 8 }],
  // Leaves as long as their digests, so that either fits in the other's place.
  ['parallelhash128', { blockSize: 32 }],
  ['parallelhash256', { blockSize: 64, customization: 'c' }],
  ['parallelhashxof128', { blockSize: 100, length: 40 }],
];
const NAMES = [...new Set(SCHEMES.map(([name]) => name)), 'sha3-256', 'KT128', 'k12', ''];
const EXTREMES = [
  0,
  1,
  2 ** 20 + 1,
  2 ** 31 - 1,
  2 ** 31,
  2 ** 32,
  2 ** 53 - 1,
  2 ** 53,
  2n ** 64n - 1n,
];

// Ours, for speed. The format's own test compares it with noble's.
const checksum = (bytes) => hash('parallelhash128', bytes, { blockSize: 1024 });
const bytesFrom = (seed, outputLength) =>
  createHash('shake128', { outputLength }).update(seed).digest();

const SAMPLES = SCHEMES.flatMap(([name, options]) => {
  const { blockSize = LEAF } = options;
  const sizes = [0, 1, 2, 3, 4].flatMap((n) => [-1, 0, 1, 5].map((more) => n * blockSize + more));
  return sizes
    .filter((size) => size >= 0)
    .map((size) => {
      const message = bytesFrom(name, size + 1).subarray(1);
      const digest = hash(name, message, options);
      return { name, options, message, digest, fields: fieldsOf(name, options, message) };
    });
});

class Dice {
  constructor(seed) {
    this.bytes = bytesFrom(seed, 512);
    this.at = 0;
  }

  below = (count) => this.bytes.readUInt32LE((this.at += 4)) % Math.max(count, 1);
  pick = (list) => list[this.below(list.length)];
}

/** Makes the size agree with the contents again, as any forger would. */
function resized(fields) {
  const { head, digests, tail, blockSize } = fields;
  return { ...fields, size: head.length + digests.length * Number(blockSize) + tail.length };
}

const NONE = Buffer.alloc(0);
const FORGERIES = [
  (f, dice) => ({
    ...f,
    [dice.pick(['length', 'blockSize', 'offset', 'size'])]: dice.pick(EXTREMES),
  }),
  (f, dice) => ({ ...f, size: Math.abs(Number(f.size) + dice.pick([-32, -1, 1, 32, LEAF])) }),
  (f, dice) => ({ ...f, offset: dice.pick([1, 8, 32, LEAF - 1, LEAF]) }),
  (f, dice) => ({ ...f, blockSize: dice.pick([1, 2, 8, 32, 33, 64, LEAF]) }),
  (f, dice) => ({ ...f, name: dice.pick(NAMES) }),
  (f, dice) => ({ ...f, length: dice.below(65) }),
  (f, dice) => ({ ...f, digests: f.digests.toSpliced(dice.below(f.digests.length), 1) }),
  (f) => ({ ...f, digests: f.digests.toReversed() }),
  (f) => ({ ...f, digests: [...f.digests, ...f.digests.slice(-1)] }),
  (f, dice) => ({ ...f, tail: f.tail.subarray(0, dice.below(f.tail.length)) }),
  (f, dice) => ({ ...f, tail: Buffer.concat([f.tail, Buffer.alloc(1 + dice.below(3))]) }),
  // Data as a digest, and a digest as data.
  (f) => ({ ...f, digests: [...f.digests, leafDigest(f.name, f.tail)], tail: NONE }),
  (f) => ({ ...f, digests: [leafDigest(f.name, f.head), ...f.digests], head: NONE }),
  (f) => ({ ...f, digests: f.digests.slice(0, -1), tail: f.digests.at(-1) ?? NONE }),
  (f) => ({ ...f, digests: [], tail: Buffer.concat([...f.digests, f.tail]) }),
  // The customization as part of the message, and the reverse.
  (f) => ({ ...f, tail: Buffer.concat([f.tail, f.customization]), customization: NONE }),
  (f) => ({ ...f, customization: Buffer.concat([f.tail, f.customization]), tail: NONE }),
];

const splice = (bytes, at, count, ...others) =>
  Buffer.concat([bytes.subarray(0, at), ...others, bytes.subarray(at + count)]);

const DAMAGES = [
  (bytes, at, dice) => splice(bytes, at, 1, Buffer.of(bytes[at] ^ (1 << dice.below(8)))),
  (bytes, at, dice) => splice(bytes, at, 8, integer(dice.pick(EXTREMES))),
  (bytes, at, dice) => splice(bytes, at, dice.pick([1, 8, 32, Infinity])),
  (bytes, at, dice) => splice(bytes, at, 0, Buffer.alloc(dice.pick([1, 8, 32]))),
];

function damage(bytes, dice) {
  const at = dice.below(dice.pick([Math.min(bytes.length, 90), bytes.length]));
  return dice.pick(DAMAGES)(bytes, at, dice);
}

function changed(fields, dice) {
  const way = dice.below(4);
  if (way === 0) return damage(seal(bodyOf(fields), { checksum }), dice);
  if (way === 1) return seal(damage(bodyOf(fields), dice), { checksum });
  let forged = fields;
  for (let left = 1 + dice.below(3); left > 0; left--) forged = dice.pick(FORGERIES)(forged, dice);
  const fitted = resized(forged);
  const isFitted = way === 2 && fitted.size < 2 ** 63;
  return seal(bodyOf(isFitted ? fitted : forged), { checksum });
}

/** Whatever is imported is a part like any other, and no other bytes stand for it. */
function checkImport(saved) {
  let part;
  try {
    part = Part.importState(saved);
  } catch (error) {
    assert.match(error.code, /^ERR_SHA3_STATE_(DAMAGED|INVALID|TRUNCATED|VERSION)$/, error);
    return error.code;
  }
  assert.ok(part.exportState().equals(saved), 'It is saved as other bytes');
  if (part.offset === 0) part.digest();
  return 'imported';
}

/** Whatever is taken as an outline has the true size, and passes the true message. */
async function checkOutline(saved, { name, options, message, digest }) {
  let outline;
  try {
    outline = new Outline(name, saved, digest, options);
  } catch (error) {
    assert.equal(error.code, 'ERR_SHA3_MISMATCH', error);
    return 'refused';
  }
  assert.equal(outline.size, message.length);
  const chunks = [];
  for await (const chunk of outline.verify(message)) chunks.push(chunk);
  assert.ok(Buffer.concat(chunks).equals(message));
  return 'outlined';
}

/** Gives how often each outcome came. */
export async function fuzz(seed, count) {
  const outcomes = {};
  for (let i = 0; i < count; i++) {
    const dice = new Dice(`${seed}/${i}`);
    const sample = dice.pick(SAMPLES);
    const saved = changed(sample.fields, dice);
    try {
      for (const outcome of [checkImport(saved), await checkOutline(saved, sample)])
        outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
    } catch (cause) {
      throw new Error(`Case ${i} of seed ${seed} failed`, { cause });
    }
  }
  return outcomes;
}
