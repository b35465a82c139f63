// A long run of the fuzzer on the reader of saved parts, and a real message of more than 4 GiB.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { KangarooTwelve } from 'sha3-native';
import { Outline, Part } from 'sha3-native/parts';
import { fuzz } from '../parts/fuzzer.mjs';

test('changed saved parts', async (t) => {
  t.diagnostic(JSON.stringify(await fuzz(process.env.SHA3_TEST_SEED ?? 'slow', 100_000)));
});

test('parts of a message past 2^32 bytes, and a range across that offset', async () => {
  const piece = Buffer.alloc(2 ** 26 + 1, 'a text of 23 characters');
  const [plain, saved] = [new KangarooTwelve('kt128', 32), []];
  for (let i = 0; i < 65; i++) {
    piece[0] = i;
    const part = new Part('kt128', { offset: i * piece.length });
    saved.unshift((await part.updateAsync(piece, { also: [plain] })).exportState());
  }
  const whole = Part.join(saved.map(Part.importState));
  assert.deepEqual(whole.digest(), plain.digest());

  const outline = new Outline('kt128', whole.exportState(), plain.digest());
  const range = { start: 2 ** 32 - 3, end: 2 ** 32 + 99 };
  assert.deepEqual(outline.cover(range), { start: 2 ** 32 - 8192, end: 2 ** 32 + 8191 });
  // The last piece starts at 2^32 + 64.
  const input = Buffer.concat([piece.subarray(-8192 - 64), piece.subarray(0, 8192 - 64)]);
  const chunks = [];
  for await (const chunk of outline.verify(input, range)) chunks.push(chunk);
  assert.deepEqual(Buffer.concat(chunks), input.subarray(8192 - 3, 8192 + 100));
});
