import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { filesOf, HOST } from '../../../scripts/prebuilds/targets.mjs';
import { ARM64_CPUS, arm64Node, x64Node } from '../support/emulation.mjs';
import { assertWorks, installedProject } from '../support/project.mjs';
import { runReadmeExamples } from '../support/readme.mjs';

const CPUS = [
  ...ARM64_CPUS.map((row) => ({ ...row, arch: 'arm64', makeNode: arm64Node })),
  // Nehalem has no AVX, and Sandy Bridge has AVX but neither AVX2 nor BMI.
  ...['Nehalem', 'SandyBridge'].map((cpu) => ({
    cpu,
    backends: ['portable'],
    arch: 'x64',
    makeNode: x64Node,
  })),
];

for (const { cpu, backends, arch, makeNode } of CPUS) {
  describe(`${arch} under qemu -cpu ${cpu}`, () => {
    it(`chooses ${backends[0]} and hashes correctly`, async () => {
      const node = [await makeNode(cpu)];
      const { binaries } = filesOf({ ...HOST, arch });
      const { backend } = await assertWorks(await installedProject(), binaries, { node });
      assert.deepEqual([backend.name, backend.available], [backends[0], [...backends, 'wasm']]);
    });

    it("runs the README's examples", async () => {
      await runReadmeExamples(await makeNode(cpu), await installedProject());
    });
  });
}
