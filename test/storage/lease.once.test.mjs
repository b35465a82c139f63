// A file on which another process holds a write lease, as NFS and Samba servers do.
import { readFileSync } from 'node:fs';
import { hashFile } from 'sha3-native';
import { CSX } from 'sha3-native/qsc';
import { describe, expect, test } from 'vitest';
import { digestOf, Folder, isLinux, lacks, passed } from '../cli/support.mjs';

// 1024 is F_SETLEASE. Linux asks for the lease with SIGIO, and the holder takes its time.
const HOLDER = `use Fcntl; $| = 1; open(F, '+<', 'a') or die;
  $SIG{IO} = sub { select(undef, undef, undef, 0.1); print "asked\\n"; exit };
  fcntl(F, 1024, F_WRLCK) or die $!; print "held\\n"; sleep 60;`;

async function whileLeased(work) {
  const folder = new Folder({ a: 'abc', b: Buffer.alloc(2 ** 22) });
  const { seen, until, ended } = folder.start('perl', ['-e', HOLDER]);
  await Promise.race([until(/held/), ended]);
  await work(folder);
  await ended;
  expect(seen).toEqual({ stdout: 'held\nasked\n', stderr: '' });
}

describe.skipIf(!isLinux || lacks('perl'))('is waited for by', () => {
  const A = digestOf('abc');

  test('hashFile', () =>
    whileLeased(async (folder) => {
      expect(await hashFile('sha3-256', folder.at('a'), 'hex')).toBe(A);
    }));

  test.each([
    ['blocking reads', ['a'], ''],
    ['threads', ['a', 'b'], `${digestOf(Buffer.alloc(2 ** 22))}  b\n`],
  ])('the command, with %s', (_, args, rest) =>
    whileLeased((folder) => {
      expect(folder.run(args)).toEqual(passed(`${A}  a\n${rest}`));
    }),
  );

  test('CSX.encryptFile', () =>
    whileLeased(async (folder) => {
      const key = Buffer.alloc(64, 1);
      await CSX.encryptFile(key, folder.at('a'), folder.at('sealed'));
      await CSX.decryptFile(key, folder.at('sealed'), folder.at('opened'));
      expect(readFileSync(folder.at('opened'), 'utf8')).toBe('abc');
    }));
});
