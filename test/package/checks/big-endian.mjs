import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { s390xNode } from '../support/emulation.mjs';
import { installedProject } from '../support/project.mjs';
import { runReadmeExamples } from '../support/readme.mjs';
import { run } from '../support/run.mjs';

describe("Debian's Node for s390x under qemu", () => {
  it('is big-endian, and has WebAssembly', async (t) => {
    const script = '[os.endianness(), process.arch, typeof WebAssembly, process.version].join(" ")';
    const { stdout } = await run([s390xNode(), '-p', script]);
    assert.match(stdout, /^BE s390x object /);
    t.diagnostic(stdout.trim());
  });

  it("runs the README's examples, with no binary to load", async () => {
    await runReadmeExamples(s390xNode(), await installedProject());
  });
});
