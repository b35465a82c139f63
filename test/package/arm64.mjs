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

/** The files that work the kernels hardest. The whole suite takes too long for CI when emulated. */
const CHOSEN = [
  'test/core/batch.test.mjs',
  'test/core/bits.test.mjs',
  'test/core/properties.test.mjs',
  'test/core/state.test.mjs',
  'test/core/vectors.test.mjs',
  'test/hkds/agreement.test.mjs',
  'test/qsc/ciphers/answers.test.mjs',
  'test/qsc/keccak/kpa.test.mjs',
  'test/qsc/keccak/vectors.test.mjs',
];
for (const path of CHOSEN) assert.ok(existsSync(join(ROOT, path)), `${path} is gone`);

const args = process.argv.length > 2 ? process.argv.slice(2) : CHOSEN;
const vitest = join(ROOT, 'node_modules/vitest/vitest.mjs');

ensurePrebuild({ platform: 'linux', arch: 'arm64', libc: 'glibc' });

for (const [i, { cpu, backends }] of ARM64_CPUS.entries()) {
  const node = await arm64Node(cpu);
  const script = "JSON.stringify(require('sha3-native').backend)";
  const { name, available } = await runApp([node, '-p', script], { cwd: ROOT });
  assert.deepEqual([name, available], [backends[0], backends]);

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
        SHA3_EMULATED: JSON.stringify({ node, backends: tested }),
      },
    },
  );
  if (status !== 0) process.exitCode = 1;
}
