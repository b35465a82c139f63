// A real tree in the page cache: this checkout's node_modules, without its long files and with them.
// The peers are spared the walk, which they cannot do.
import crypto from 'node:crypto';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { hash, hashFiles } from 'sha3-native';
import { command, isInstalled, OPENSSL, ours } from '../command.mjs';
import { MiB, withDirectory } from '../support.mjs';

/** @typedef {import('../bench.mjs').Bench} Bench */
/** @typedef {{ label: string, cwd: string, names: string[], bytes: number, hasTargets: boolean }} Tree */

const SOURCE = fileURLToPath(new URL('../../node_modules', import.meta.url));
const B3SUM = '`b3sum`';

/** Leaves out the caches that tools write to. */
const sourceFiles = () =>
  fs
    .readdirSync(SOURCE, { recursive: true, encoding: 'utf8' })
    .filter((name) => !name.startsWith('.'))
    .map((name) => ({ name, stats: fs.lstatSync(join(SOURCE, name)) }))
    .filter(({ stats }) => stats.isFile())
    .sort((a, b) => Buffer.compare(Buffer.from(a.name), Buffer.from(b.name)));

/**
 * @param {string} name
 * @param {string} copy
 */
function addFile(name, copy) {
  fs.mkdirSync(dirname(copy), { recursive: true });
  try {
    fs.linkSync(join(SOURCE, name), copy);
  } catch {
    fs.copyFileSync(join(SOURCE, name), copy);
  }
}

/**
 * @param {Bench} bench
 * @param {Tree} tree
 */
async function besidePeers(bench, { label, cwd, names, bytes, hasTargets }) {
  const [writing, checking] = ['-r', '-c'].map((flag) => `Command, \`${flag}\`, ${label}`);
  if (![writing, checking].some((title) => bench.wants(title)) || !isInstalled('openssl')) return;
  /** @param {string[]} words */
  const onEach = (...words) =>
    command('xargs', ['-0', '-s', '1000000', ...words], { cwd, input: names.join('\0') });
  const openssl = onEach('openssl', 'dgst', '-sha3-256', '-r');
  const b3sum = isInstalled('b3sum') ? onEach('b3sum') : undefined;
  const list = openssl();
  // It is too slow to time where it has no target.
  const slowPeer = hasTargets && { [OPENSSL]: openssl };
  const targets = hasTargets ? { [B3SUM]: 1.3, [OPENSSL]: 3 } : undefined;
  await bench.compare({
    title: writing,
    bytes,
    ours: ours(['-b', '-r', 'tree'], cwd),
    expected: list,
    peers: { ...slowPeer, ...(b3sum && { [B3SUM]: b3sum }) },
    unlike: [B3SUM],
    targets,
  });
  fs.writeFileSync(join(cwd, 'list.sha3'), list);
  fs.writeFileSync(join(cwd, 'list.b3'), b3sum?.() ?? '');
  await bench.compare({
    title: checking,
    bytes,
    ours: ours(['-c', 'list.sha3'], cwd),
    expected: names.map((name) => `${name}: OK\n`).join(''),
    peers: {
      ...slowPeer,
      ...(b3sum && { [B3SUM]: command('b3sum', ['-c', 'list.b3'], { cwd }) }),
    },
    unlike: [OPENSSL],
    targets,
  });
}

/**
 * @param {Bench} bench
 * @param {Tree} tree
 */
async function treeHash(bench, { label, cwd, names, bytes }) {
  const title = `Command, \`-r -a kt128\`, ${label}`;
  if (!bench.wants(title)) return;
  const peer = 'ours with SHA3-256';
  /** @param {string} name */
  const lineFor = (name) => `${hash('kt128', fs.readFileSync(join(cwd, name)), 'hex')}  ${name}\n`;
  await bench.compare({
    title,
    bytes,
    ours: ours(['-a', 'kt128', '-r', 'tree'], cwd),
    expected: names.map(lineFor).join(''),
    peers: { [peer]: ours(['-r', 'tree'], cwd) },
    unlike: [peer],
    targets: { [peer]: 1 },
  });
}

/**
 * @param {Bench} bench
 * @param {Tree} tree
 */
async function library(bench, { label, cwd, names, bytes, hasTargets }) {
  const paths = names.map((name) => join(cwd, name));
  const peer = 'a loop of `readFileSync` and `crypto.hash`';
  await bench.compare({
    title: `\`hashFiles\`, ${label}`,
    bytes,
    async ours() {
      const digests = [];
      for await (const { digest } of hashFiles('sha3-256', paths, 'hex')) digests.push(digest);
      return digests;
    },
    peers: { [peer]: () => paths.map((path) => crypto.hash('sha3-256', fs.readFileSync(path))) },
    targets: hasTargets ? { [peer]: 3 } : undefined,
  });
}

/** @param {Bench} bench */
export default function (bench) {
  return withDirectory(async (cwd) => {
    const all = sourceFiles();
    for (const [label, longest] of Object.entries({
      'no file over 4 MiB': 4 * MiB,
      whole: Infinity,
    })) {
      const files = all.filter(({ stats }) => stats.size <= longest);
      for (const { name } of files)
        if (!fs.existsSync(join(cwd, 'tree', name))) addFile(name, join(cwd, 'tree', name));
      const tree = {
        label: `a real tree of ${files.length.toLocaleString('en-US')} files, ${label}`,
        cwd,
        names: files.map(({ name }) => `tree/${name}`),
        bytes: files.reduce((sum, { stats }) => sum + stats.size, 0),
        hasTargets: longest < Infinity,
      };
      for (const rows of [besidePeers, treeHash, library]) await rows(bench, tree);
    }
  });
}
