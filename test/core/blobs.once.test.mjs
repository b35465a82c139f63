// Blobs whose size misleads. test/package/checks/blobs.mjs has Bun's and Chromium's.
import { openAsBlob, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hashAsync } from 'sha3-native';
import { describe, expect, test } from 'vitest';
import { hex, noise, temporaryDirectory } from '../support/bytes.mjs';
import { references } from '../support/references.mjs';

const directory = temporaryDirectory();
const content = noise(200_000);

function blobOfSize(size, stream) {
  const real = new Blob([content]);
  return { size, slice: () => new Blob([]), arrayBuffer: () => real.arrayBuffer(), stream };
}

describe.each([0, Infinity])('a Blob whose size is %d', (size) => {
  test.each(['sha3-256', 'kt128', 'tuplehash128'])('is read to its end by %s', async (name) => {
    for (const stream of [() => new Blob([content]).stream(), undefined]) {
      const reports = [];
      const options = { encoding: 'hex', onProgress: (...report) => reports.push(report) };
      expect(await hashAsync(name, blobOfSize(size, stream), options)).toBe(
        hex(references[name](content)),
      );
      expect(reports.at(-1)).toEqual([content.length, content.length]);
    }
  });

  test("gives the read's error", async () => {
    const failure = new Error('no such file');
    const stream = () => new ReadableStream({ pull: (controller) => controller.error(failure) });
    await expect(hashAsync('sha3-256', blobOfSize(size, stream))).rejects.toBe(failure);
  });

  test('is cancelled by an abort', async () => {
    let cancel;
    const cancelled = new Promise((resolve) => (cancel = resolve));
    const stalled = blobOfSize(size, () => new ReadableStream({ cancel: () => cancel(true) }));
    await expect(
      hashAsync('sha3-256', stalled, { signal: AbortSignal.timeout(20) }),
    ).rejects.toMatchObject({ name: 'AbortError' });
    expect(await cancelled).toBe(true);
  });
});

test('an empty Blob gives the empty digest', async () => {
  expect(await hashAsync('sha3-256', new Blob([]), 'hex')).toBe(
    hex(references['sha3-256'](noise(0))),
  );
});

// Reading all of it is left to test/slow/sizes.mjs.
test.runIf(process.platform === 'linux').each(['abca', 'abcb'])(
  'a Blob that wraps a file of 2^32 + 3 bytes, which begins with %s, is read past the third',
  async (text) => {
    const path = join(directory, text);
    writeFileSync(path, text);
    truncateSync(path, 2 ** 32 + 3);
    const blob = await openAsBlob(path);
    const form = new FormData();
    form.set('file', blob);
    for (const input of [blob, new File([blob], 'name'), new Blob([blob]), form.get('file')]) {
      const onProgress = (done) => {
        if (done > 3) throw new Error('far enough');
      };
      await expect(hashAsync('kt128', input, { onProgress })).rejects.toThrow('far enough');
    }
  },
);
