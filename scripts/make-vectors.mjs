// Writes vectors/core.json from the `openssl` command and @noble/hashes, which must agree wherever
// both have the algorithm. It never loads this package.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { hmac } from '@noble/hashes/hmac.js';
import * as sha3 from '@noble/hashes/sha3.js';
import * as addons from '@noble/hashes/sha3-addons.js';

/** @typedef {{ length?: number, key?: string, customization?: string, name?: string, domain?: number, blockSize?: number }} Options */
/** @typedef {(...args: unknown[]) => Uint8Array} NobleFunction */

const noble = /** @type {Record<string, NobleFunction>} */ (
  /** @type {unknown} */ ({ ...sha3, ...addons, hmac })
);

/** @type {string[]} */
const lines = [];

/**
 * @param {string} algorithm
 * @param {number} rate
 * @param {Options} options
 * @param {(message: Uint8Array) => Uint8Array} byNoble
 * @param {{ openssl?: string[], sizes?: number[] }} [more]
 */
function add(algorithm, rate, options, byNoble, { openssl, sizes = [] } = {}) {
  for (const size of [0, 1, rate - 3, rate - 1, rate, rate + 1, 1000, ...sizes]) {
    const input = Uint8Array.from({ length: size }, (_, i) => i % 251);
    const digest = Buffer.from(byNoble(input)).toString('hex');
    if (openssl && execFileSync('openssl', openssl, { input }).toString('hex') !== digest) {
      throw new Error(`OpenSSL and noble disagree on ${algorithm} of ${size} bytes`);
    }
    lines.push(
      JSON.stringify({
        algorithm,
        options,
        size,
        digest,
        from: openssl ? 'openssl, noble' : 'noble',
      }),
    );
  }
}

const key = 'a key of thirty-two characters..';
const customization = 'sha3-native';
const [keyBytes, personalization] = [Buffer.from(key), Buffer.from(customization)];

add('keccak-288', 128, {}, (message) => new sha3.Keccak(128, 0x01, 36).update(message).digest());
for (const bits of [224, 256, 384, 512]) {
  const rate = 200 - bits / 4;
  const dgst = ['dgst', '-binary', `-sha3-${bits}`];
  add(`sha3-${bits}`, rate, {}, noble[`sha3_${bits}`], { openssl: dgst });
  add(`keccak-${bits}`, rate, {}, noble[`keccak_${bits}`]);
  add(
    `hmac-sha3-${bits}`,
    rate,
    { key },
    (message) => noble.hmac(noble[`sha3_${bits}`], keyBytes, message),
    { openssl: [...dgst, '-hmac', key] },
  );
}
for (const strength of [128, 256]) {
  const rate = 200 - strength / 4;
  const length = 48;
  const theirs = { dkLen: length, personalization };
  const sizes = [8180, 8191, 8192, 8193, 16_384, 100_000];
  add(
    `shake${strength}`,
    rate,
    { length: 200 },
    (message) => noble[`shake${strength}`](message, { dkLen: 200 }),
    { openssl: ['dgst', '-binary', `-shake${strength}`, '-xoflen', '200'] },
  );
  add(`cshake${strength}`, rate, { length, customization, name: 'N' }, (message) =>
    noble[`cshake${strength}`](message, { ...theirs, NISTfn: Buffer.from('N') }),
  );
  add(`turboshake${strength}`, rate, { length, domain: 7 }, (message) =>
    noble[`turboshake${strength}`](message, { dkLen: length, D: 7 }),
  );
  add(
    `kt${strength}`,
    rate,
    { length, customization },
    (message) => noble[`kt${strength}`](message, theirs),
    { sizes },
  );
  for (const xof of ['', 'xof']) {
    const macOptions = [
      `key:${key}`,
      `custom:${customization}`,
      `size:${length}`,
      `xof:${xof ? 1 : 0}`,
    ].flatMap((option) => ['-macopt', option]);
    add(
      `kmac${xof}${strength}`,
      rate,
      { length, key, customization },
      (message) => noble[`kmac${strength}${xof}`](keyBytes, message, theirs),
      { openssl: ['mac', '-binary', ...macOptions, `KMAC${strength}`] },
    );
    add(`tuplehash${xof}${strength}`, rate, { length, customization }, (message) =>
      noble[`tuplehash${strength}${xof}`]([message], theirs),
    );
    add(
      `parallelhash${xof}${strength}`,
      rate,
      { length, customization, blockSize: 512 },
      (message) => noble[`parallelhash${strength}${xof}`](message, { ...theirs, blockLen: 512 }),
      { sizes },
    );
  }
}

const about =
  'Made by scripts/make-vectors.mjs. Byte i of a message is i mod 251; for TupleHash it is the only element.';
writeFileSync(
  new URL('../vectors/core.json', import.meta.url),
  `{"about":"${about}","cases":[\n${lines.join(',\n')}\n]}\n`,
);
