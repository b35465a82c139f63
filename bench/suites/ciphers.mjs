// CSX beside ChaCha20-Poly1305, and RCS beside the KMAC that bounds it.
import { createCipheriv, createDecipheriv } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { copyFile, open } from 'node:fs/promises';
import { join } from 'node:path';
import { hash } from 'sha3-native';
import { CSX, RCS } from 'sha3-native/qsc';
import { MiB, numberFromNode, randomData, withDirectory, writeRandomFile } from '../support.mjs';

const CHACHA = 'node:crypto ChaCha20-Poly1305';
const KMAC = 'our KMAC256';

const key = randomData(64);
const shortKey = key.subarray(0, 32);
const iv = randomData(12);

/** @param {Buffer} data */
function chachaSeal(data) {
  const cipher = createCipheriv('chacha20-poly1305', shortKey, iv, { authTagLength: 16 });
  const ciphertext = cipher.update(data);
  cipher.final();
  return { ciphertext, tag: cipher.getAuthTag() };
}

/** @param {ReturnType<typeof chachaSeal>} sealed */
function chachaOpen({ ciphertext, tag }) {
  const cipher = createDecipheriv('chacha20-poly1305', shortKey, iv, { authTagLength: 16 });
  const plaintext = cipher.setAuthTag(tag).update(ciphertext);
  cipher.final();
  return plaintext;
}

/**
 * A new state for every message, as the peer has. The fixed nonce makes the output checkable.
 * @param {typeof CSX | typeof RCS} Cipher
 * @param {Buffer} cipherKey
 * @param {import('sha3-native/qsc').RcsMode} mode
 * @param {Buffer} data
 */
function prepare(Cipher, cipherKey, mode, data) {
  const sealed = Cipher.seal(cipherKey, data, /** @type {{}} */ ({ mode }));
  const nonce = sealed.subarray(0, Cipher === CSX ? 16 : 32);
  const expected = sealed.subarray(nonce.length);
  return {
    encrypt: {
      ours: () => new Cipher('encrypt', cipherKey, { mode, nonce }).transform(data),
      expected,
    },
    decrypt: { ours: () => new Cipher('decrypt', cipherKey, { mode, nonce }).transform(expected) },
  };
}

/** @param {import('../bench.mjs').Bench} bench */
async function messages(bench) {
  const data = randomData(MiB);
  const chachaSealed = chachaSeal(data);
  for (const [mode, target] of /** @type {const} */ ([
    ['qmac', 0.35],
    ['kmac24', 0.09],
    ['kmacr12', undefined],
  ])) {
    const { encrypt, decrypt } = prepare(CSX, key, mode, data);
    const common = { bytes: MiB, ...(target && { targets: { [CHACHA]: target } }) };
    await bench.compare({
      title: `CSX ${mode}, encrypt 1 MiB`,
      ...common,
      ...encrypt,
      peers: { [CHACHA]: () => chachaSeal(data) },
      unlike: [CHACHA],
    });
    await bench.compare({
      title: `CSX ${mode}, decrypt 1 MiB`,
      ...common,
      ...decrypt,
      peers: { [CHACHA]: () => chachaOpen(chachaSealed) },
    });
  }

  const short = randomData(64);
  await bench.compare({
    title: 'CSX kmac24, seal and open 64 B',
    ours: () => CSX.open(key, CSX.seal(key, short)),
    peers: { [CHACHA]: () => chachaOpen(chachaSeal(short)) },
  });

  for (const rcsKey of [shortKey, key]) {
    await bench.compare({
      title: `RCS-${8 * rcsKey.length} kmac24, encrypt 1 MiB`,
      bytes: MiB,
      ...prepare(RCS, rcsKey, 'kmac24', data).encrypt,
      peers: { [KMAC]: () => hash('kmac256', data, { key: shortKey }) },
      unlike: [KMAC],
      targets: rcsKey === shortKey ? { [KMAC]: 0.6 } : {},
    });
  }
}

/**
 * @param {import('../bench.mjs').Bench} bench
 * @param {string} directory
 */
async function files(bench, directory) {
  const bytes = 64 * MiB;
  const [plain, sealed, opened] = ['plain', 'sealed', 'opened'].map((name) =>
    join(directory, name),
  );
  for (const mode of /** @type {const} */ (['kmac24', 'qmac'])) {
    const title = `CSX ${mode}, decrypt a file of 64 MiB`;
    if (!bench.wants(title)) continue;
    await CSX.encryptFile(key, writeRandomFile(plain, bytes), sealed, { mode, overwrite: true });
    const ours = () => CSX.decryptFile(key, sealed, opened, { overwrite: true });
    await ours();
    if (!readFileSync(opened).equals(readFileSync(plain)))
      throw new Error(`${title}: wrong output`);
    const copy = async () => {
      await copyFile(plain, opened);
      const file = await open(opened, 'r+');
      await file.sync().finally(() => file.close());
    };
    await bench.compare({ title, bytes, ours, peers: { 'a copy, flushed to disk': copy } });
  }
}

/**
 * @param {import('../bench.mjs').Bench} bench
 * @param {string} directory
 */
function memory(bench, directory) {
  const title = 'CSX, memory gained while encrypting a file of 256 MiB';
  if (!bench.wants(title)) return;
  const script = `
    const { CSX } = require('sha3-native/qsc');
    const [source, before] = [process.argv[1], process.memoryUsage.rss()];
    let peak = before;
    const onProgress = () => (peak = Math.max(peak, process.memoryUsage.rss()));
    CSX.encryptFile(Buffer.alloc(64), source, source + '.csx', { onProgress })
      .then(() => console.log(String(peak - before)));`;
  const gained = numberFromNode('-e', script, writeRandomFile(join(directory, 'large'), 256 * MiB));
  bench.limit(title, { value: gained / MiB, unit: 'MiB', most: 32 });
}

/** @param {import('../bench.mjs').Bench} bench */
export default async function (bench) {
  await messages(bench);
  await withDirectory(async (directory) => {
    await files(bench, directory);
    memory(bench, directory);
  });
}
