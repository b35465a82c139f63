// examples/web as its user meets it. SHA3_SCREENSHOT names a PNG file to write.
/* global DataTransfer, document, DragEvent, requestAnimationFrame */
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { ROOT } from '../../../scripts/prebuilds/sources.mjs';
import { CHROMIUM_FLAGS, findBrowser } from '../../web/browsers.mjs';
import { serve } from '../../web/serve.mjs';
import { webBuild } from '../support/pages.mjs';
import { newFolder } from '../support/run.mjs';
import { tool } from '../support/tools.mjs';

const HOSTILE = '<img src=x onerror="document.title=1"><b>a.txt';
const ofAbc = (algorithm, encoding = 'hex') => createHash(algorithm).update('abc').digest(encoding);

describe('examples/web', () => {
  let site, browser, page;
  const errors = [];
  const row = (state) => page.locator(`#files li[data-state=${state}]`);

  before(async () => {
    const files = { '/dist/web.mjs': await webBuild() };
    for (const name of readdirSync(join(ROOT, 'examples/web')))
      files[`/examples/web/${name}`] = readFileSync(join(ROOT, 'examples/web', name));
    site = await serve(files);
    const { chromium } = await import(pathToFileURL(await tool('playwright')));
    browser = await chromium.launch({
      executablePath: findBrowser('chromium'),
      args: CHROMIUM_FLAGS,
    });
    page = await browser.newPage({ viewport: { width: 900, height: 820 } });
    page.on('pageerror', (error) => errors.push(error));
    await page.goto(`${site.url}/examples/web/index.html`);
    await page.locator('#algorithm option').first().waitFor({ state: 'attached' });
  });

  after(async () => {
    await browser?.close();
    site?.close();
    assert.deepEqual(errors, []);
  });

  it('hashes a dropped file, whose name stays text', async () => {
    await page.evaluate((name) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File(['abc'], name));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    }, HOSTILE);
    assert.equal(await row('done').locator('.digest').textContent(), ofAbc('sha3-256'));
    assert.equal(await row('done').locator('.name').textContent(), HOSTILE);
    assert.equal(await page.locator('#files img, #files b').count(), 0);
  });

  it('hashes again with each algorithm that is picked', async () => {
    for (const algorithm of ['sha3-512', 'sha3-256']) {
      await page.selectOption('#algorithm', algorithm);
      assert.equal(await row('done').locator('.digest').textContent(), ofAbc(algorithm));
    }
  });

  it('compares a pasted digest', async () => {
    for (const [text, verdict] of [
      [ofAbc('sha3-256').replace(/.$/, '0'), 'Does not match'],
      [ofAbc('sha3-256').slice(0, 32), 'Does not match'],
      ['', 'Done'],
      [` 0x${ofAbc('sha3-256').toUpperCase()} `, 'Matches'],
      [`SHA3-256 (a.txt) = ${ofAbc('sha3-256')}`, 'Matches'],
      [`${ofAbc('sha3-256')}  a.txt`, 'Matches'],
    ]) {
      await page.fill('#expected', text);
      assert.equal(await row('done').locator('.status').textContent(), verdict, text);
    }
  });

  it('draws frames and takes a click in the middle of a 1 GiB file', async (t) => {
    const path = join(newFolder('large'), 'disk-image.iso');
    writeFileSync(path, '');
    truncateSync(path, 2 ** 30);
    await page.setInputFiles('#picker', path);
    const { shown, longest } = await row('hashing')
      .locator('progress')
      .evaluate(async (bar) => {
        const values = new Set();
        let longest = 0;
        for (let frame = 0; frame < 1500 && bar.position < 0.15; frame++) {
          const start = performance.now();
          await new Promise(requestAnimationFrame);
          longest = Math.max(longest, performance.now() - start);
          values.add(bar.position);
        }
        return { shown: values.size, longest };
      });
    t.diagnostic(`${shown} steps were drawn, at most ${Math.round(longest)} ms apart`);
    assert.ok(shown >= 5);
    if (process.env.SHA3_SCREENSHOT) await page.screenshot({ path: process.env.SHA3_SCREENSHOT });
    await row('hashing').getByRole('button', { name: 'Cancel' }).click();
    assert.equal(await row('cancelled').locator('.digest').textContent(), '');
  });
});
