// RCS-256 and RCS-512 as QSC computes them.
import { createHash } from 'node:crypto';
import { RCS } from 'sha3-native/qsc';
import { bytes, hex, isRefused } from '../ciphers.mjs';

export const files = /\/rcs\.json$/;

const start = (direction, { mac, key, nonce, info = '' }) =>
  new RCS(direction, bytes(key), {
    mode: mac,
    nonce: bytes(nonce),
    info: bytes(info),
    hazardousCountedNonce: true,
    hazardousQmac: true,
  });

const transform = (cipher, ad, input) => cipher.setAssociatedData(bytes(ad)).transform(input);

/** The round keys stay hidden, but the first block of keystream depends on all of them. */
function encryptBlock({ key, info, block }) {
  const cipher = start('encrypt', { key, info, nonce: block });
  return hex(cipher.transform(Buffer.alloc(32)).subarray(0, 32));
}

function runChain(vector) {
  const [sender, receiver] = [start('encrypt', vector), start('decrypt', vector)];
  return vector.steps.map(({ ad, plaintext, output }) => [
    hex(transform(sender, ad, bytes(plaintext))),
    hex(transform(receiver, ad, bytes(output))),
    hex(sender.nextNonce),
    hex(receiver.nextNonce),
  ]);
}

function runLong(vector) {
  const { ad, length } = vector;
  const plaintext = Buffer.alloc(length).map((_, i) => i % 251);
  const sealed = transform(start('encrypt', vector), ad, plaintext);
  return [
    createHash('sha3-256').update(sealed.subarray(0, length)).digest('hex'),
    hex(sealed.subarray(length)),
    transform(start('decrypt', vector), ad, sealed).equals(plaintext),
  ];
}

export function run({ text }, tally) {
  const { schedules = [], chains = [], long = [], rejects = [] } = JSON.parse(text);
  for (const [i, vector] of schedules.entries()) {
    tally.check(`schedules ${i}`, () => encryptBlock(vector), vector.encrypted);
  }
  for (const [i, vector] of chains.entries()) {
    const expected = vector.steps.map((s) => [s.output, s.plaintext, s.next_nonce, s.next_nonce]);
    tally.check(`chains ${i}`, () => runChain(vector), expected);
  }
  for (const [i, vector] of long.entries()) {
    tally.check(`long ${i}`, () => runLong(vector), [vector.ciphertext_sha3_256, vector.tag, true]);
  }
  for (const [i, vector] of rejects.entries()) {
    const open = () => transform(start('decrypt', vector), vector.ad, bytes(vector.input));
    tally.check(`rejects ${i}`, () => isRefused(open), true);
  }
}
