// examples/web as its user meets it. SHA3_SCREENSHOT names a PNG file to write.
/* global DataTransfer, document, DragEvent, requestAnimationFrame, window */
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { rmSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { describe, it } from 'node:test';
import { keccak_256 } from '@noble/hashes/sha3.js';
import { endlessFile, filesOnDisk, useExample } from '../../web/example-page.mjs';

const HOSTILE = '<img src=x onerror="document.title=1"><b>a.txt';
const digestOf = (data, algorithm = 'sha3-256', outputLength) =>
  createHash(algorithm, { outputLength }).update(data).digest('hex');
const ABC = digestOf('abc');

describe('examples/web', () => {
  const open = useExample();

  /** A page that has hashed `{ name: content }`. */
  async function openWith(t, contents, options) {
    const visit = await open(t, options);
    const paths = filesOnDisk(contents);
    await visit.pick(paths);
    await visit.expect('.status', ...paths.map(() => 'Done'));
    return Object.assign(visit, { paths });
  }

  it('hashes a dropped file, whose name stays text, with each algorithm that is picked', async (t) => {
    const visit = await open(t);
    const { page } = visit;
    await page.evaluate((name) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File(['abc'], name));
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    }, HOSTILE);
    await visit.expect('.digest', ABC);
    await visit.expect('.name', HOSTILE);
    await page.fill('#expected', `<b>x</b>\n${ABC}  <img src=x>\n${digestOf('')}  <b>b</b>`);
    await visit.expect('.detail', 'Listed as <img src=x>');
    assert.equal(await page.locator('img, b').count(), 0);
    await page.fill('#expected', '');
    for (const algorithm of ['sha3-512', 'shake128', 'shake256', 'sha3-256']) {
      await page.selectOption('#algorithm', algorithm);
      await visit.expect('.digest', digestOf('abc', algorithm));
    }
  });

  // test/web/example-comparison.once.test.mjs has many more spellings.
  it('compares a pasted digest, however it is written', async (t) => {
    const visit = await openWith(t, { 'a.txt': 'abc' });
    for (const [text, verdict] of [
      [ABC.replace(/.$/, '0'), 'Does not match'],
      [ABC.slice(0, 32), 'Wrong length'],
      ['hello', 'Not a digest'],
      ['', 'Done'],
      [` 0x${ABC.toUpperCase()} `, 'Matches'],
      [`SHA3-256 (a.txt) = ${ABC}`, 'Matches'],
      [`${ABC}  a.txt`, 'Matches'],
      [`\\${ABC}  dir\\\\a.txt`, 'Matches'],
      [Buffer.from(ABC, 'hex').toString('base64'), 'Matches'],
      [Buffer.from(ABC, 'hex').toString('base64url'), 'Matches'],
      [ABC.match(/.{8}/g).join(' '), 'Matches'],
      [ABC.match(/../g).join(':'), 'Matches'],
      [ABC.match(/.{32}/g).join('\n'), 'Matches'],
      [`sha3-256:${ABC}`, 'Matches'],
    ]) {
      await visit.page.fill('#expected', text);
      assert.deepEqual(await visit.texts('.status'), [verdict], text);
    }
  });

  it('compares each file with its own line of a list', async (t) => {
    const visit = await openWith(t, { a: '1', b: '2', c: 'spoiled', d: '4' });
    const list = Object.entries({ gone: '0', c: '3', b: '2', a: '1' })
      .map(([name, content]) => `${digestOf(content)}  ${name}\r\n`)
      .join('');
    await visit.page.fill('#expected', list);
    await visit.expect('.status', 'Matches', 'Matches', 'Does not match', 'Not in the list');
    await visit.expect('#summary', '4 files: 2 matching, 1 not matching, 1 not compared');
    await visit.expect('#reading', /1 listed file not chosen: gone$/);
    await visit.page.getByLabel('Only problems').check();
    await visit.expect('.name:visible', 'c', 'd');
  });

  it('says when a digest is of another algorithm, and offers that one', async (t) => {
    const visit = await openWith(t, { 'a.txt': 'abc' });
    const { page } = visit;
    await page.fill('#expected', digestOf('abc', 'sha256'));
    await visit.expect('.status', 'Needs SHA-256');
    assert.equal(await page.locator('#remedy').isVisible(), false);
    for (const [label, digest] of [
      ['SHA3-512', digestOf('abc', 'sha3-512')],
      ['Keccak-256', Buffer.from(keccak_256(Buffer.from('abc'))).toString('hex')],
      ['SHAKE128', digestOf('abc', 'shake128', 168)],
    ]) {
      await page.fill('#expected', digest);
      await visit.expect('.status', `Needs ${label}`);
      await page.getByRole('button', { name: `Use ${label}` }).click();
      await visit.expect('.status', 'Matches');
      await visit.expect('.digest', digest);
    }
    await page.fill('#expected', '');
    await visit.expect('.digest', digestOf('abc', 'shake128'));
  });

  for (const script of ['main.mjs', 'web.mjs']) {
    it(`keeps what was chosen and pasted before ${script} had loaded`, async (t) => {
      let release;
      const held = new Promise((resolve) => (release = resolve));
      const visit = await open(t, {
        waitUntil: 'commit',
        prepare: ({ page }) =>
          page.route(`**/${script}`, (route) => held.then(() => route.continue())),
      });
      const paths = filesOnDisk({ 'a.txt': 'abc', gone: 'abc' });
      await visit.page.fill('#expected', ABC);
      await (script === 'main.mjs' ? visit.pick(paths) : visit.drop(paths, '#drop'));
      assert.equal(await visit.rows('done').count(), 0);
      // Chromium then says that it is empty, if nobody has asked for its size yet.
      rmSync(paths[1]);
      release();
      await visit.expect('.status', 'Matches', 'Failed');
    });
  }

  it('says why the package cannot run', async (t) => {
    const prepare = ({ page }) => page.addInitScript(() => delete window.WebAssembly);
    const visit = await open(t, { prepare });
    await visit.expect('#problem', /cannot hash files here.*WebAssembly is switched off/);
  });

  it('draws frames, hashes a small file and takes a click in the middle of a large one', async (t) => {
    const visit = await open(t);
    await visit.pick(endlessFile());
    const { shown, longest } = await visit
      .rows('hashing')
      .locator('progress')
      .evaluate(async (bar) => {
        const values = new Set();
        let longest = 0;
        for (let frame = 0; frame < 1500 && values.size < 10; frame++) {
          const start = performance.now();
          await new Promise(requestAnimationFrame);
          longest = Math.max(longest, performance.now() - start);
          values.add(bar.position);
        }
        return { shown: values.size, longest };
      });
    t.diagnostic(`${shown} steps were drawn, at most ${Math.round(longest)} ms apart`);
    assert.equal(shown, 10);
    await visit.pick(filesOnDisk({ 'a.txt': 'abc' }));
    await visit.expect('.digest', '', ABC);
    if (process.env.SHA3_SCREENSHOT)
      await visit.page.screenshot({ path: process.env.SHA3_SCREENSHOT });
    await visit.rows('hashing').getByRole('button', { name: 'Cancel' }).dblclick();
    assert.equal(await visit.rows('cancelled').locator('.digest').textContent(), '');
  });

  it('leaves a cancelled row alone until it is retried, and stops a removed one', async (t) => {
    const visit = await open(t);
    const { page } = visit;
    const size = 2 ** 25;
    await visit.pick([endlessFile(), endlessFile('next.iso', size)]);
    await visit.expect('.status', /^Hashing \d+%$/, 'Waiting');
    await visit.rows('waiting').getByRole('button', { name: 'Cancel' }).click();
    await page.selectOption('#algorithm', 'shake128');
    await visit.expect('.status', /^Hashing \d+%$/, 'Cancelled');
    await page.getByRole('button', { name: 'Retry' }).click();
    await visit.rows('hashing').getByRole('button', { name: 'Remove' }).click();
    await visit.expect('.digest', digestOf(Buffer.alloc(size), 'shake128'));
  });

  it('has words of its own for a folder, and for a file that was edited or deleted', async (t) => {
    const visit = await openWith(t, { edited: 'abc', deleted: 'abc' });
    const [edited, deleted] = visit.paths;
    await visit.drop([dirname(edited), ...filesOnDisk({ good: 'abc' })]);
    await visit.expect('.status', 'Done', 'Done', 'This is a folder', 'Done');
    writeFileSync(edited, 'abd');
    utimesSync(edited, 1e9, 1e9);
    rmSync(deleted);
    await visit.page.selectOption('#algorithm', 'sha3-512');
    await visit.expect(
      '.detail',
      /has changed.*Choose it again/,
      /moved or deleted/,
      /^Open it/,
      '',
    );
    await visit.expect('.digest', '', '', '', digestOf('abc', 'sha3-512'));
    await visit.pick(edited);
    await visit.expect('li:last-child .digest', digestOf('abd', 'sha3-512'));
  });

  it('stays usable with 1,500 files', async (t) => {
    const visit = await open(t);
    const { page } = visit;
    const names = Array.from({ length: 1500 }, (_, i) => `file-${i}`);
    await visit.paste(names.map((name) => `${digestOf(name)}  ${name}`).join('\n'));
    // Counts work and not time: how many reads are under way, and how many rows one turn adds.
    await page.evaluate(() => {
      const most = (window.most = { reads: 0, rows: 0, pause: 0 });
      const { arrayBuffer } = Blob.prototype;
      let reads = 0;
      Blob.prototype.arrayBuffer = function () {
        most.reads = Math.max(most.reads, ++reads);
        return arrayBuffer.call(this).finally(() => reads--);
      };
      const rows = document.getElementsByTagName('li');
      let before = 0;
      new window.MutationObserver(() => {
        most.rows = Math.max(most.rows, rows.length - before);
        before = rows.length;
      }).observe(document.querySelector('#files'), { childList: true, subtree: true });
      new PerformanceObserver((tasks) => {
        most.pause = Math.max(most.pause, ...tasks.getEntries().map(({ duration }) => duration));
      }).observe({ type: 'longtask' });
    });
    await visit.pick(filesOnDisk(Object.fromEntries(names.map((name) => [name, name]))));
    await page.waitForFunction(
      () => document.querySelector('#summary').textContent === '1,500 files: 1,500 matching',
      undefined,
      { polling: 200, timeout: 120_000 },
    );
    const most = await page.evaluate(() => window.most);
    t.diagnostic(`The longest task took ${most.pause} ms`);
    assert.ok(most.reads > 0 && most.reads <= 16, `${most.reads} reads at once`);
    assert.ok(most.rows > 0 && most.rows <= 100, `${most.rows} rows in one turn`);
    const laidOut = await page
      .locator('li')
      .evaluateAll(
        (rows) => rows.filter((row) => row.checkVisibility({ contentVisibilityAuto: true })).length,
      );
    assert.ok(laidOut > 0 && laidOut <= 200, `${laidOut} rows are laid out`);
    await page.click('#clear');
    await visit.expect('li');
  });

  it('can be used by keyboard alone, and never loses the focus', async (t) => {
    const visit = await open(t);
    const { page } = visit;
    /** Presses a key, and checks where the focus then is. */
    async function press(key, focus) {
      await page.keyboard.press(key);
      assert.equal(await visit.focused(), focus);
    }
    await press('Tab', 'picker');
    const [chooser] = await Promise.all([
      page.waitForEvent('filechooser'),
      press('Space', 'picker'),
    ]);
    await chooser.setFiles([...filesOnDisk({ a: 'abc' }), endlessFile('b')]);
    await visit.expect('#summary', '2 files: 1 to go');
    for (const focus of ['algorithm', 'expected', 'only-problems', 'clear', 'Copy a'])
      await press('Tab', focus);
    await press('Enter', 'Copy a');
    await visit.expect('#notice', 'Copied');
    assert.equal(await visit.clipboard(), ABC);
    await press('Tab', 'Remove a');
    await press('Tab', 'Cancel b');
    await press('Enter', 'Retry b');
    await press('Enter', 'Cancel b');
    await press('Tab', 'Remove b');
    await press('Enter', 'Remove a');
    await press('Enter', 'picker');
    await visit.expect('li');
  });

  it('copies a checksum list, even where there is no clipboard API', async (t) => {
    const visit = await openWith(t, { 'a.txt': 'abc', 'two\nlines': '' });
    await visit.page.evaluate(() => {
      Object.defineProperty(navigator, 'clipboard', { value: undefined, configurable: true });
    });
    await visit.page.click('#copy-list');
    await visit.page.evaluate(() => delete navigator.clipboard);
    assert.equal(
      await visit.clipboard(),
      `SHA3-256 (a.txt) = ${ABC}\n\\SHA3-256 (two\\nlines) = ${digestOf('')}\n`,
    );
  });

  it('fits a screen of 320 px', async (t) => {
    const visit = await openWith(t, { ['long'.repeat(40)]: 'abc' }, { width: 320 });
    await visit.page.fill('#expected', `KMACXOF256 (${'long'.repeat(40)}) = ${ABC}`);
    const boxes = await visit.page
      .locator('main *:visible')
      .evaluateAll((all) => all.map((element) => element.getBoundingClientRect().right));
    assert.ok(Math.max(...boxes) <= 320);
    assert.ok((await visit.page.locator('#expected').boundingBox()).width >= 270);
  });
});
