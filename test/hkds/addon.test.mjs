// The raw function for one message, given what the library never passes.
import { expect, test } from 'vitest';
import { hex, noise, thrownBy } from '../support/bytes.mjs';
import { qscFunctions } from '../support/qsc-addon.mjs';
import { outcomesWhileScribbled, sharedCopy } from '../support/scribble.mjs';
import { System } from './support.mjs';

const { hkdsDecrypt } = qscFunctions;
const At = { plaintext: 48, mac: 64, hasTag: 288, isGenuine: 289, keyLength: 290, multiplier: 291 };

/** Valid until it is edited, with a tag that is wrong. */
function stage(edits) {
  const bytes = new Uint8Array(420).fill(7, 0, At.mac);
  bytes.set([1, 136, 0, 0, 0, 24, 4], At.mac);
  bytes.set([1, 1, 32, 4], At.hasTag);
  return Object.assign(bytes, edits);
}

const refusalOf = (value) => thrownBy(() => hkdsDecrypt(value)).code;

test('a wrong tag releases no plaintext', () => {
  const bytes = stage();
  hkdsDecrypt(bytes.buffer);
  expect(bytes[At.isGenuine]).toBe(0);
  expect(bytes.subarray(At.plaintext, At.mac)).toEqual(new Uint8Array(16));
});

test('only an ArrayBuffer of the right size is a stage', () => {
  const detached = stage().buffer;
  structuredClone(detached, { transfer: [detached] });
  const missized = [419, 421].map((size) => Uint8Array.from([...stage(), 0].slice(0, size)).buffer);
  for (const value of [undefined, 'text', 420, {}, stage(), detached, ...missized])
    expect(refusalOf(value)).toBe('ERR_SHA3_NATIVE_ARGUMENT');
});

test.each([
  ...[0, 24, 65, 128].map((length) => ({ [At.keyLength]: length })),
  ...[0, 3, 14].map((multiplier) => ({ [At.multiplier]: multiplier })),
  { [At.mac]: 2 },
  { [At.mac + 1]: 200 },
  { [At.mac + 7]: 1 },
])('a stage with %j is refused', (edits) => {
  expect(refusalOf(stage(edits).buffer)).toBe('ERR_SHA3_NATIVE_ARGUMENT');
});

test('a corrupt stage is refused, or has only its results written', () => {
  const fields = [12, 15, At.hasTag, At.keyLength, At.multiplier];
  for (let i = 0; i < 10; i++) fields.push(At.mac + i);
  const random = noise(4 * 3000, 'stages');
  let accepted = 0;
  for (let at = 0; at < random.length; at += 4) {
    const [a, b, c, d] = random.subarray(at);
    const before = stage({ [fields[a % fields.length]]: b, [fields[c % fields.length]]: d % 32 });
    const after = before.slice();
    try {
      hkdsDecrypt(after.buffer);
      accepted++;
      before.set(after.subarray(At.plaintext, At.mac), At.plaintext);
      before[At.isGenuine] = after[At.isGenuine];
    } catch (error) {
      expect(error.code).toBe('ERR_SHA3_NATIVE_ARGUMENT');
    }
    expect(Buffer.compare(after, before)).toBe(0);
  }
  expect(accepted).toBeGreaterThan(300);
});

// Node 24 takes a SharedArrayBuffer for an ArrayBuffer. Node 20 refuses every one of these calls.
test('another thread cannot change the key length after its check', async () => {
  const plaintextOf = (bytes) => {
    hkdsDecrypt(bytes.buffer);
    return hex(bytes.slice(At.plaintext, At.mac));
  };
  const plain = stage({ [At.hasTag]: 0 });
  const view = sharedCopy(plain);
  const outcomes = await outcomesWhileScribbled({ view, at: At.keyLength, wrong: 255 }, () =>
    plaintextOf(view),
  );
  expect([plaintextOf(plain), 'ERR_SHA3_NATIVE_ARGUMENT']).toEqual(
    expect.arrayContaining(outcomes),
  );
});

test("a ciphertext that grows after its check leaves the server's keys alone", () => {
  const system = new System();
  const plaintext = noise(16);
  const message = system.message(5, plaintext);
  const growing = new ArrayBuffer(16, { maxByteLength: 404 });
  const server = system.server({
    unsafeUnauthenticatedDevices: () => {
      growing.resize(404);
      return true;
    },
  });
  const grown = { ...message, ciphertext: new Uint8Array(growing) };
  expect(() => server.decryptUnauthenticated(grown)).toThrow(RangeError);
  expect(server.decryptUnauthenticated(message)).toEqual(plaintext);
});
