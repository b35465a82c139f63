// Checks the automatic choice of back end against every other that this machine can run.
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { KiB, MiB, cut, randomData } from '../support.mjs';

/** @typedef {typeof import('sha3-native')} Api */

/** Some back ends share a kernel, and then only noise parts them. */
const LEVEL = 0.95;

const data = randomData(MiB);
const short = cut(data.subarray(0, 64 * KiB), 64);
const long = cut(data, 4 * KiB);

/** @type {{ title: string, bytes?: number, items?: number, work: (api: Api) => unknown }[]} */
const CASES = [
  {
    title: 'SHA3-256, one message of 1 MiB',
    bytes: MiB,
    work: (api) => api.hash('sha3-256', data),
  },
  {
    title: 'SHA3-256, a batch of 64 B, each',
    items: short.length,
    work: (api) => api.hashMany('sha3-256', short),
  },
  {
    title: 'SHA3-256, a batch of 4 KiB',
    bytes: MiB,
    work: (api) => api.hashMany('sha3-256', long),
  },
  { title: 'KT128, 1 MiB', bytes: MiB, work: (api) => api.hash('kt128', data) },
];

/**
 * A copy of the package on one back end.
 * @param {string} name Empty for the automatic choice.
 */
function loadWithBackend(name) {
  const require = createRequire(import.meta.url);
  const built = dirname(require.resolve('sha3-native'));
  for (const path of Object.keys(require.cache))
    if (path.startsWith(built)) delete require.cache[path];
  process.env.SHA3_NATIVE_BACKEND = name;
  /** @type {Api} */
  const api = require('sha3-native');
  if (name !== '' && api.backend.name !== name)
    throw new Error(`Asked for the back end ${name}, and got ${api.backend.name}`);
  // A module that loads on first use must do so now, or it would belong to the next copy.
  for (const { work } of CASES) work(api);
  return api;
}

/** @param {import('../bench.mjs').Bench} bench */
export default async function (bench) {
  const automatic = loadWithBackend('');
  const { name, available } = automatic.backend;
  const others = available
    .filter((other) => other !== name && other !== 'wasm')
    .map(loadWithBackend);
  if (others.length === 0) {
    console.log(`${name} is the only native back end that this machine can run.`);
    return;
  }

  for (const { work, ...size } of CASES) {
    await bench.compare({
      ...size,
      ours: () => work(automatic),
      peers: Object.fromEntries(others.map((api) => [api.backend.name, () => work(api)])),
      targets: Object.fromEntries(others.map((api) => [api.backend.name, LEVEL])),
    });
  }

  if (bench.rows.length === 0) return;
  const lost = bench.rows.filter(({ met }) => met === false);
  if (lost.length === 0) {
    console.log(`\nThe automatic choice, ${name}, is the fastest in every row, or level.`);
    return;
  }
  console.log(`\nThe automatic choice, ${name}, is not the fastest:`);
  for (const { title, peer } of lost) console.log(`- ${peer} is faster on ${title}`);
  console.log('If that holds on an idle machine, set SHA3_NATIVE_BACKEND and report this table.');
}
