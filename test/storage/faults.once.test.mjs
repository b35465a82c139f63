// Keys, encrypted files and counters, where the file system refuses something.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { FileCounterStore } from 'sha3-native/hkds';
import { CSX } from 'sha3-native/qsc';
import { MasterKey } from 'sha3-native/skdp';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { noise, temporaryDirectory } from '../support/bytes.mjs';

const isWindows = process.platform === 'win32';
const root = temporaryDirectory();
const source = join(root, 'source');
const key = MasterKey.generate({ strength: 256 });
const fileKey = noise(64);
const counter = { mode: 256, multiplier: 4, deviceId: Buffer.alloc(12), counter: 7 };
const owner = { mode: 256, multiplier: 4, device: '00'.repeat(12) };

let folder, path;
beforeEach(() => {
  fs.writeFileSync(source, 'private');
  folder = fs.mkdtempSync(join(root, 'case-'));
  path = join(folder, 'made');
});
afterEach(() => vi.restoreAllMocks());

const listing = () => fs.readdirSync(folder);
const failure = (code, syscall) =>
  Object.assign(new Error(`${code}: refused, ${syscall}`), { code, syscall });

/** Makes `fsync` fail for each descriptor that `applies` to. */
async function failFlush(code, applies) {
  const handle = await fs.promises.open(source);
  await handle.close();
  const { sync } = handle;
  vi.spyOn(Object.getPrototypeOf(handle), 'sync').mockImplementation(function () {
    return applies(fs.fstatSync(this.fd))
      ? Promise.reject(failure(code, 'fsync'))
      : sync.call(this);
  });
}

async function decrypted() {
  await CSX.decryptFile(fileKey, path, source, { overwrite: true });
  return fs.readFileSync(source, 'utf8');
}

const WRITERS = [
  ['a key', (to) => key.save(to), async () => (await MasterKey.load(path)).id, key.id],
  ['an encrypted file', (to) => CSX.encryptFile(fileKey, source, to), decrypted, 'private'],
  [
    'a counter',
    (to) => FileCounterStore.create(to, counter),
    () => new FileCounterStore(path).load(owner),
    7,
  ],
];

describe.each(WRITERS)('%s', (_, write, read, expected) => {
  async function expectWritten() {
    await write(path);
    expect(listing()).toEqual(['made']);
    expect(await read()).toBe(expected);
  }

  test.each(['EINVAL', 'ENOTSUP', 'EACCES', 'EPERM', 'EROFS'])(
    'is written where flushing a folder gives %s',
    async (code) => {
      await failFlush(code, (stats) => stats.isDirectory());
      await expectWritten();
    },
  );

  test('leaves nothing on a disk that has become read-only', async () => {
    await failFlush('EROFS', () => fs.existsSync(path));
    await expect(write(path)).rejects.toMatchObject({ code: 'EROFS', path });
    expect(listing()).toEqual([]);
  });

  test('is written in a folder that cannot be read', async () => {
    // Imitated, since mode 0733 does not bind the owner, nor any mode root.
    const { open } = fs.promises;
    vi.spyOn(fs.promises, 'open').mockImplementation((name, ...rest) =>
      name === folder ? Promise.reject(failure('EACCES', 'open')) : open(name, ...rest),
    );
    await expectWritten();
  });

  test('is written where there are no hard links', async () => {
    vi.spyOn(fs.promises, 'link').mockRejectedValue(failure('EACCES', 'link'));
    await expectWritten();
  });

  test('is written under the longest name', async () => {
    await write(join(folder, 'n'.repeat(255)));
    expect(listing()).toEqual(['n'.repeat(255)]);
  });

  test.each([
    ['first', () => true],
    ['last', () => fs.existsSync(path)],
  ])('leaves nothing if the %s flush fails, and can be written again', async (_, applies) => {
    await failFlush('EIO', applies);
    await expect(write(path)).rejects.toMatchObject({ code: 'EIO', path });
    expect(listing()).toEqual([]);
    vi.restoreAllMocks();
    await expectWritten();
  });

  test('is named in an error, and its temporary file is not', async () => {
    const lost = join(folder, 'gone', 'made');
    const error = await write(lost).catch((thrown) => thrown);
    expect(error).toMatchObject({
      code: 'ENOENT',
      path: lost,
      message: expect.stringContaining(lost),
    });
    expect(error.message).not.toContain('.tmp');
  });

  test("never replaces a user's file", async () => {
    fs.writeFileSync(path, 'mine');
    await expect(write(path)).rejects.toThrow('exists');
    expect([listing(), fs.readFileSync(path, 'utf8')]).toEqual([['made'], 'mine']);
  });
});

test('without fsync a key is saved, but a counter is refused', async () => {
  await failFlush('ERR_ACCESS_DENIED', () => true);
  await expect(FileCounterStore.create(path, counter)).rejects.toThrow('does not allow fsync');
  expect(listing()).toEqual([]);
  await key.save(path);
  expect(fs.readFileSync(path)).toEqual(key.serialize());
});

test('a counter takes an empty folder, and gives it back if that fails', async () => {
  fs.mkdirSync(path);
  await failFlush('EIO', () => fs.readdirSync(path).length > 0);
  await expect(FileCounterStore.create(path, counter)).rejects.toMatchObject({ code: 'EIO' });
  expect([listing(), fs.readdirSync(path)]).toEqual([['made'], []]);
  vi.restoreAllMocks();
  expect(await (await FileCounterStore.create(path, counter)).load(owner)).toBe(7);
});

test('of racing counters one is made', async () => {
  const results = await Promise.allSettled(
    [0, 1, 2, 3].map((i) => FileCounterStore.create(path, { ...counter, counter: i })),
  );
  const codes = results.map(({ reason }) => reason?.code);
  expect(codes.filter((code) => code === 'EEXIST')).toHaveLength(3);
  expect(await new FileCounterStore(path).load(owner)).toBe(codes.indexOf(undefined));
  expect(listing()).toEqual(['made']);
});

describe('a file that is to be replaced', () => {
  const replace = () => CSX.encryptFile(fileKey, source, path, { overwrite: true });
  beforeEach(() => fs.writeFileSync(path, 'old'));

  test.skipIf(isWindows)('stays if its folder fails to flush', async () => {
    await failFlush('EIO', (stats) => stats.isDirectory());
    await expect(replace()).rejects.toMatchObject({ code: 'EIO' });
    expect([listing(), fs.readFileSync(path, 'utf8')]).toEqual([['made'], 'old']);
  });

  test.runIf(isWindows)('stays while it is open, and the error says so', async () => {
    const held = fs.openSync(path, 'r');
    const error = await replace().catch((thrown) => thrown);
    fs.closeSync(held);
    expect(error.message).toContain(`'${path}'. It is open in this or another program`);
    expect(error.message).not.toContain('.tmp');
    expect([listing(), fs.readFileSync(path, 'utf8')]).toEqual([['made'], 'old']);
  });
});

test("a key is saved under Node's permission model, or the cause is named", () => {
  const flag = ['--permission', '--experimental-permission'].find((name) =>
    process.allowedNodeEnvironmentFlags.has(name),
  );
  const script = `require(process.argv[1]).MasterKey.generate({ strength: 256 }).save(process.argv[2])
    .then(() => console.log('saved'), (error) => console.log(error.message))`;
  const entry = createRequire(import.meta.url).resolve('sha3-native/skdp');
  const saveAllowing = (allowed) => {
    const flags = [flag, '--allow-addons', '--allow-fs-read=*', `--allow-fs-write=${allowed}`];
    return spawnSync(process.execPath, [...flags, '-e', script, entry, path], { encoding: 'utf8' })
      .stdout;
  };
  expect(saveAllowing(path)).toContain('--allow-fs-write for its whole folder');
  expect(listing()).toEqual([]);
  expect(saveAllowing(join(folder, '*'))).toBe('saved\n');
  expect(listing()).toEqual(['made']);
});
