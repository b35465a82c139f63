// Memory that is transferred or shrunk while a call has it. Each call gives the right result or
// ERR_SHA3_INPUT_CHANGED, and those beside it are right.
import { Readable } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { Digest, hashAsync, hashManyAsync } from 'sha3-native';
import { describe, expect, test } from 'vitest';
import { hex, noise } from '../support/bytes.mjs';
import { references } from '../support/references.mjs';

const CHANGED = 'ERR_SHA3_INPUT_CHANGED';
const resizable = (length) => new ArrayBuffer(length, { maxByteLength: length });
const transfer = (buffer) => structuredClone(buffer, { transfer: [buffer] });

/** How the memory is made, and how it is lost. */
const LOSSES = {
  transferred: [(length) => new ArrayBuffer(length), transfer],
  'shrunk to nothing': [resizable, (buffer) => buffer.resize(0)],
  'shrunk by half': [resizable, (buffer) => buffer.resize(8 * (buffer.byteLength >> 4))],
};

const [key, short, long] = [noise(32), noise(64), noise(40_000)];
const longer = noise(300_000);
const digestsOf = (name, messages, options) =>
  messages.map((message) => hex(references[name](message, options))).join();

const many = (name, messages, options) =>
  hashManyAsync(name, messages, { ...options, encoding: 'hex' }).then(String);

function oneMessage(name, bytes, wrap = (view) => view) {
  return [digestsOf(name, [bytes]), (lend) => hashAsync(name, wrap(lend(bytes)), 'hex')];
}

const inList = (name, bytes, wrap = (view) => view) => [
  digestsOf(name, [long, bytes, bytes]),
  (lend) => many(name, [long, wrap(lend(bytes)), bytes]),
];

const ownString = (name, option, bytes, message) => [
  digestsOf(name, [message, message], { [option]: bytes }),
  (lend) => many(name, [message, message], { [option]: [bytes, lend(bytes)] }),
];

const halves = [long.subarray(0, 20_000), long.subarray(20_000)];
const offsets = new Uint8Array(Float64Array.of(0, 20_000, 40_000).buffer);

/** The right result, and a call that takes the bytes that will be lost from `lend`. */
const CALLS = {
  'a message': oneMessage('sha3-256', long),
  'a message for a thread': oneMessage('sha3-256', longer),
  'a tree': oneMessage('kt128', longer),
  "a tuple's element": oneMessage('tuplehash128', long, (view) => [view]),
  'an update': [
    digestsOf('sha3-256', [long]),
    async (lend) => (await new Digest().updateAsync(lend(long))).hexdigest(),
  ],
  'a short message in a list': inList('sha3-256', short),
  'a long message in a list': inList('sha3-256', long),
  'a longer message in a list': inList('sha3-256', longer),
  'a DataView in a list': inList('sha3-256', short, ({ buffer }) => new DataView(buffer)),
  'an ArrayBuffer in a list': inList('sha3-256', long, ({ buffer }) => buffer),
  'a tuple in a list': inList('tuplehash128', long, (view) => [view]),
  'a key of KMAC in a list': ownString('kmac128', 'key', key, short),
  'a key of HMAC in a list': ownString('hmac-sha3-256', 'key', key, short),
  "a long message's key in a list": ownString('kmac256', 'key', key, long),
  'a customization in a list': ownString('cshake128', 'customization', key, short),
  'packed data': [
    digestsOf('sha3-256', halves),
    (lend) => many('sha3-256', { data: lend(long), size: 20_000 }),
  ],
  'data with offsets': [
    digestsOf('sha3-256', halves),
    (lend) => many('sha3-256', { data: lend(long), offsets: [0, 20_000, 40_000] }),
  ],
  offsets: [
    digestsOf('sha3-256', halves),
    (lend) => many('sha3-256', { data: long, offsets: new Float64Array(lend(offsets).buffer) }),
  ],
};

/** Runs a call twice at once. The second loses its memory after some `turns`. */
async function outcomes([expected, call], [allocate, lose], turns) {
  const lender = (make) => (bytes) => {
    const view = new Uint8Array(make(bytes.length));
    view.set(bytes);
    return view;
  };
  const outcomeOf = (promise) =>
    promise.then(
      (result) => (result === expected ? 'right' : 'wrong'),
      (error) => error.code ?? error.message,
    );
  let buffer;
  const results = Promise.all([
    outcomeOf(call(lender(resizable))),
    outcomeOf(call(lender((length) => (buffer = allocate(length))))),
  ]);
  for (let turn = 0; turn < turns; turn++) await setImmediate();
  lose(buffer);
  return results;
}

describe.each(Object.entries(CALLS))('%s', (_, call) => {
  test.each(Object.entries(LOSSES))('%s', async (_, loss) => {
    for (const turns of [0, 1, 2, 3]) {
      const [bystander, loser] = await outcomes(call, loss, turns);
      expect(bystander).toBe('right');
      expect(['right', CHANGED]).toContain(loser);
    }
  });
});

// Once optimized code has also seen resizable buffers, V8 keeps the `length` of a transferred view.
test.each([
  ['a message', 1500],
  ['a short message in a list', 300],
  ['a key of KMAC in a list', 1500],
  ['packed data', 500],
  ['offsets', 500],
])('%s is noticed to be gone by optimized code too', async (name, rounds) => {
  const seen = new Set();
  for (let round = 0; round < rounds; round++)
    seen.add(String(await outcomes(CALLS[name], LOSSES.transferred, 0)));
  expect([...seen]).toEqual([`right,${CHANGED}`]);
});

test('a chunk that is gone before its stream gives it is an error', async () => {
  const chunk = new Uint8Array(long);
  async function* chunks() {
    yield long;
    transfer(chunk.buffer);
    yield chunk;
  }
  for (const input of [chunks, () => Readable.from([long, chunk])])
    await expect(hashAsync('sha3-256', input())).rejects.toMatchObject({
      code: expect.stringMatching(/^ERR_SHA3_(INPUT_CHANGED|DETACHED)$/),
    });
});
