// How long a new process takes to load the package from node_modules, and an empty package likewise.
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median } from '../measure.mjs';
import { numberFromNode, withDirectory } from '../support.mjs';

/** @param {string} project */
function install(project) {
  const empty = join(project, 'node_modules/empty');
  mkdirSync(empty, { recursive: true });
  writeFileSync(
    join(empty, 'package.json'),
    JSON.stringify({ exports: { import: './index.mjs', require: './index.js' } }),
  );
  for (const file of ['index.mjs', 'index.js']) writeFileSync(join(empty, file), '');
  symlinkSync(
    fileURLToPath(new URL('../..', import.meta.url)),
    join(project, 'node_modules/sha3-native'),
    'junction',
  );
}

/** @param {import('../bench.mjs').Bench} bench */
export default function (bench) {
  return withDirectory(async (project) => {
    install(project);
    for (const [how, call, file] of [
      ['require', 'require', 'load.cjs'],
      ['import', 'await import', 'load.mjs'],
    ]) {
      const title = `Loading with \`${how}\``;
      if (!bench.wants(title)) continue;
      const script = join(project, file);
      writeFileSync(
        script,
        `const start = performance.now(); ${call}(process.argv[2]); const end = performance.now(); console.log(end - start)`,
      );
      const times = Array.from({ length: 31 }, () =>
        ['sha3-native', 'empty'].map((name) => numberFromNode(script, name)),
      );
      bench.limit(title, { value: median(times.map(([ours]) => ours)), unit: 'ms', most: 25 });
      bench.limit(`${title}, an empty package`, {
        value: median(times.map(([, empty]) => empty)),
        unit: 'ms',
      });
    }
  });
}
