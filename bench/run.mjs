// npm run bench -- [suite…] [--only pattern]
// Each suite runs in a process of its own, so that one cannot shape the code that V8 makes for another.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { backend } from 'sha3-native';
import { Bench } from './bench.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: 'string' }, child: { type: 'boolean' } },
});
const known = readdirSync(new URL('suites', import.meta.url)).map((file) =>
  file.replace('.mjs', ''),
);
const suites = positionals.length > 0 ? positionals : known;
const unknown = suites.find((suite) => !known.includes(suite));
if (unknown !== undefined) throw new Error(`No suite "${unknown}". There are: ${known.join(', ')}`);

// glibc hands large blocks back to the system and faults them in again, at a cost that can hide the
// work and that falls on contenders by chance. The suites that measure memory keep its defaults.
const KEEP_MEMORY = {
  MALLOC_TRIM_THRESHOLD_: String(2 ** 30),
  MALLOC_MMAP_THRESHOLD_: String(2 ** 25),
};
const MEASURE_MEMORY = ['cli', 'files', 'load', 'server', 'skdp'];

if (values.child) {
  const [suite] = suites;
  const machine = `${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.versions.node}, back end ${backend.name}`;
  console.log(`\n## ${suite} (${machine})\n`);
  const bench = new Bench(new RegExp(values.only ?? '', 'i'));
  await (await import(`./suites/${suite}.mjs`)).default(bench);
  mkdirSync(new URL('results', import.meta.url), { recursive: true });
  writeFileSync(
    new URL(`results/${suite}.json`, import.meta.url),
    JSON.stringify({ machine, rows: bench.rows }),
  );
} else {
  for (const suite of suites) {
    const args = [fileURLToPath(import.meta.url), suite, '--child', '--only', values.only ?? ''];
    const env = { ...process.env, ...(!MEASURE_MEMORY.includes(suite) && KEEP_MEMORY) };
    if (spawnSync(process.execPath, args, { stdio: 'inherit', env }).status !== 0)
      process.exitCode = 1;
  }
}
