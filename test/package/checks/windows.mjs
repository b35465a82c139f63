import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { assertConforms, checkoutFor } from '../support/checkout.mjs';
import { newFolder } from '../support/run.mjs';
import { attemptInWine, runInWine, WINDOWS, windowsNode } from '../support/wine.mjs';

const digestOf = (data) => createHash('sha3-256').update(data).digest('hex');

describe('Windows x64 under Wine', () => {
  it('passes the conformance run', async (t) => {
    const cwd = checkoutFor(WINDOWS);
    await assertConforms(t, (args) => runInWine(args, { cwd }));
  });

  it('runs the command on a file, on standard input and on a list', async () => {
    const cwd = checkoutFor(WINDOWS);
    const { stdout } = await runInWine(['dist/cli.js', 'LICENSE'], { cwd });
    assert.equal(stdout, `${digestOf(readFileSync(join(cwd, 'LICENSE')))}  LICENSE\n`);
    const input = 'a\r\nb\x1a\n';
    assert.equal(
      (await runInWine(['dist/cli.js'], { cwd, input })).stdout,
      `${digestOf(input)}  -\n`,
    );
    writeFileSync(join(cwd, 'list'), `${stdout}${digestOf('')}  NOTICE\n`);
    const checked = await attemptInWine(['dist/cli.js', '-c', 'list'], { cwd });
    assert.deepEqual([checked.status, checked.stdout], [1, 'LICENSE: OK\nNOTICE: FAILED\n']);
  });

  it('finds Node-API in a host that is not named node.exe', async () => {
    const program = join(newFolder('renamed'), 'app.exe');
    cpSync(windowsNode(), program);
    // The second binary has no fallback that could hide a failure.
    const script =
      "require('./dist/qsc.js').hash('kpa256', '', { key: Buffer.alloc(32) }); require('./dist/index.js').backend.name";
    const { stdout } = await runInWine(['-p', script], { cwd: checkoutFor(WINDOWS), program });
    assert.match(stdout, /^(avx|portable)/);
  });
});
