import { inspect } from 'node:util';
import { CSX, QMAC, RCS } from 'sha3-native/qsc';
import { describe, expect, test } from 'vitest';
import { hex, noise, thrownBy } from '../../support/bytes.mjs';

const key = noise(64, 'key');
const codeOf = (call) => thrownBy(call).code;

test('the classes keep their names and show no secret', () => {
  const objects = [new CSX('encrypt', key), new RCS('encrypt', key), new QMAC(key, 'nonce')];
  expect(objects.map((object) => inspect(object, { showHidden: false }))).toEqual([
    'CSX {}',
    'RCS {}',
    'QMAC {}',
  ]);
  expect(JSON.stringify(objects)).toBe('[{},{},{}]');
});

describe.each([
  { name: 'CSX', Cipher: CSX, nonceLength: 16 },
  { name: 'RCS', Cipher: RCS, nonceLength: 32 },
])('$name', ({ Cipher, nonceLength }) => {
  test('a sealed message is a nonce and what the stateful form gives', () => {
    const options = { info: 'app', associatedData: 'header' };
    const sealed = Cipher.seal(key, 'héllo', options);
    const cipher = new Cipher('encrypt', key, {
      info: 'app',
      nonce: sealed.subarray(0, nonceLength),
    });
    expect(sealed.subarray(nonceLength)).toEqual(
      cipher.setAssociatedData('header').transform('héllo'),
    );
    expect([cipher.direction, cipher.tagLength]).toEqual(['encrypt', 64]);
    const opened = Cipher.open(key, sealed, options);
    expect(opened.toString()).toBe('héllo');
    for (const result of [sealed, opened]) expect(result.buffer.byteLength).toBe(result.length);
    for (const wrong of [{ info: 'app' }, { associatedData: 'header' }]) {
      expect(codeOf(() => Cipher.open(key, sealed, wrong))).toBe('ERR_SHA3_AUTHENTICATION');
    }
  });

  test('an empty message opens, and nothing shorter does', () => {
    const sealed = Cipher.seal(key, '');
    expect([sealed.length, Cipher.open(key, sealed).length]).toEqual([nonceLength + 64, 0]);
    expect(codeOf(() => Cipher.open(key, sealed.subarray(1)))).toBe('ERR_SHA3_AUTHENTICATION');
  });

  test('any kind of binary data', () => {
    const sealed = Cipher.seal(
      new Uint32Array(new Uint8Array(key).buffer),
      new Uint16Array([0x6968]),
    );
    const shared = new SharedArrayBuffer(sealed.length);
    new Uint8Array(shared).set(sealed);
    for (const form of [sealed.buffer, new DataView(sealed.buffer), shared]) {
      expect(Cipher.open(key, form).toString()).toBe('hi');
    }
  });

  test('messages must be decrypted in their order', () => {
    const sender = new Cipher('encrypt', key, { messageNumber: 7 });
    sender.transform('');
    const second = sender.transform('second');
    const receiver = new Cipher('decrypt', key, { messageNumber: 7n });
    expect(codeOf(() => receiver.transform(second))).toBe('ERR_SHA3_AUTHENTICATION');
  });

  test('nextNonce continues the keystream', () => {
    const cipher = new Cipher('encrypt', key);
    cipher.transform('first');
    const resumed = new Cipher('encrypt', key, { nonce: cipher.nextNonce });
    expect(resumed.transform('second').subarray(0, 6)).toEqual(
      cipher.transform('second').subarray(0, 6),
    );
  });

  test('bad arguments are named', () => {
    const detached = new Uint8Array(8);
    structuredClone(detached.buffer, { transfer: [detached.buffer] });
    const start = (options) => () => new Cipher('encrypt', key, options);
    for (const [call, code] of [
      [() => Cipher.seal(undefined, ''), 'ERR_INVALID_ARG_TYPE'],
      [() => Cipher.seal(key, 5), 'ERR_INVALID_ARG_TYPE'],
      [() => Cipher.seal(key, detached), 'ERR_SHA3_DETACHED'],
      [() => Cipher.seal(key, '', key), 'ERR_INVALID_ARG_TYPE'],
      [() => Cipher.seal(key, '', {}, key), 'ERR_SHA3_TOO_MANY_ARGUMENTS'],
      [() => Cipher.seal(key, '', { aad: 'a' }), 'ERR_SHA3_UNKNOWN_OPTION'],
      [() => Cipher.open(key, hex(Cipher.seal(key, ''))), 'ERR_INVALID_ARG_TYPE'],
      [() => new Cipher('seal', key), 'ERR_INVALID_ARG_VALUE'],
      [() => new Cipher(key, { mode: 'kmac24' }), 'ERR_INVALID_ARG_TYPE'],
      [() => new Cipher('decrypt', key), 'ERR_INVALID_ARG_VALUE'],
      [start({ nonce: noise(nonceLength), messageNumber: 1 }), 'ERR_INVALID_ARG_VALUE'],
      [start({ messageNumber: -1 }), 'ERR_OUT_OF_RANGE'],
      [start({ messageNumber: 2n ** 64n }), 'ERR_OUT_OF_RANGE'],
      [start({ hazardousCountedNonce: 'false' }), 'ERR_INVALID_ARG_TYPE'],
      [() => start()().transform('text', 'hex'), 'ERR_INVALID_ARG_TYPE'],
      [() => start()().setAssociatedData('00', 'hex'), 'ERR_SHA3_TOO_MANY_ARGUMENTS'],
    ]) {
      expect(codeOf(call), String(call)).toBe(code);
    }
  });
});

test('chunks of whole blocks give the ciphertext of one transform', () => {
  const data = noise(300);
  const chunked = new CSX('encrypt', key, { messageNumber: 1, chunkSize: 256 });
  const pieces = [
    chunked.extendedTransform(data.subarray(0, 256), false),
    chunked.extendedTransform(data.subarray(256), true),
  ];
  const whole = new CSX('encrypt', key, { messageNumber: 1 }).transform(data);
  expect(Buffer.concat(pieces, 300)).toEqual(whole.subarray(0, 300));
  expect(codeOf(() => chunked.extendedTransform(data))).toBe('ERR_INVALID_ARG_TYPE');
});

test('QMAC verifies only the whole tag', () => {
  const start = () => new QMAC(key, 'nonce').feed('message');
  const tag = start().tag();
  const candidates = [tag, tag.subarray(0, 31), tag.with(31, tag[31] ^ 1), Buffer.alloc(0)];
  expect(candidates.map((each) => start().verify(each))).toEqual([true, false, false, false]);
  expect(codeOf(() => new QMAC(key, 'nonce', { strength: 128 }))).toBe('ERR_INVALID_ARG_VALUE');
});

test('a destroyed object refuses work', () => {
  for (const [object, use] of [
    [new CSX('encrypt', key), (cipher) => cipher.extendedTransform('', true)],
    [new RCS('encrypt', key), (cipher) => cipher.transform('')],
    [new QMAC(key, 'nonce'), (mac) => mac.tag()],
  ]) {
    object[Symbol.dispose]();
    object.destroy();
    expect(codeOf(() => use(object))).toBe('ERR_SHA3_DESTROYED');
  }
});
