// The command as whole processes, start-up included, on files in the page cache.
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hashFile } from 'sha3-native';
import { command, isInstalled, OPENSSL, ours } from '../command.mjs';
import { median, timeInTurns } from '../measure.mjs';
import { GiB, KiB, MiB, randomData, withDirectory, writeRandomFile } from '../support.mjs';

/** @typedef {import('../bench.mjs').Bench} Bench */

/**
 * @param {Bench} bench
 * @param {{ title: string, paths: () => string[], bytes: number, target?: number }} work
 */
async function besideOpenssl(bench, { title, paths, bytes, target }) {
  if (!bench.wants(title) || !isInstalled('openssl')) return;
  const names = paths();
  await bench.compare({
    title,
    bytes,
    ours: ours(['-b', ...names]),
    peers: { [OPENSSL]: command('openssl', ['dgst', '-sha3-256', '-r', ...names]) },
    targets: target === undefined ? {} : { [OPENSSL]: target },
  });
}

/**
 * @param {Bench} bench
 * @param {() => string} largeFile
 */
async function treeHash(bench, largeFile) {
  const title = 'Command, `-a kt128`, 1 GiB';
  if (!bench.wants(title)) return;
  const path = largeFile();
  const programs = ['sha256sum', 'b3sum'].filter(isInstalled);
  const peers = Object.fromEntries(programs.map((name) => [`\`${name}\``, command(name, [path])]));
  await bench.compare({
    title,
    bytes: GiB,
    ours: ours(['-a', 'kt128', '--no-names', path]),
    expected: `${await hashFile('kt128', path, 'hex')}\n`,
    peers,
    unlike: Object.keys(peers),
  });
}

/**
 * @param {Bench} bench
 * @param {string} directory
 */
async function startUp(bench, directory) {
  const [file, list] = [join(directory, 'tiny'), join(directory, 'tiny.sha3')];
  writeFileSync(file, 'abc');
  writeFileSync(list, `${createHash('sha3-256').update('abc').digest('hex')}  ${file}\n`);
  for (const [work, args] of Object.entries({ hashing: [file], checking: ['-c', list] })) {
    const title = `Command, start-up beyond \`node -e 0\`, ${work}`;
    if (!bench.wants(title)) continue;
    const [times, bare] = await timeInTurns([ours(args), command(process.execPath, ['-e', '0'])]);
    const value = median(times.map((time, turn) => time - bare[turn])) / 1e6;
    bench.limit(title, { value, unit: 'ms', most: 25 });
  }
}

/** @param {Bench} bench */
export default function (bench) {
  return withDirectory(async (directory) => {
    /** @type {string | undefined} */
    let large;
    const largeFile = () => (large ??= writeRandomFile(join(directory, 'large'), GiB));
    /** @param {number} count */
    const numbered = (count) =>
      Array.from({ length: count }, (_, i) => join(directory, `${count}-${i}`));

    await startUp(bench, directory);
    await besideOpenssl(bench, {
      title: 'Command, one file of 1 GiB',
      paths: () => [largeFile()],
      bytes: GiB,
      target: 1,
    });
    await treeHash(bench, largeFile);
    await besideOpenssl(bench, {
      title: 'Command, 256 files of 4 MiB',
      paths: () => numbered(256).map((path) => writeRandomFile(path, 4 * MiB)),
      bytes: GiB,
      target: 3.5,
    });
    await besideOpenssl(bench, {
      title: 'Command, 8,192 files of 16 KiB',
      paths() {
        const paths = numbered(8192);
        for (const path of paths) writeFileSync(path, randomData(16 * KiB));
        return paths;
      },
      bytes: 128 * MiB,
    });
  });
}
