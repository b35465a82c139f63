// The command as whole processes, start-up included, on files in the page cache.
import { execFileSync, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { hashFile } from 'sha3-native';
import { median, timeInTurns } from '../measure.mjs';
import { GiB, KiB, MiB, randomData, withDirectory, writeRandomFile } from '../support.mjs';

/** @typedef {import('../bench.mjs').Bench} Bench */

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const CLI = join(ROOT, 'dist/cli.js');
const OPENSSL = '`openssl dgst -sha3-256`';

// Where this is set, Node parses its certificates at every start, which is no work of the command's.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/**
 * @param {string} program
 * @param {string[]} args
 * @param {string} [input]
 */
const command = (program, args, input) => () =>
  execFileSync(program, args, {
    input,
    cwd: ROOT,
    env,
    encoding: 'utf8',
    stdio: 'pipe',
    maxBuffer: 16 * MiB,
  });

/** @param {string[]} args */
const ours = (args) => command(process.execPath, [CLI, ...args]);

/** @param {string} program */
function isInstalled(program) {
  const isFound = spawnSync(program, ['--version']).error === undefined;
  if (!isFound) console.error(`${program} is not installed, so its rows are left out`);
  return isFound;
}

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
 * The peers are spared the walk, which they cannot do.
 * @param {Bench} bench
 */
async function realTree(bench) {
  const title = 'Command, `-r node_modules`';
  if (!bench.wants(title) || !isInstalled('openssl')) return;
  const names = readdirSync(join(ROOT, 'node_modules'), { recursive: true, encoding: 'utf8' })
    .map((name) => `node_modules/${name}`)
    .filter((name) => statSync(join(ROOT, name)).isFile())
    .sort((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
  /** @param {string[]} words */
  const onEach = (...words) =>
    command('xargs', ['-0', '-s', '1000000', ...words], names.join('\0'));
  await bench.compare({
    title,
    bytes: names.reduce((sum, name) => sum + statSync(join(ROOT, name)).size, 0),
    ours: ours(['-b', '-r', 'node_modules']),
    peers: {
      [OPENSSL]: onEach('openssl', 'dgst', '-sha3-256', '-r'),
      ...(isInstalled('b3sum') && { '`b3sum`': onEach('b3sum') }),
    },
    unlike: ['`b3sum`'],
    targets: { [OPENSSL]: 2.3 },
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
    await realTree(bench);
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
