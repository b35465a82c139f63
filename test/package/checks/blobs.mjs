// Blobs whose size misleads, in the runtimes that have them.
/* global document */
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { CHROMIUM_FLAGS, findBrowser } from '../../web/browsers.mjs';
import { serve } from '../../web/serve.mjs';
import { webBuild } from '../support/pages.mjs';
import { EXPECTED, installedProject } from '../support/project.mjs';
import { newFolder, run } from '../support/run.mjs';
import { tool } from '../support/tools.mjs';

const sha3 = (data) => createHash('sha3-256').update(data).digest('hex');

for (const SHA3_NATIVE_BACKEND of ['native', 'wasm']) {
  describe(`Bun, on ${SHA3_NATIVE_BACKEND}`, () => {
    /** The digest or the error's code. Standard input is a pipe from sample.bin. */
    async function outcomeOf(call) {
      const script = `const { hashAsync, hashFile } = require('sha3-native');
        const ofBlob = (blob) => hashAsync('sha3-256', blob, 'hex');
        (async () => ${call})().then(console.log, (error) => console.log(error.code));`;
      const bun = [await tool('bun'), '--no-install', '-e', script];
      const { stdout } = await run(['sh', '-c', 'cat sample.bin | "$@"', 'sh', ...bun], {
        cwd: await installedProject(),
        env: { SHA3_NATIVE_BACKEND, DO_NOT_TRACK: '1' },
        timeout: 60_000,
      });
      return stdout.trim();
    }

    for (const [call, expected] of [
      ["ofBlob(Bun.file('sample.bin'))", EXPECTED.sha3],
      ["ofBlob(Bun.file('missing'))", 'ENOENT'],
      ["ofBlob(Bun.file('/proc/version'))", sha3(readFileSync('/proc/version'))],
      ["ofBlob(Bun.file('/dev/null'))", sha3('')],
      ["ofBlob(Bun.file('sample.bin').slice(5, 5))", sha3('')],
      ['ofBlob(new Blob([]))', sha3('')],
      ['ofBlob(Bun.stdin)', EXPECTED.sha3],
      [
        "hashFile('sha3-256', await require('node:fs/promises').open('sample.bin'), { end: 499, encoding: 'hex' })",
        EXPECTED.prefixes[1],
      ],
    ])
      it(call, async () => assert.equal(await outcomeOf(call), expected));
  });
}

it('Chromium refuses a file that was deleted after it was picked, and takes an empty one', async (t) => {
  const site = await serve({ '/': '<input type="file" multiple>', '/web.mjs': await webBuild() });
  t.after(() => site.close());
  const { chromium } = await import(pathToFileURL(await tool('playwright')));
  const browser = await chromium.launch({
    executablePath: findBrowser('chromium'),
    args: CHROMIUM_FLAGS,
  });
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(site.url);

  const folder = newFolder('picked');
  const [deleted, empty] = [join(folder, 'deleted'), join(folder, 'empty')];
  writeFileSync(deleted, 'abc');
  writeFileSync(empty, '');
  await page.setInputFiles('input', [deleted, empty]);
  rmSync(deleted);
  const outcomes = await page.evaluate(async (library) => {
    const { hashAsync } = await import(library);
    const outcomeOf = (file) => hashAsync('sha3-256', file, 'hex').catch(({ name }) => name);
    return Promise.all(Array.from(document.querySelector('input').files, outcomeOf));
  }, '/web.mjs');
  assert.deepEqual(outcomes, ['NotFoundError', sha3('')]);
});
