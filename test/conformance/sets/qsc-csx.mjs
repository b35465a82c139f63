// CSX-512 and QMAC as QSC computes them, hazardous uses included.
import { CSX, QMAC } from 'sha3-native/qsc';
import { bytes, hex, isRefused } from '../ciphers.mjs';

export const files = /\/csx\.json$/;

const start = (direction, { mode, key, nonce, info }) =>
  new CSX(direction, bytes(key), {
    mode,
    nonce: bytes(nonce),
    info: bytes(info),
    hazardousChainedQmac: true,
    hazardousCountedNonce: true,
    hazardousLooseFraming: true,
    hazardousNoAuthentication: true,
    hazardousTruncatedInfo: true,
    hazardousUnverifiedPlaintext: true,
  });

function step(cipher, associated, input, isFinal) {
  for (const data of associated) cipher.setAssociatedData(bytes(data));
  return [hex(cipher.extendedTransform(bytes(input), isFinal)), hex(cipher.nextNonce)];
}

function checkCase(tally, label, vector) {
  const steps = vector.steps.map((each) => ({ ...each, sealed: each.ciphertext + each.tag }));
  const runSteps = (direction, input) => {
    const cipher = start(direction, vector);
    return steps.map((each) => step(cipher, each.ad, each[input], each.final));
  };
  const results = (output) => steps.map((each) => [each[output], each.next_nonce]);
  const both = () => [runSteps('encrypt', 'plaintext'), runSteps('decrypt', 'sealed')];
  tally.check(label, both, [results('sealed'), results('plaintext')]);
}

/** The derived keys stay hidden, so a message is compared with one that is built from them. */
function keysAgree({ key, info, cipher_key: cipherKey, mac_key: macKey }) {
  const nonce = 'a5'.repeat(16);
  const text = Buffer.alloc(128);
  const stream = start('encrypt', { mode: 'none', key: cipherKey, nonce, info: '' }).transform(
    text,
  );
  const mac = new QMAC(bytes(macKey), bytes(nonce)).feed(bytes(nonce)).feed(stream);
  const expected = Buffer.concat([stream, mac.feed(Uint8Array.of(text.length)).tag()]);
  return start('encrypt', { mode: 'qmac', key, nonce, info }).transform(text).equals(expected);
}

function qmacTag({ rate, key, nonce, info, feeds }) {
  const mac = new QMAC(bytes(key), bytes(nonce), {
    strength: 4 * (200 - rate),
    info: bytes(info),
    hazardousEmptyNonce: true,
  });
  for (const feed of feeds) mac.feed(bytes(feed));
  return hex(mac.tag());
}

export function run({ text }, tally) {
  const vectors = JSON.parse(text);
  const each = (list, check) => vectors[list]?.forEach((one, i) => check(`${list} ${i}`, one));
  each('key_setup', (label, vector) => tally.check(label, () => keysAgree(vector), true));
  each('qmac_product', (label, { a, b, product }) =>
    tally.check(label, () => hex(QMAC.multiply(bytes(a), bytes(b))), product),
  );
  each('qmac', (label, vector) => tally.check(label, () => qmacTag(vector), vector.tag));
  each('cases', (label, vector) => checkCase(tally, label, vector));
  each('reject', (label, vector) => {
    const open = () =>
      step(start('decrypt', vector), vector.ad, vector.ciphertext + vector.tag, true);
    tally.check(label, () => isRefused(open), true);
  });
}
