// `sha3-native/noble` beside noble itself, alone and under the packages that import it.
import * as noble from '@noble/hashes/sha3.js';
import { backend, sha3_256 } from 'sha3-native';
import * as ours from 'sha3-native/noble';
import { withAndWithoutAlias } from '../../test/noble/bundle.mjs';
import { median, timeInTurns } from '../measure.mjs';
import { KiB, numberFromNode, randomData } from '../support.mjs';

/** @type {(length: number) => Uint8Array} */
const bytes = (length) => new Uint8Array(randomData(length));

/**
 * Each gives the work to time. `m` is the module, and the bytes are the same for both.
 * @type {[title: string, length: number, work: (m: typeof noble, data: Uint8Array) => unknown, target?: number][]}
 */
const CALLS = [
  ['`keccak_256`, 32 B', 32, (m, data) => m.keccak_256(data), 2.5],
  ['`keccak_256`, 64 B', 64, (m, data) => m.keccak_256(data), 2.5],
  ['`sha3_256`, 16 KiB', 16 * KiB, (m, data) => m.sha3_256(data)],
  ['`shake256`, 32 B to 128 B', 32, (m, data) => m.shake256(data, { dkLen: 128 })],
  ['`create`', 0, (m) => m.sha3_256.create().outputLen],
  [
    '`create`, `update`, `clone`',
    32,
    (m, data) => m.sha3_256.create().update(data).clone().outputLen,
  ],
  [
    '`create`, `update`, `digest`, 32 B',
    32,
    (m, data) => m.sha3_256.create().update(data).digest(),
  ],
  ...[1, 8, 100].map(
    (size) =>
      /** @type {(typeof CALLS)[number]} */ ([
        `500 updates of ${size} B`,
        size,
        (m, data) => {
          const hasher = m.sha3_256.create();
          for (let i = 0; i < 500; i++) hasher.update(data);
          return hasher.digest();
        },
      ]),
  ),
  ...[1, 32, 168].map(
    (size) =>
      /** @type {(typeof CALLS)[number]} */ ([
        `500 reads of ${size} B with \`xof\``,
        size,
        (m, data) => {
          const hasher = m.shake128.create().update(data);
          for (let i = 1; i < 500; i++) hasher.xof(data.length);
          return hasher.xof(data.length);
        },
      ]),
  ),
];

const PACKAGES = `
export { getAddress } from 'viem/utils';
export { ml_kem768 } from '@noble/post-quantum/ml-kem.js';
export { ml_dsa65 } from '@noble/post-quantum/ml-dsa.js';
export { slh_dsa_shake_128f } from '@noble/post-quantum/slh-dsa.js';`;

let copies = 0;

/**
 * A copy of a function for one contender, so that V8 does not see two kinds of hasher in it.
 * @type {<Work>(work: Work) => Work}
 */
const ownCopy = (work) => new Function(`return ${work} // ${copies++}`)();

/** @param {import('../bench.mjs').Bench} bench */
export default async function (bench) {
  /** @type {(title: string, works: (() => unknown)[], target?: number) => Promise<void>} */
  const compare = (title, [first, second], target = 1) =>
    bench.compare({
      title,
      ours: first,
      peers: { noble: second },
      // WebAssembly only has to keep up.
      targets: { noble: backend.name === 'wasm' ? 1 : target },
    });
  const modules = [/** @type {typeof noble} */ (/** @type {unknown} */ (ours)), noble];

  for (const [title, length, work, target] of CALLS) {
    const data = bytes(length);
    const works = modules.map((m) => ownCopy(work).bind(null, m, data));
    await compare(title, works, target);
  }

  await compare(
    '`keccakP`',
    modules.map((m) => {
      const state = new Uint32Array(50);
      return () => (m.keccakP(state), state[0]);
    }),
  );

  const overhead = '`keccakP`, beside the bare permutation';
  if (bench.wants(overhead)) {
    const [state, blocks] = [new Uint32Array(50), bytes(136 * 1000 - 1)];
    const [through, bare] = await timeInTurns([() => ours.keccakP(state), () => sha3_256(blocks)]);
    const value = median(through.map((time, turn) => (1000 * time) / bare[turn]));
    bench.limit(overhead, { value, unit: 'times', most: 1.5 });
  }

  for (const flags of [[], ['--import', 'sha3-native/register']]) {
    const title = `Importing viem ${flags.length > 0 ? 'with' : 'without'} \`sha3-native/register\``;
    if (!bench.wants(title)) continue;
    const program = `await import('viem');
      const { user, system } = process.cpuUsage();
      process.stdout.write(String((user + system) / 1000));`;
    const times = [0, 1, 2].map(() =>
      numberFromNode(...flags, '--input-type=module', '-e', program),
    );
    bench.limit(title, { value: median(times), unit: 'ms of CPU' });
  }

  const apps = await withAndWithoutAlias(PACKAGES);
  const [seed, message] = [bytes(64), bytes(32)];
  // More than viem's cache of checksums holds.
  const addresses = Array.from({ length: 2 ** 14 }, () => `0x${randomData(20).toString('hex')}`);
  await compare(
    "viem's `getAddress`",
    apps.map(({ getAddress }) => {
      let next = 0;
      return () => getAddress(addresses[next++ % addresses.length]);
    }),
  );
  await compare(
    'ML-KEM-768, encapsulating',
    apps.map(({ ml_kem768: kem }) => {
      const { publicKey } = kem.keygen(seed);
      return () => kem.encapsulate(publicKey, message).cipherText;
    }),
  );
  for (const [title, name, target] of /** @type {const} */ ([
    ['ML-DSA-65, signing', 'ml_dsa65', 1],
    ['SLH-DSA-SHAKE-128f, signing', 'slh_dsa_shake_128f', 2],
  ])) {
    const works = apps.map(({ [name]: scheme }) => {
      const { secretKey } = scheme.keygen(seed.subarray(0, scheme.lengths.seed));
      return () => scheme.sign(message, secretKey, { extraEntropy: false });
    });
    await compare(title, works, target);
  }
}
