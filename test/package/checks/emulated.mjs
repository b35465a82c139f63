import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { ROOT } from '../../../scripts/prebuilds/sources.mjs';
import { filesOf, HOST } from '../../../scripts/prebuilds/targets.mjs';
import { ARM64_CPUS, arm64Node, x64Node } from '../support/emulation.mjs';
import { assertWorks, installedProject } from '../support/project.mjs';
import { run } from '../support/run.mjs';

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

function readmeExamples() {
  const text = readFileSync(join(ROOT, 'README.md'), 'utf8');
  const examples = [...text.matchAll(/^```js\n(.*?)^```$/gms)].map((match) => match[1]);
  assert.notEqual(examples.length, 0);
  return examples;
}

for (const { cpu, backends, arch, makeNode } of CPUS) {
  describe(`${arch} under qemu -cpu ${cpu}`, () => {
    it(`chooses ${backends[0]} and hashes correctly`, async () => {
      const node = [await makeNode(cpu)];
      const { binaries } = filesOf({ ...HOST, arch });
      const { backend } = await assertWorks(await installedProject(), binaries, { node });
      assert.deepEqual([backend.name, backend.available], [backends[0], backends]);
    });

    it("runs the README's examples", async () => {
      const [cwd, node] = [await installedProject(), await makeNode(cpu)];
      for (const [i, example] of readmeExamples().entries()) {
        writeFileSync(join(cwd, `example-${i}.mjs`), example);
        await run([node, `example-${i}.mjs`], { cwd });
      }
    });
  });
}
