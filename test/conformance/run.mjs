// npm run conformance -- DIR [--large]
//
// Runs every vector file under DIR that a module of sets/ knows. Such a module exports
//   files   a RegExp for paths that start with "/", use "/" and have lost any ".gz"
//   run     ({ path, text, large }, tally) => void or a promise
import { readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { backend } from 'sha3-native';
import { Tally } from './tally.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { large: { type: 'boolean', default: false } },
});
// npm runs scripts in the package's root, but the user named a path from where they stood.
const directory =
  positionals.length === 1 ? resolve(process.env.INIT_CWD ?? '.', positionals[0]) : undefined;
if (directory === undefined || !statSync(directory, { throwIfNoEntry: false })?.isDirectory()) {
  console.error(
    'Usage: npm run conformance -- DIR [--large], where DIR is a folder of vector files',
  );
  process.exit(2);
}

const setsUrl = new URL('sets/', import.meta.url);
const canRun = (file) => backend.name !== 'wasm' || !/^(qsc-|hkds|skdp)/.test(file);
const setFiles = readdirSync(setsUrl).filter(canRun);
const sets = await Promise.all(setFiles.map((file) => import(new URL(file, setsUrl))));
console.log(
  `Back end: ${backend.name}${canRun('qsc-') ? '' : ', so not qsc, hkds or skdp, which are native only'}`,
);

function* filesUnder(folder, seen = new Set()) {
  const real = realpathSync(join(directory, folder));
  if (seen.has(real)) return;
  seen.add(real);
  for (const name of readdirSync(real).sort()) {
    const stats = statSync(join(real, name), { throwIfNoEntry: false });
    if (stats?.isDirectory()) yield* filesUnder(join(folder, name), seen);
    else if (stats?.isFile()) yield join(folder, name);
  }
}

const total = new Tally();
for (const file of filesUnder('')) {
  const location = join(directory, file);
  const path = `/${location.replaceAll('\\', '/').replace(/\.gz$/, '')}`;
  const set = sets.find(({ files }) => files.test(path));
  if (set === undefined) continue;
  const tally = new Tally();
  try {
    const bytes = readFileSync(location);
    const text = new TextDecoder().decode(file.endsWith('.gz') ? gunzipSync(bytes) : bytes);
    await set.run({ path, text, large: values.large }, tally);
    if (tally.isEmpty) tally.fail('the file holds no cases');
  } catch (error) {
    tally.fail(`the file could not be read to its end: ${error.message}`);
  }
  console.log([`${file}: ${tally}`, ...tally.details().map((line) => `    ${line}`)].join('\n'));
  total.add(tally);
}

console.log(`Total: ${total}`);
if (total.passed + total.failed === 0)
  console.error(`No case ran: ${directory} has no vectors that can be run`);
process.exitCode = total.failed === 0 && total.passed > 0 ? 0 : 1;
