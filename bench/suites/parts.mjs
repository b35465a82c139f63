// A message in parts: hashing one, joining many, and checking a range.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { hash, hashAsync, hashFile, KangarooTwelve } from 'sha3-native';
import { Outline, Part } from 'sha3-native/parts';
import { median, timeInTurns } from '../measure.mjs';
import { cut, KiB, MiB, numberFromNode, randomData, withDirectory } from '../support.mjs';

/** @typedef {import('../bench.mjs').Bench} Bench */

const data = randomData(64 * MiB);
const chunks = cut(data, 64 * KiB);
const streamed = () => Readable.from(chunks, { objectMode: false });

/**
 * A part is done when it is saved. Its root is left to whoever joins it.
 * @param {Bench} bench
 * @param {string} path A file that holds `data`.
 */
async function hashing(bench, path) {
  const offset = 5_000_000_001;
  const large = { blockSize: 128 * KiB };
  /** @type {[string, string, object, (part: Part) => Promise<Part>, () => unknown][]} */
  const rows = [
    ['KT128', 'kt128', {}, (part) => part.updateAsync(data), () => hashAsync('kt128', data)],
    [
      'KT128 from a stream',
      'kt128',
      {},
      (part) => part.updateAsync(streamed()),
      () => hashAsync('kt128', streamed()),
    ],
    ['KT128 from a file', 'kt128', {}, (part) => part.file(path), () => hashFile('kt128', path)],
    [
      'ParallelHash128 in blocks of 128 KiB',
      'parallelhash128',
      large,
      (part) => part.updateAsync(data),
      () => hashAsync('parallelhash128', data, large),
    ],
  ];
  for (const [title, name, options, fill, whole] of rows) {
    const peer = title.endsWith('file') ? '`hashFile`' : '`hashAsync`';
    const start = () => new Part(name, { ...options, offset });
    await bench.compare({
      title: `A part of 64 MiB, ${title}`,
      bytes: data.length,
      ours: async () => (await fill(start())).exportState(),
      expected: start().update(data).exportState(),
      peers: { [peer]: whole },
      unlike: [peer],
      targets: { [peer]: 0.95 },
    });
  }
}

/** Prints how far the peak of memory rose, as a multiple of the saved parts, which count too. */
const JOIN_FROM_FILE = `
  const { Part } = require('sha3-native/parts');
  const before = process.memoryUsage.rss();
  const all = require('node:fs').readFileSync(process.argv[1]);
  const parts = [];
  for (let at = 0, size; at < all.length; at += size) {
    size = all.readUInt32LE(at + 8);
    parts.push(Part.importState(all.subarray(at, at + size)));
  }
  Part.join(parts).digest();
  console.log((process.memoryUsage.rss() - before) / all.length);`;

/**
 * @param {Bench} bench
 * @param {string} path Where the saved parts may be written.
 */
async function joining(bench, path) {
  const title = 'Joining and finishing 10 GiB in parts of 5 MiB';
  if (!bench.wants(title)) return;
  const bytes = data.subarray(0, 5 * MiB);
  /** @type {Buffer[]} */
  const saved = [];
  const began = performance.now();
  for (let i = 0; i < 2048; i++)
    saved.push(
      (await new Part('kt128', { offset: i * bytes.length }).updateAsync(bytes)).exportState(),
    );
  const toHash = (performance.now() - began) * 1e6;

  const parts = saved.map(Part.importState);
  const expected = parts.reduce((kt) => kt.update(bytes), new KangarooTwelve('kt128', 32)).digest();
  if (!Part.join(parts).digest().equals(expected)) throw new Error(`${title}: a wrong digest`);
  const tenth = parts.slice(0, 205);
  const times = await timeInTurns([
    () => Part.join(parts).digest(),
    () => Part.join(tenth).digest(),
    () => Part.join(saved.map(Part.importState)).digest(),
  ]);
  const [all, few, imported] = times.map(median);
  const unit = '% of hashing them';
  bench.limit(title, { value: (100 * all) / toHash, unit, most: 3 });
  bench.limit('The same, with `importState`', { value: (100 * imported) / toHash, unit });
  bench.limit('The same, beside a tenth of the parts', {
    value: all / few,
    unit: 'times',
    most: 10,
  });
  writeFileSync(path, Buffer.concat(saved));
  bench.limit('The same, memory with the saved parts', {
    value: numberFromNode('-e', JOIN_FROM_FILE, path),
    unit: 'times their size',
    most: 3,
  });
}

/** @param {AsyncIterable<Uint8Array>} checked */
async function countBytes(checked) {
  let count = 0;
  for await (const chunk of checked) count += chunk.length;
  return count;
}

/** @param {Bench} bench */
async function verifying(bench) {
  const outline = new Outline(
    'kt128',
    new Part('kt128').update(data).exportState(),
    hash('kt128', data),
  );
  const [blocking, oneThread] = ['the blocking `hash`', '`hashAsync`, one thread'];
  for (const size of [MiB, 32 * MiB]) {
    const range = { start: MiB, end: MiB + size - 1 };
    const input = data.subarray(range.start, range.end + 1);
    await bench.compare({
      title: `Verifying ${size / MiB} MiB of KT128`,
      bytes: size,
      ours: () => countBytes(outline.verify(input, range)),
      expected: size,
      peers: {
        [oneThread]: () => hashAsync('kt128', input, { threads: 1 }),
        [blocking]: () => hash('kt128', input),
      },
      unlike: [oneThread, blocking],
      targets: { [oneThread]: 0.8, [blocking]: 0.8 },
    });
  }
  await bench.compare({
    title: 'Verifying 64 MiB of KT128 from a stream',
    bytes: data.length,
    ours: () => countBytes(outline.verify(streamed())),
    expected: data.length,
    peers: { '`hashAsync`': () => hashAsync('kt128', streamed()) },
    unlike: ['`hashAsync`'],
    targets: { '`hashAsync`': 0.8 },
  });
}

/** @param {Bench} bench */
export default async function (bench) {
  await withDirectory(async (directory) => {
    writeFileSync(join(directory, 'data'), data);
    await hashing(bench, join(directory, 'data'));
    await joining(bench, join(directory, 'saved'));
  });
  await verifying(bench);
}
