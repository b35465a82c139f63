// checks/binaries.mjs reads their signatures, imports and minimum version.
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { filesOf, HOST, RELEASED } from '../../../scripts/prebuilds/targets.mjs';
import { assertConforms, checkoutFor } from '../support/checkout.mjs';
import { ARM64_CPUS, arm64Node } from '../support/emulation.mjs';
import { hostMachO } from '../support/macho-host.mjs';
import { run } from '../support/run.mjs';

/**
 * The signal rules out waiting in a blocking open, and the platform's name the event loop, so only the
 * binary can tell that the writer has left. The FIFO's descriptor is past those of a plain `select`.
 */
const HASH_FIFO = `
const { hashFile } = require('./dist/index.js');
const [path, text, descriptors] = process.argv.slice(1);
Object.defineProperty(process, 'platform', { value: 'darwin' });
while (require('node:fs').openSync('/dev/null') < Number(descriptors));
hashFile('sha3-256', path, { encoding: 'hex', signal: AbortSignal.timeout(30_000) }).then(console.log);
setTimeout(() => require('node:fs').writeFile(path, text, () => {}), 300);`;

describe("macOS's binaries, hosted in Node for Linux", () => {
  for (const target of RELEASED.filter(({ platform }) => platform === 'darwin')) {
    const isEmulated = target.arch !== HOST.arch;
    it(`${target.arch} passes the conformance run and reads FIFOs${isEmulated ? ' under qemu' : ''}`, async (t) => {
      const cwd = checkoutFor(target);
      const linux = { ...HOST, arch: target.arch };
      for (const [i, path] of filesOf(target).binaries.entries()) {
        await hostMachO(join(cwd, path), linux, join(cwd, filesOf(linux).binaries[i]));
      }
      const node = isEmulated ? await arm64Node(ARM64_CPUS[0].cpu) : process.execPath;
      await assertConforms(t, (args) => run([node, ...args], { cwd, timeout: 3_600_000 }));
      await run(['mkfifo', 'fifo'], { cwd });
      for (const text of ['', 'abc']) {
        // qemu's own select() aborts on a descriptor from 1,024.
        const args = ['fifo', text, isEmulated ? '0' : '1100'];
        const { stdout } = await run([node, '-e', HASH_FIFO, ...args], { cwd });
        assert.equal(stdout.trim(), createHash('sha3-256').update(text).digest('hex'));
      }
    });
  }
});
