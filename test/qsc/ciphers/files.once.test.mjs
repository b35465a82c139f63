import { createHook } from 'node:async_hooks';
import { execFileSync } from 'node:child_process';
import { getEventListeners } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { kmac256 } from '@noble/hashes/sha3-addons.js';
import { CSX, RCS } from 'sha3-native/qsc';
import { beforeEach, describe, expect, onTestFinished, test } from 'vitest';
import { hex, noise, temporaryDirectory } from '../../support/bytes.mjs';
import { csxSeal, toBytes } from './model.mjs';

const HEADER = 43;
const chunkSize = 1024;
const key = noise(64, 'key');
const root = temporaryDirectory();
const isPosix = process.platform !== 'win32';

let folder, plain, sealed, opened;
beforeEach(() => {
  folder = fs.mkdtempSync(join(root, 'case-'));
  [plain, sealed, opened] = ['plain', 'sealed', 'opened'].map((name) => join(folder, name));
});

const listing = () => fs.readdirSync(folder).sort();
const contentOf = (path) => fs.readFileSync(path, 'hex');

async function encrypt(data, options) {
  fs.writeFileSync(plain, data);
  await CSX.encryptFile(key, plain, sealed, { chunkSize, overwrite: true, ...options });
  return fs.readFileSync(sealed);
}

/** The failure must neither create a file nor replace one. */
async function refusal(file, options, otherKey = key) {
  fs.writeFileSync(sealed, file);
  fs.writeFileSync(opened, 'precious');
  const before = listing();
  const attempts = [opened, join(folder, 'new')].map((path) =>
    CSX.decryptFile(otherKey, sealed, path, { ...options, overwrite: path === opened }).then(
      () => 'accepted',
      ({ code }) => code,
    ),
  );
  const [code, secondCode] = await Promise.all(attempts);
  expect(secondCode).toBe(code);
  expect(listing()).toEqual(before);
  expect(fs.readFileSync(opened, 'utf8')).toBe('precious');
  return code;
}

describe('what was stored by format version 1', () => {
  const stored = JSON.parse(fs.readFileSync(new URL('stored-v1.json', import.meta.url), 'utf8'));
  const counting = (length) => Buffer.alloc(length).map((_, i) => i % 251);

  test.each(stored.files)('a $mode file of $length bytes', async ({ file, ...fixture }) => {
    fs.writeFileSync(sealed, file, 'hex');
    await CSX.decryptFile(counting(64), sealed, opened, { associatedData: fixture.associatedData });
    expect(contentOf(opened)).toBe(hex(counting(fixture.length)));
  });

  test.each(stored.sealed)('a message from $cipher in $mode', ({ cipher, mode, ...fixture }) => {
    const message = Buffer.from(fixture.sealed, 'hex');
    const plaintext = { CSX, RCS }[cipher].open(counting(fixture.keyLength), message, { mode });
    expect(plaintext).toEqual(counting(fixture.length));
  });
});

test.each([
  ['kmac24', 1],
  ['qmac', 3],
])('a %s file is what the manual describes', async (mode, code) => {
  const data = noise(2 * chunkSize);
  const file = await encrypt(data, { mode, associatedData: 'label' });
  const header = file.subarray(0, HEADER);
  expect(hex(header.subarray(0, 11))).toBe(`894353580d0a1a0a010${code}0a`);
  const fileKey = kmac256(key, Buffer.concat([Buffer.from('label'), header]), {
    dkLen: 64,
    personalization: Buffer.from('sha3-native CSX file'),
  });
  const chunks = [0, 1, 2].map((i) =>
    csxSeal({
      mode,
      key: Buffer.from(fileKey),
      nonce: toBytes(BigInt(i) << 64n, 16),
      info: '',
      associatedData: '',
      plaintext: data.subarray(i * chunkSize, (i + 1) * chunkSize),
    }),
  );
  expect(hex(file)).toBe(hex(Buffer.concat([header, ...chunks])));
});

describe.each([
  ['kmac24', 64],
  ['kmacr12', 64],
  ['qmac', 32],
])('%s', (mode, tagLength) => {
  const stride = chunkSize + tagLength;

  test.each([0, 1, 1023, 1024, 1025, 9000])('%i bytes come back', async (length) => {
    const file = await encrypt(noise(length), { mode });
    expect(file.length).toBe(HEADER + length + tagLength * (Math.floor(length / chunkSize) + 1));
    await CSX.decryptFile(key, sealed, opened, { threads: 1 + (length % 3) });
    expect(contentOf(opened)).toBe(hex(noise(length)));
    expect(listing()).toEqual(['opened', 'plain', 'sealed']);
  });

  test('damage leaves nothing and replaces nothing', async () => {
    const file = await encrypt(noise(2 * chunkSize + 10), { mode });
    const part = (from, to) => file.subarray(HEADER + from * stride, to && HEADER + to * stride);
    const other = await encrypt(noise(2 * chunkSize + 10), { mode });
    const flips = [9, 10, 11, HEADER - 1, HEADER, HEADER + stride - 1, HEADER + stride, -1];
    const cuts = [8, 20, HEADER, HEADER + 5, HEADER + stride, HEADER + 2 * stride, file.length - 1];
    const damaged = [
      ...flips.map((at) => Buffer.from(file.with(at, file.at(at) ^ 1))),
      ...cuts.map((length) => file.subarray(0, length)),
      Buffer.concat([file, Buffer.alloc(1)]),
      Buffer.concat([file.subarray(0, HEADER), part(1, 2), part(0, 1), part(2)]),
      Buffer.concat([file.subarray(0, HEADER), part(0, 1), part(2)]),
      Buffer.concat([file.subarray(0, HEADER + stride), other.subarray(HEADER + stride)]),
      Buffer.concat([file.subarray(0, -tagLength), Buffer.alloc(1), file.subarray(-tagLength)]),
    ];
    for (const each of damaged) expect(await refusal(each)).toBe('ERR_SHA3_AUTHENTICATION');
    expect(await refusal(file, {}, noise(64))).toBe('ERR_SHA3_AUTHENTICATION');
    expect(await refusal(file, { associatedData: 'x' })).toBe('ERR_SHA3_AUTHENTICATION');
  });
});

test('other files and later versions are named as such', async () => {
  const file = await encrypt('text');
  expect(await refusal('')).toBe('ERR_SHA3_FILE_FORMAT');
  expect(await refusal(file.toString('utf8'))).toBe('ERR_SHA3_FILE_FORMAT');
  expect(await refusal(file.with(8, 2))).toBe('ERR_SHA3_FILE_VERSION');
  expect(await refusal(file.with(10, 40))).toBe('ERR_SHA3_AUTHENTICATION');
});

test('chunks have from 1 KiB to 16 MiB', async () => {
  const file = await encrypt('text', { chunkSize: 2 ** 24 });
  await CSX.decryptFile(key, sealed, opened);
  expect(fs.readFileSync(opened, 'utf8')).toBe('text');
  for (const bits of [9, 25]) {
    fs.writeFileSync(sealed, file.with(10, bits));
    await expect(CSX.decryptFile(key, sealed, join(folder, 'new'))).rejects.toThrow(/header/);
    await expect(encrypt('text', { chunkSize: 2 ** bits })).rejects.toThrow(RangeError);
  }
});

test('the default chunks, with progress, and no destination until the end', async () => {
  const data = noise(2 ** 21 + 5);
  const { length } = await encrypt(data, { chunkSize: undefined });
  const reports = [];
  const onProgress = (done, total) => reports.push([done, total, fs.existsSync(opened)]);
  await CSX.decryptFile(key, pathToFileURL(sealed), Buffer.from(opened), { onProgress });
  const ends = [HEADER, HEADER + 2 ** 20 + 64, HEADER + 2 ** 21 + 128, length];
  expect(reports).toEqual(ends.map((done) => [done, length, false]));
  expect(fs.readFileSync(opened).equals(data)).toBe(true);
  if (isPosix) expect(fs.statSync(opened).mode & 0o777).toBe(0o600);
});

test('an abort or a throwing callback leaves nothing', async () => {
  const file = await encrypt(noise(9000));
  const controller = new AbortController();
  const abortLater = (done) => done > 2000 && controller.abort();
  expect(await refusal(file, { signal: controller.signal, onProgress: abortLater })).toBe(
    'ABORT_ERR',
  );
  expect(await refusal(file, { signal: AbortSignal.abort() })).toBe('ABORT_ERR');
  const onProgress = (done) => done > 2000 && JSON.parse(Buffer.from(1));
  expect(await refusal(file, { onProgress })).toBe('ERR_INVALID_ARG_TYPE');
});

test('a destination is replaced only on request, even one that appears meanwhile', async () => {
  await encrypt('secret');
  const onProgress = () => fs.writeFileSync(opened, 'precious');
  for (const options of [{ onProgress }, {}]) {
    await expect(CSX.decryptFile(key, sealed, opened, options)).rejects.toHaveProperty(
      'code',
      'EEXIST',
    );
    expect(fs.readFileSync(opened, 'utf8')).toBe('precious');
  }
  await CSX.decryptFile(key, sealed, sealed, { overwrite: true });
  expect(fs.readFileSync(sealed, 'utf8')).toBe('secret');
  expect(listing()).toEqual(['opened', 'plain', 'sealed']);
});

test('the key is taken when the call is made', async () => {
  fs.writeFileSync(plain, 'secret');
  const copy = Buffer.from(key);
  const encrypting = CSX.encryptFile(copy, plain, sealed);
  copy.fill(0);
  await encrypting;
  await CSX.decryptFile(key, sealed, opened);
  expect(fs.readFileSync(opened, 'utf8')).toBe('secret');
});

test.runIf(isPosix)('pipes, links and the longest names', async () => {
  const pipe = join(folder, 'pipe');
  execFileSync('mkfifo', [pipe]);
  const long = join(folder, 'n'.repeat(255));
  const data = noise(200_000);
  await Promise.all([fs.promises.writeFile(pipe, data), CSX.encryptFile(key, pipe, long)]);
  fs.writeFileSync(plain, 'old');
  fs.symlinkSync(plain, opened);
  await CSX.decryptFile(key, long, opened, { overwrite: true });
  expect(fs.readFileSync(plain).equals(data)).toBe(true);
  await expect(CSX.decryptFile(key, long, pipe, { overwrite: true })).rejects.toThrow(/regular/);
});

describe.runIf(isPosix)('a pipe that has gone silent', () => {
  beforeEach(() => void execFileSync('mkfifo', [plain]));

  function holdOpen(bytes) {
    const writer = fs.openSync(plain, 'r+');
    onTestFinished(() => fs.closeSync(writer));
    fs.writeSync(writer, bytes);
  }

  test.each([false, true])('does not hold up an abort (it has a writer: %s)', async (hasWriter) => {
    if (hasWriter) holdOpen(noise(chunkSize + 1));
    const signal = AbortSignal.timeout(50);
    const error = await CSX.encryptFile(key, plain, sealed, { chunkSize, signal }).catch((e) => e);
    expect([error.code, error.cause]).toEqual(['ABORT_ERR', signal.reason]);
    expect(listing()).toEqual(['plain']);
  });

  test('does not hold up the news of a wrong key', async () => {
    fs.writeFileSync(sealed, noise(3 * chunkSize));
    await CSX.encryptFile(key, sealed, sealed, { chunkSize, overwrite: true });
    holdOpen(fs.readFileSync(sealed).subarray(0, 2 * chunkSize));
    await expect(CSX.decryptFile(noise(64), plain, opened)).rejects.toThrow(/the key or/);
    expect(listing()).toEqual(['plain', 'sealed']);
  });
});

test('a source that is cut while it is read gives no file', async () => {
  const onProgress = () => fs.truncateSync(plain, 10);
  await expect(encrypt(noise(20 * chunkSize), { threads: 1, onProgress })).rejects.toMatchObject({
    code: 'ERR_SHA3_FILE_CHANGED',
  });
  expect(listing()).toEqual(['plain']);
});

test('one thread means one job at a time, and the signal keeps no listener', async () => {
  const jobs = new Set();
  let most = 0;
  const hook = createHook({
    init(id, type) {
      if (type === 'sha3-native') most = Math.max(most, jobs.add(id).size);
    },
    before: (id) => jobs.delete(id),
  }).enable();
  onTestFinished(() => hook.disable());
  const { signal } = new AbortController();
  await encrypt(Buffer.alloc(2 ** 22), { chunkSize: 2 ** 20, threads: 1, signal });
  expect(most).toBe(1);
  expect(getEventListeners(signal, 'abort')).toEqual([]);
});

test('chunks that take several reads come back', async () => {
  const data = noise(2 ** 22 + 5);
  await encrypt(data, { mode: 'qmac', chunkSize: 2 ** 22 });
  await CSX.decryptFile(key, sealed, opened);
  expect(fs.readFileSync(opened).equals(data)).toBe(true);
});

test('errors name their cause and path', async () => {
  const failure = (...args) => CSX.encryptFile(...args).catch((error) => error);
  expect(await failure(key, plain, sealed)).toMatchObject({ code: 'ENOENT', path: plain });
  fs.writeFileSync(plain, 'text');
  const nowhere = join(folder, 'missing', 'sealed');
  expect(await failure(key, plain, nowhere)).toMatchObject({ code: 'ENOENT', path: nowhere });
  const onProgress = () => expect.unreachable();
  const asFolder = join(folder, 'missing/');
  expect(await failure(key, plain, asFolder, { onProgress })).toMatchObject({
    code: 'ENOENT',
    path: asFolder,
  });
  expect(await failure(key, root, sealed)).toMatchObject({ code: 'EISDIR', path: root });
  for (const [args, code] of [
    [[key.subarray(1), plain, sealed], 'ERR_OUT_OF_RANGE'],
    [[key, 3, sealed], 'ERR_INVALID_ARG_TYPE'],
    [[key, plain, ''], 'ERR_INVALID_ARG_VALUE'],
    [[key, plain, sealed, { mode: 'none' }], 'ERR_INVALID_ARG_VALUE'],
    [[key, plain, sealed, { chunkSize: 3000 }], 'ERR_OUT_OF_RANGE'],
    [[key, plain, sealed, { overwrite: 'yes' }], 'ERR_INVALID_ARG_TYPE'],
    [[key, plain, sealed, { nonce: key }], 'ERR_SHA3_UNKNOWN_OPTION'],
  ]) {
    expect(await failure(...args)).toHaveProperty('code', code);
  }
  expect(listing()).toEqual(['plain']);
});
