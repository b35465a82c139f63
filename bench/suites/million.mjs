// The command on a million small files, beside 100,000. They stay in the temporary directory for the
// next run. Each is one of 100 hard links, so that all of them fit in a modest page cache.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import crypto from 'node:crypto';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CLI, env } from '../command.mjs';
import { median } from '../measure.mjs';

const ROOT = join(tmpdir(), 'sha3-million-files');
const TENTHS = Array.from({ length: 10 }, (_, i) => `tenth-${i}`);

/** Linux's maxRSS starts at the parent's, which VmHWM does not. */
const REPORT_PEAK = `const fs = require('node:fs');
  process.on('exit', () => fs.writeSync(2, process.platform === 'linux'
    ? /VmHWM:\\s*(\\d+)/.exec(fs.readFileSync('/proc/self/status', 'utf8'))[1]
    : String(process.resourceUsage().maxRSS)));`;

/**
 * Makes 100,000 files, and last their list, by node:crypto.
 * @param {string} tenth
 */
function makeOnce(tenth) {
  const list = join(ROOT, `${tenth}.sha3`);
  if (fs.existsSync(list)) return;
  fs.rmSync(join(ROOT, tenth), { recursive: true, force: true });
  const lines = [];
  for (let folder = 100; folder < 200; folder++) {
    fs.mkdirSync(join(ROOT, tenth, `folder-${folder}`), { recursive: true });
    for (let file = 1000; file < 2000; file++) {
      const name = `${tenth}/folder-${folder}/file-${file}.txt`;
      const first = `${tenth}/folder-100/file-${file}.txt`;
      if (name === first) fs.writeFileSync(join(ROOT, name), first);
      else fs.linkSync(join(ROOT, first), join(ROOT, name));
      lines.push(`${crypto.hash('sha3-256', first)}  ${name}\n`);
    }
  }
  fs.writeFileSync(list, lines.join(''));
}

/**
 * @param {string[]} args
 * @param {Buffer} expected
 */
function measure(args, expected) {
  const output = fs.openSync(join(ROOT, 'output'), 'w');
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, ['-r', './peak.cjs', CLI, ...args], {
    cwd: ROOT,
    env,
    encoding: 'utf8',
    stdio: ['ignore', output, 'pipe'],
  });
  const milliseconds = performance.now() - start;
  fs.closeSync(output);
  assert.equal(status, 0, stderr);
  assert.ok(fs.readFileSync(join(ROOT, 'output')).equals(expected), 'the output is wrong');
  return { milliseconds, mebibytes: Number(stderr) / 1024 };
}

/**
 * @param {string} work
 * @param {string[]} tenths
 */
function run(work, tenths) {
  tenths.forEach(makeOnce);
  const list = Buffer.concat(tenths.map((tenth) => fs.readFileSync(join(ROOT, `${tenth}.sha3`))));
  fs.writeFileSync(join(ROOT, 'peak.cjs'), REPORT_PEAK);
  fs.writeFileSync(join(ROOT, 'list'), list);
  if (work === '-r') return measure(['-r', ...tenths], list);
  const audits = work === '-c' ? [] : tenths.flatMap((tenth) => ['--unlisted', tenth]);
  return measure(['-c', '--quiet', 'list', ...audits], Buffer.alloc(0));
}

/** @param {import('../bench.mjs').Bench} bench */
export default function (bench) {
  const works = ['-r', '-c', '-c --unlisted'];
  const titleOf = (/** @type {string} */ work) => `Command, \`${work}\`, a million files`;
  for (const [i, work] of works.filter((each) => bench.wants(titleOf(each))).entries()) {
    // This brings them into the page cache.
    if (i === 0) run(work, TENTHS);
    const tenth = median([0, 1, 2].map(() => run(work, TENTHS.slice(0, 1)).milliseconds));
    const { milliseconds, mebibytes } = run(work, TENTHS);
    const title = titleOf(work);
    bench.limit(`${title}, time`, { value: milliseconds / 1000, unit: 's' });
    bench.limit(`${title}, beside 100,000`, { value: milliseconds / tenth, unit: '×', most: 11 });
    // The audit has to hold the listed names.
    const most = work === works[2] ? undefined : 200;
    bench.limit(`${title}, peak memory`, { value: mebibytes, unit: 'MiB', most });
  }
}
