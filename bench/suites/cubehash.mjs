// CubeHash's vector kernel beside the plain C one.
import { hash } from 'sha3-native';
import { loadWithBackend, MiB, randomData } from '../support.mjs';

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
