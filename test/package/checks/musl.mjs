import { describe, it } from 'node:test';
import { RELEASED } from '../../../scripts/prebuilds/targets.mjs';
import { assertConforms, checkoutFor } from '../support/checkout.mjs';
import { muslBun } from '../support/musl.mjs';
import { run } from '../support/run.mjs';

describe("musl, on Bun's musl build", () => {
  for (const target of RELEASED.filter(({ libc }) => libc === 'musl')) {
    const where = target.arch === process.arch ? '' : ' under qemu';
    it(`${target.arch} passes the conformance run${where}`, async (t) => {
      const cwd = checkoutFor(target);
      const { command, env } = await muslBun(target);
      await assertConforms(t, (args) =>
        run([...command, ...args], { cwd, env, timeout: 3_600_000 }),
      );
    });
  }
});
