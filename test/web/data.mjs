// The vectors as JSON for cases.mjs, with answers that were published or come from other programs.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { kt128 } from '@noble/hashes/sha3-addons.js';
import { readRecords } from '../conformance/records.mjs';

const CAVP = /(SHA3_\d+|SHAKE\d+)(ShortMsg|LongMsg|VariableOut)\.rsp(\.gz)?$/;
const own = (name) => JSON.parse(readFileSync(new URL(`../../vectors/${name}`, import.meta.url)));

function* cavpCases(folder) {
  for (const path of readdirSync(folder, { recursive: true })) {
    const [, algorithm, , isZipped] = CAVP.exec(path) ?? [];
    if (algorithm === undefined) continue;
    const bytes = readFileSync(join(folder, path));
    const records = readRecords(String(isZipped ? gunzipSync(bytes) : bytes));
    for (const { Msg, Len = 4 * Msg.length, Outputlen = 0, answer } of records)
      if (Outputlen % 8 === 0) yield { algorithm, message: Msg, bits: Number(Len), digest: answer };
  }
}

/** @param folder Where NIST's response files may be. */
export function webData(folder) {
  const long = Uint8Array.from({ length: 3_000_001 }, (_, i) => i % 251);
  const sha3 = (bytes, encoding) => createHash('sha3-256').update(bytes).digest(encoding);
  const text = 'abcd+/ü€😀\ud800';
  return {
    core: own('core.json').cases,
    cubehash: own('cubehash.json'),
    cavp: [...cavpCases(folder)],
    long: {
      size: long.length,
      'sha3-256': sha3(long, 'hex'),
      kt128: Buffer.from(kt128(long, { dkLen: 32 })).toString('hex'),
    },
    rows: Array.from({ length: 9 }, (_, i) => sha3(long.subarray(200 * i, 200 * i + 200), 'hex')),
    text: ['hex', 'base64', 'base64url'].map((encoding) => [text, encoding, sha3(text, encoding)]),
  };
}

export function assertPassed(t, report, { core, cubehash, cavp }) {
  assert.deepEqual(report.error ?? report.failures, []);
  assert.ok(report.passed > core.length + cubehash.length + cavp.length);
  t.diagnostic(`${report.passed} cases passed on ${report.engine}`);
}
