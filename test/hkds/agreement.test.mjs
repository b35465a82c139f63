import { describe, expect, test } from 'vitest';
import { MemoryReplayGuard } from 'sha3-native/hkds';
import { run } from '../conformance/sets/hkds.mjs';
import { Tally } from '../conformance/tally.mjs';
import { hex, noise, readVectors } from '../support/bytes.mjs';
import { System, withCode } from './support.mjs';

test("the reference's vectors", async () => {
  const tally = new Tally();
  await run({ text: JSON.stringify(readVectors('qsc/hkds.json')) }, tally);
  expect(tally.details()).toEqual([]);
  expect(tally.passed).toBeGreaterThan(300);
});

const results = (batch) => Array.from({ length: batch.length }, (_, i) => batch.get(i));

describe.each([128, 256, 512])('mode %i', (mode) => {
  test.each([2, 4, 6, 8, 10, 12])(
    'multiplier %i: every slot agrees with the model',
    async (multiplier) => {
      const system = new System(mode, multiplier);
      const { cacheSize, rate } = system;
      const [server, plainServer] = [system.server(), system.plainServer()];
      const first = cacheSize * Math.floor(3e9 / cacheSize);
      const plaintexts = Array.from({ length: cacheSize + 1 }, (_, i) => noise(16, i));
      const plainClient = await system.client(first);
      const plain = await Promise.all(
        plaintexts.map((text) => plainClient.encryptUnauthenticated(text)),
      );
      expect(plain).toEqual(plaintexts.map((text, i) => system.message(first + i, text)));
      expect(plain.map((message) => plainServer.decryptUnauthenticated(message))).toEqual(
        plaintexts,
      );
      expect(results(plainServer.decryptUnauthenticatedMany(plain))).toEqual(plaintexts);

      const texts = plaintexts.slice(2);
      const tagged = [];
      for (const [i, text] of texts.entries()) {
        // These lengths end KMAC's first block just short of, on and past its edge.
        const associatedData = noise(
          [0, 1, 31, 32, rate - 12, rate - 11, rate - 10, 999][i % 8],
          i,
        );
        const message = await (await system.client(first + i)).encrypt(text, associatedData);
        expect(message).toEqual(system.message(first + i, text, associatedData));
        tagged.push({ ...message, associatedData });
      }
      expect(tagged.map((message) => server.decrypt(message))).toEqual(texts);
      expect(results(server.decryptMany(tagged))).toEqual(texts);
    },
  );

  test.each([0, 1, 2, 7, 9, 128, 129, 4100])('batches of %i', async (count) => {
    const system = new System(mode);
    const distinct = Array.from({ length: Math.min(count, 37) }, (_, i) => {
      const [deviceId, text, counter] = [noise(12, i), noise(16, i), 2 * i * 1_000_003];
      const ksn = system.ksn(counter, deviceId);
      const key = system.deviceKey(deviceId);
      const [plain, tagged] = [undefined, ''].map((data) =>
        system.message(counter, text, data, deviceId),
      );
      return { deviceId, text, ksn, key, plain, tagged, token: system.token(counter, deviceId) };
    });
    const all = (field) => Array.from({ length: count }, (_, i) => distinct[i % 37][field]);
    for (const [server, method, input, output] of [
      [system.server(), 'deviceKey', 'deviceId', 'key'],
      [system.server(), 'encryptToken', 'ksn', 'token'],
      [system.server(), 'decrypt', 'tagged', 'text'],
      [system.plainServer(), 'decryptUnauthenticated', 'plain', 'text'],
    ]) {
      for (const form of ['Many', 'ManyAsync']) {
        const { data, refused, length } = await server[method + form](all(input));
        expect([hex(data), refused.size, length]).toEqual([
          hex(Buffer.concat(all(output))),
          0,
          count,
        ]);
      }
    }
  });
});

describe('a batch', () => {
  const system = new System();
  const text = noise(16);
  const good = (counter, data = '') => ({
    ...system.message(counter, text, data),
    associatedData: data,
  });

  test.each(['decryptMany', 'decryptManyAsync'])(
    '%s refuses messages one by one',
    async (method) => {
      const forged = { ...good(20), associatedData: 'x' };
      const messages = [good(0), forged, good(33), good(4), good(4), good(2), good(6, 'data')];
      const server = system.server({ replayGuard: new MemoryReplayGuard() });
      const result = await server[method](messages);
      expect([...result.refused]).toEqual([
        [1, 'ERR_SHA3_HKDS_AUTHENTICATION'],
        [2, 'ERR_SHA3_HKDS_LAST_SLOT'],
        [4, 'ERR_SHA3_HKDS_REPLAY'],
        [5, 'ERR_SHA3_HKDS_REPLAY'],
      ]);
      const none = Buffer.alloc(16);
      expect(result.data).toEqual(Buffer.concat([text, none, none, text, none, none, text]));
      expect(() => result.get(1)).toThrow(expect.objectContaining(withCode('AUTHENTICATION')));
      expect(() => result.get(7)).toThrow(RangeError);
      expect((await system.server()[method]([good(33)])).refused.size).toBe(1);
    },
  );

  test('keeps the order of replays across threads, and reports progress', async () => {
    const server = system.server({ replayGuard: new MemoryReplayGuard() });
    const reports = [];
    const messages = [...Array(5000).fill(good(0)), good(2)];
    const onProgress = (...report) => reports.push(report);
    const { refused } = await server.decryptManyAsync(messages, { threads: 3, onProgress });
    expect([refused.size, refused.has(0), refused.has(5000)]).toEqual([4999, false, false]);
    expect(reports.at(-1)).toEqual([5001, 5001]);
  });

  test('reaches the replay guard after earlier calls, even past one that fails', async () => {
    const server = system.server({ replayGuard: new MemoryReplayGuard() });
    const forged = { ...good(0), associatedData: 'x' };
    const [long, malformed, short] = await Promise.allSettled([
      server.decryptManyAsync([...Array(5000).fill(forged), good(0)], { threads: 1 }),
      server.decryptManyAsync([{}]),
      server.decryptManyAsync([good(2)]),
    ]);
    expect(malformed.reason).toBeInstanceOf(TypeError);
    expect([long.value.get(5000), short.value.get(0)]).toEqual([text, text]);
  });

  test('mixes long associated data with none', async () => {
    const long = good(0, noise(400_000));
    const messages = [long, long, good(2), long, good(4), good(6)];
    expect(results(system.server().decryptMany(messages))).toEqual(messages.map(() => text));
    expect(results(await system.server().decryptManyAsync(messages))).toEqual(
      messages.map(() => text),
    );
  });

  test('that is aborted or malformed leaves the replay guard alone', async () => {
    const replayGuard = new MemoryReplayGuard();
    const server = system.server({ replayGuard });
    const messages = Array(5000).fill(good(0));
    const controller = new AbortController();
    const options = { signal: controller.signal, onProgress: () => controller.abort() };
    await expect(server.decryptManyAsync(messages, options)).rejects.toMatchObject({
      name: 'AbortError',
    });
    messages.push({ ...good(0), ciphertext: text });
    const problem = 'messages[5000]: ciphertext must have 32 bytes, not 16';
    expect(() => server.decryptMany(messages)).toThrow(problem);
    await expect(server.decryptManyAsync(messages)).rejects.toThrow(problem);
    expect([...replayGuard]).toEqual([]);
  });

  test('fails if its server is destroyed meanwhile', async () => {
    const server = system.server();
    const pending = [
      server.decryptManyAsync([good(0)]),
      server.deviceKeyManyAsync([system.deviceId]),
    ];
    server.destroy();
    for (const { reason } of await Promise.allSettled(pending))
      expect(reason.code).toBe('ERR_SHA3_DESTROYED');
  });

  test('takes no more requests once its server is destroyed', async () => {
    let asked = 0;
    let askedBefore;
    const server = system.server({ authorizeToken: () => ++asked > 0 });
    const onProgress = () => {
      askedBefore ??= asked;
      server.destroy();
    };
    const ksns = Array(5000).fill(system.ksn(0));
    await expect(server.encryptTokenManyAsync(ksns, { threads: 1, onProgress })).rejects.toThrow(
      'destroyed',
    );
    expect(asked).toBe(askedBefore);
  });
});
