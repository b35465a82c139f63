// A test for each hazard in docs/csx.md (H) and docs/rcs.md (R). Those that depend on the kernels are
// in answers.test.mjs, and R4 is checked under Valgrind by test/native/secrets_qsc.c.
import { constants } from 'node:buffer';
import { CSX, QMAC, RCS } from 'sha3-native/qsc';
import { describe, expect, test } from 'vitest';
import { hex, noise, thrownBy } from '../../support/bytes.mjs';
import { toBytes } from './model.mjs';

const key = noise(64, 'key');
const codeOf = (call) => thrownBy(call).code;

function pair(Cipher, options) {
  const sender = new Cipher('encrypt', key, options);
  return [sender, new Cipher('decrypt', key, { ...options, nonce: sender.nonce })];
}

describe.each([
  { name: 'CSX', Cipher: CSX, nonceLength: 16, block: 128 },
  { name: 'RCS', Cipher: RCS, nonceLength: 32, block: 32 },
])('$name', ({ Cipher, nonceLength, block }) => {
  const secondAndFirstBlock = (first, second) => [
    hex(
      new Cipher('encrypt', key, first)
        .transform(Buffer.alloc(2 * block))
        .subarray(block, 2 * block),
    ),
    hex(new Cipher('encrypt', key, second).transform(Buffer.alloc(block)).subarray(0, block)),
  ];

  test('H1, R1: nonces are random unless given', () => {
    const nonces = Array.from({ length: 50 }, () => [
      Cipher.seal(key, '').subarray(0, nonceLength),
      new Cipher('encrypt', key).nonce,
    ]).flat();
    expect(new Set(nonces.map((nonce) => hex(nonce.subarray(nonceLength / 2)))).size).toBe(100);
    expect(codeOf(() => Cipher.seal(key, '', { nonce: nonces[0] }))).toBe(
      'ERR_SHA3_UNKNOWN_OPTION',
    );
  });

  test('H1, R1: counted nonces, which share keystream, are refused', () => {
    const [one, two] = [1, 2].map((count) => ({ nonce: toBytes(count, nonceLength) }));
    expect(codeOf(() => new Cipher('encrypt', key, one))).toBe('ERR_SHA3_HAZARD');
    expect(new Cipher('decrypt', key, one).nonce).toEqual(one.nonce);
    const allowed = [one, two].map((options) => ({ ...options, hazardousCountedNonce: true }));
    expect(new Set(secondAndFirstBlock(...allowed)).size).toBe(1);
  });

  test('H1, R1: a nonce looks counted when its upper half alone is zero', () => {
    const encryptingWithByteAt = (at) => () =>
      new Cipher('encrypt', key, { nonce: toBytes(1n << BigInt(8 * at), nonceLength) });
    expect(codeOf(encryptingWithByteAt(nonceLength / 2 - 1))).toBe('ERR_SHA3_HAZARD');
    expect(encryptingWithByteAt(nonceLength / 2)).not.toThrow();
  });

  test('H1, R1: message numbers lie far apart', () => {
    expect(new Set(secondAndFirstBlock({ messageNumber: 1 }, { messageNumber: 2 })).size).toBe(2);
    for (const messageNumber of [0, 258, 2n ** 64n - 1n]) {
      const expected = toBytes(BigInt(messageNumber) << BigInt(4 * nonceLength), nonceLength);
      expect(new Cipher('encrypt', key, { messageNumber }).nonce).toEqual(expected);
    }
  });

  test('H8, R3, R7: the mode is kmac24 unless it is named, and is never guessed', () => {
    expect(new Cipher('encrypt', key).mode).toBe('kmac24');
    expect(Cipher.open(key, Cipher.seal(key, 'text'), { mode: 'kmac24' }).toString()).toBe('text');
    const sealed = Cipher.seal(key, 'text', { mode: 'kmacr12' });
    expect(codeOf(() => Cipher.open(key, sealed))).toBe('ERR_SHA3_AUTHENTICATION');
    expect(codeOf(() => Cipher.open(key, sealed, { mode: 'auto' }))).toBe('ERR_INVALID_ARG_VALUE');
  });

  test('H9, R8: a failed decryption writes nothing and destroys the object', () => {
    const [sender, receiver] = pair(Cipher);
    const sealed = sender.transform('message');
    const output = Buffer.alloc(7, 'x');
    const forged = sealed.with(0, sealed[0] ^ 1);
    expect(codeOf(() => receiver.transform(forged, output))).toBe('ERR_SHA3_AUTHENTICATION');
    expect(output.toString()).toBe('xxxxxxx');
    for (const call of [
      () => receiver.transform(sealed),
      () => receiver.setAssociatedData('a'),
      () => receiver.nextNonce,
    ]) {
      expect(codeOf(call)).toBe('ERR_SHA3_DESTROYED');
    }
  });

  // Before Node 22 this is the longest Buffer. Its pages are never touched.
  test.runIf(constants.MAX_LENGTH >= 2 ** 32)('H10, R10: 4 GiB of associated data', () => {
    const associatedData = new Uint8Array(2 ** 32);
    expect(() => Cipher.seal(key, '', { associatedData })).toThrow(/shorter than 4 GiB/);
    expect(() => pair(Cipher)[0].setAssociatedData(associatedData)).toThrow(/shorter than 4 GiB/);
  });

  test('H10: one value of associated data for each message', () => {
    const [sender, receiver] = pair(Cipher);
    sender.setAssociatedData('first');
    expect(codeOf(() => sender.setAssociatedData('second'))).toBe('ERR_SHA3_CALL_ORDER');
    expect(receiver.setAssociatedData('first').transform(sender.transform('a')).toString()).toBe(
      'a',
    );
    const second = sender.setAssociatedData('next').transform('b');
    expect(receiver.setAssociatedData('next').transform(second).toString()).toBe('b');
  });

  test('H12, R10: every length is checked', () => {
    for (const length of [0, 16, 31, 33, 63, 65, ...(Cipher === CSX ? [32] : [])]) {
      expect(codeOf(() => Cipher.seal(noise(length), ''))).toBe('ERR_OUT_OF_RANGE');
      expect(codeOf(() => new Cipher('encrypt', noise(length)))).toBe('ERR_OUT_OF_RANGE');
    }
    for (const nonce of [0, nonceLength - 1, nonceLength + 1].map((length) => noise(length))) {
      expect(codeOf(() => new Cipher('decrypt', key, { nonce }))).toBe('ERR_OUT_OF_RANGE');
    }
    expect(() => pair(Cipher)[1].transform(noise(63))).toThrow(/shorter than a tag/);
    expect(codeOf(() => pair(Cipher)[0].transform('a', noise(64)))).toBe('ERR_OUT_OF_RANGE');
  });

  test('H12, R10: every cut and every changed byte is refused', () => {
    const sealed = Cipher.seal(key, 'text');
    for (let at = 0; at < sealed.length; at++) {
      for (const damaged of [
        sealed.subarray(0, at),
        sealed.with(at, sealed[at] ^ (1 << (at % 8))),
      ]) {
        expect(codeOf(() => Cipher.open(key, damaged))).toBe('ERR_SHA3_AUTHENTICATION');
      }
    }
  });
});

test('H2: qmac makes one tag for each state, unless chaining is asked for', () => {
  const [sender, receiver] = pair(CSX, { mode: 'qmac' });
  const sealed = sender.transform('first');
  expect(receiver.transform(sealed).toString()).toBe('first');
  const mac = new QMAC(key, 'nonce');
  const tag = mac.tag();
  for (const call of [
    () => sender.transform('second'),
    () => sender.extendedTransform('second', true),
    () => sender.setAssociatedData('more'),
    () => receiver.transform(sealed),
    () => mac.feed('more'),
    () => mac.tag(),
  ]) {
    expect(codeOf(call)).toBe('ERR_SHA3_QMAC_REUSED');
  }
  expect(codeOf(() => new QMAC(key, ''))).toBe('ERR_SHA3_HAZARD');

  const [chained, follower] = pair(CSX, { mode: 'qmac', hazardousChainedQmac: true });
  expect(['a', 'b'].map((text) => String(follower.transform(chained.transform(text))))).toEqual([
    'a',
    'b',
  ]);
  // With nothing fed, each tag adds the mask once more.
  const chainedMac = new QMAC(key, 'nonce', { hazardousChainedQmac: true });
  expect([chainedMac.tag(), chainedMac.tag()]).toEqual([tag, Buffer.alloc(32)]);
});

describe('H4: plaintext in chunks', () => {
  const chunks = ['abcd', 'efgh', 'ij'];
  const pass = (cipher, inputs) =>
    inputs.map((input, i) => cipher.extendedTransform(input, i === 2));

  test('is held until its tag is verified', () => {
    const [sender, receiver] = pair(CSX, { chunkSize: 4 });
    for (let message = 0; message < 2; message++) {
      expect(pass(receiver, pass(sender, chunks)).map(String)).toEqual(['', '', 'abcdefghij']);
    }
    const sealed = pass(sender, chunks);
    sealed[0][0] ^= 1;
    expect(codeOf(() => pass(receiver, sealed))).toBe('ERR_SHA3_AUTHENTICATION');
  });

  test('comes early only on request', () => {
    const [sender, receiver] = pair(CSX, { chunkSize: 4, hazardousUnverifiedPlaintext: true });
    expect(pass(receiver, pass(sender, chunks)).map(String)).toEqual(chunks);
  });
});

test('H7: info that would be cut is refused', () => {
  const hazardousTruncatedInfo = true;
  const sealed = CSX.seal(key, 'text', { info: 'a'.repeat(48), hazardousTruncatedInfo });
  expect(CSX.open(key, sealed, { info: 'a'.repeat(14) }).toString()).toBe('text');
  expect(codeOf(() => CSX.open(key, sealed, { info: 'a'.repeat(13) }))).toBe(
    'ERR_SHA3_AUTHENTICATION',
  );
  expect(codeOf(() => CSX.seal(key, '', { info: 'a'.repeat(15) }))).toBe('ERR_SHA3_HAZARD');
  for (const options of [
    { hazardousTruncatedInfo },
    { mode: 'none', hazardousNoAuthentication: true },
  ]) {
    expect(thrownBy(() => CSX.seal(key, '', { ...options, info: noise(49) }))).toMatchObject({
      code: 'ERR_OUT_OF_RANGE',
      message: 'info must be at most 48 bytes, not 49',
    });
  }
});

test('H10: the chunk size is fixed, so that two splits cannot share a tag', () => {
  const options = { mode: 'qmac', nonce: noise(16) };
  const [first, second] = [
    ['010200', '03'],
    ['0102', '0300'],
  ].map((split) => split.map((chunk) => Buffer.from(chunk, 'hex')));
  const loose = { ...options, hazardousLooseFraming: true };
  const keystream = new CSX('encrypt', key, options).transform(Buffer.alloc(131));
  const mask = (chunk, at) => chunk.map((byte, i) => byte ^ keystream[at + i]);
  const sender = new CSX('encrypt', key, loose);
  sender.extendedTransform(mask(first[0], 0), false);
  const tag = sender.extendedTransform(mask(first[1], 128), true).subarray(1);
  const receive = ([start, end], receiverOptions) => {
    const receiver = new CSX('decrypt', key, receiverOptions);
    receiver.extendedTransform(start, false);
    return receiver.extendedTransform(Buffer.concat([end, tag]), true);
  };
  expect(receive(second, loose)).not.toEqual(receive(first, loose));
  expect(receive(first, { ...options, chunkSize: 3 })).toEqual(receive(first, loose));
  expect(codeOf(() => receive(second, { ...options, chunkSize: 3 }))).toBe('ERR_OUT_OF_RANGE');
  expect(() => receive(first, options)).toThrow(/needs the option chunkSize/);
});

test('H10: calls that would blur a message change nothing', () => {
  const [sender, receiver] = pair(CSX, { chunkSize: 4 });
  receiver.extendedTransform(sender.extendedTransform('abcd', false), false);
  expect(codeOf(() => sender.setAssociatedData('late'))).toBe('ERR_SHA3_CALL_ORDER');
  expect(codeOf(() => sender.transform('whole'))).toBe('ERR_SHA3_CALL_ORDER');
  expect(codeOf(() => sender.extendedTransform('12345', true))).toBe('ERR_OUT_OF_RANGE');
  const last = sender.extendedTransform('efgh', true);
  expect(receiver.extendedTransform(last, true).toString()).toBe('abcdefgh');
});

test('H13: mode none must be asked for twice, and takes no associated data', () => {
  expect(codeOf(() => CSX.seal(key, '', { mode: 'none' }))).toBe('ERR_SHA3_HAZARD');
  expect(codeOf(() => new CSX('encrypt', key, { mode: 'none' }))).toBe('ERR_SHA3_HAZARD');
  const options = { mode: 'none', hazardousNoAuthentication: true, info: noise(48) };
  const sealed = CSX.seal(key, 'a', options);
  sealed[16] ^= 3;
  expect(CSX.open(key, sealed, options).toString()).toBe('b');
  expect(() => CSX.seal(key, '', { ...options, associatedData: 'a' })).toThrow(/cannot protect/);
  expect(() => pair(CSX, options)[0].setAssociatedData('a')).toThrow(/cannot protect/);
});

test("R2, R3: RCS's qmac, which lets a zero be appended, is not a general AEAD", () => {
  const options = { mode: 'qmac', hazardousQmac: true };
  expect(codeOf(() => new RCS('encrypt', key, { mode: 'qmac' }))).toBe('ERR_SHA3_HAZARD');
  expect(codeOf(() => RCS.seal(key, '', { mode: 'qmac' }))).toBe('ERR_SHA3_HAZARD');
  expect(codeOf(() => RCS.seal(key, '', options))).toBe('ERR_SHA3_UNKNOWN_OPTION');

  const openLengthened = (associate) => {
    const [sender, receiver] = pair(RCS, options);
    const sealed = sender.setAssociatedData(associate(4)).transform('text');
    const forged = Buffer.concat([sealed.subarray(0, 4), Buffer.alloc(1), sealed.subarray(4)]);
    return receiver.setAssociatedData(associate(5)).transform(forged);
  };
  expect(openLengthened(() => '')).toHaveLength(5);
  expect(codeOf(() => openLengthened(String))).toBe('ERR_SHA3_AUTHENTICATION');
});
