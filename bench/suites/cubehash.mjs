// CubeHash's vector kernel beside the plain C one.
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { hash } from 'sha3-native';
import { MiB, randomData } from '../support.mjs';

/**
 * A second copy of the package, on another back end.
 * @param {string} name
 * @returns {typeof import('sha3-native')}
 */
function loadWithBackend(name) {
  const require = createRequire(import.meta.url);
  const built = dirname(require.resolve('sha3-native'));
  for (const path of Object.keys(require.cache))
    if (path.startsWith(built)) delete require.cache[path];
  process.env.SHA3_NATIVE_BACKEND = name;
  return require('sha3-native');
}

/** @param {import('../bench.mjs').Bench} bench */
export default async function (bench) {
  const data = randomData(MiB);
  hash('cubehash-512', ''); // completes the first copy's loading
  const portable = loadWithBackend('portable');
  const peer = 'our portable back end';
  await bench.compare({
    title: 'CubeHash16/32-512, 1 MiB',
    bytes: MiB,
    ours: () => hash('cubehash-512', data),
    peers: { [peer]: () => portable.hash('cubehash-512', data) },
    targets: { [peer]: 2.5 },
  });
}
