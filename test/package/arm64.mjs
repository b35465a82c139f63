// `npm run test:arm64`: cross-compiles, then runs vitest's test files in an arm64 Node under qemu.
// Arguments go to vitest in place of the chosen files: `npm run test:arm64 -- test/` runs them all.
//
// vitest itself stays on the host, where its native dependencies are. Only its workers are emulated.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { ensurePrebuild } from '../../scripts/prebuilds/build.mjs';
import { ROOT } from '../../scripts/prebuilds/sources.mjs';
import { ARM64_CPUS, arm64Node } from './support/emulation.mjs';
import { runApp } from './support/project.mjs';

const VECTORS = ['test/core/vectors.test.mjs', 'test/qsc/keccak/vectors.test.mjs'];
const BATCH = 'test/core/batch.test.mjs';
const BITS = 'test/core/bits.test.mjs';
const CIPHERS = 'test/qsc/ciphers/answers.test.mjs';
const HKDS = 'test/hkds/agreement.test.mjs';
const KPA = 'test/qsc/keccak/kpa.test.mjs';
const PROPERTIES = 'test/core/properties.test.mjs';
const STATE = 'test/core/state.test.mjs';

/**
 * The whole suite takes too long for CI when emulated. One back end runs the files that work the
 * kernels hardest, and the others little more than the vectors.
 */
const CHOSEN = {
  'neon-sha3-scalar': [...VECTORS, BATCH, BITS, CIPHERS, HKDS, KPA, PROPERTIES, STATE],
  'neon-sha3-only': [...VECTORS, BATCH, PROPERTIES],
  'neon-sha3': VECTORS,
  'neon-scalar': [...VECTORS, BATCH],
  neon: VECTORS,
  portable: VECTORS,
};
assert.deepEqual(Object.keys(CHOSEN).sort(), ARM64_CPUS[0].backends.toSorted());
const files = [...new Set(Object.values(CHOSEN).flat())];
for (const path of files) assert.ok(existsSync(join(ROOT, path)), `${path} is gone`);

const [args, include] = process.argv.length > 2 ? [process.argv.slice(2), {}] : [files, CHOSEN];
const vitest = join(ROOT, 'node_modules/vitest/vitest.mjs');

ensurePrebuild({ platform: 'linux', arch: 'arm64', libc: 'glibc' });

for (const [i, { cpu, backends }] of ARM64_CPUS.entries()) {
  const node = await arm64Node(cpu);
  const script = "JSON.stringify(require('sha3-native').backend)";
  const { name, available } = await runApp([node, '-p', script], { cwd: ROOT });
  assert.deepEqual([name, available], [backends[0], [...backends, 'wasm']]);

  // Each back end runs once, on the least CPU that offers it.
  const tested = backends.filter((backend) => !ARM64_CPUS[i + 1]?.backends.includes(backend));
  console.log(`\nqemu-aarch64 -cpu ${cpu}: ${tested.join(', ')}`);
  const { status } = spawnSync(
    process.execPath,
    [vitest, 'run', '--root', ROOT, '--config', 'test/package/arm64.config.mjs', ...args],
    {
      cwd: ROOT,
      stdio: 'inherit',
      env: {
        SHA3_TEST_TIMEOUT: '600000',
        ...process.env,
        PATH: [dirname(node), process.env.PATH].join(delimiter),
        SHA3_EMULATED: JSON.stringify({ node, backends: tested, include }),
      },
    },
  );
  if (status !== 0) process.exitCode = 1;
}
