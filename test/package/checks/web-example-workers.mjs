// examples/web on a large file, which it hashes in Workers through sha3-native/parts.
/* global crossOriginIsolated, window */
import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { rmSync, utimesSync, writeFileSync } from 'node:fs';
import { describe, it } from 'node:test';
import { kt128, kt256 } from '@noble/hashes/sha3-addons.js';
import { endlessFile, filesOnDisk, sourceOf, useExample } from '../../web/example-page.mjs';
import { once } from '../support/run.mjs';

const CORES = 2;
const hex = (bytes) => Buffer.from(bytes).toString('hex');

/** Five pieces, the last of them short, and ending within a leaf. */
const large = once(() => {
  const bytes = createHash('shake128', { outputLength: 2 ** 25 + 12_345 }).digest();
  const [path] = filesOnDisk({ 'large.bin': bytes });
  const long = hex(kt128(bytes, { dkLen: 100 }));
  return { bytes, path, long, digest: long.slice(0, 64) };
});

/** Runs in the page, to count what it does with Workers. */
function watch(cores) {
  Object.defineProperty(navigator, 'hardwareConcurrency', { value: cores });
  const seen = (window.seen = { started: 0, ended: 0, parts: 0, readHere: 0 });
  window.Worker = class extends window.Worker {
    constructor(...args) {
      super(...args);
      seen.started++;
      this.addEventListener('message', ({ data }) => (seen.parts += Number('saved' in data)));
    }
    terminate() {
      seen.ended++;
      super.terminate();
    }
  };
  const { arrayBuffer } = Blob.prototype;
  Blob.prototype.arrayBuffer = function () {
    seen.readHere += this.size;
    return arrayBuffer.call(this);
  };
}

/** Runs in the page. */
function hurryTimers() {
  const { setTimeout } = window;
  window.setTimeout = (callback, ms, ...rest) => setTimeout(callback, ms / 100, ...rest);
}

describe('examples/web, in Workers', () => {
  const open = useExample();

  async function openForKt128(t) {
    const visit = await open(t);
    await visit.page.evaluate(watch, CORES);
    await visit.page.selectOption('#algorithm', 'kt128');
    return Object.assign(visit, { seen: () => visit.page.evaluate(() => window.seen) });
  }

  const hasProgress = (visit) => visit.page.locator('progress:visible:not([value="0"])').waitFor();

  it('gives the ordinary digest, with no cross-origin isolation', async (t) => {
    const { bytes, path, digest, long } = large();
    const visit = await openForKt128(t);
    assert.equal(await visit.page.evaluate(() => crossOriginIsolated), false);
    await visit.page.evaluate(() => {
      const list = window.document.querySelector('#files');
      window.steps = new Set();
      new window.MutationObserver(() =>
        window.steps.add(list.querySelector('progress').value),
      ).observe(list, { subtree: true, attributeFilter: ['value'] });
    });
    await visit.pick(path);
    await visit.expect('.digest', digest);
    const steps = await visit.page.evaluate(() => [...window.steps]);
    assert.deepEqual(
      steps,
      steps.toSorted((a, b) => a - b),
    );
    assert.deepEqual([steps.length, steps[0], steps.at(-1)], [6, 0, 1]);

    await visit.page.fill('#expected', long);
    await visit.expect('.status', 'Matches');
    assert.deepEqual(await visit.seen(), { started: CORES, ended: 0, parts: 5, readHere: 0 });

    await visit.page.fill('#expected', '');
    await visit.page.selectOption('#algorithm', 'kt256');
    await visit.expect('.digest', hex(kt256(bytes, { dkLen: 64 })));
    assert.deepEqual(await visit.seen(), { started: CORES, ended: 0, parts: 10, readHere: 0 });
  });

  it('ends its Workers on Cancel, and the next file gets none of their parts', async (t) => {
    const visit = await openForKt128(t);
    await visit.pick([endlessFile(), large().path]);
    await hasProgress(visit);
    await visit.rows('hashing').getByRole('button', { name: 'Cancel' }).click();
    await visit.expect('.status', 'Cancelled', 'Done');
    await visit.expect('.digest', '', large().digest);
    const { started, ended, readHere } = await visit.seen();
    assert.deepEqual([started, ended, readHere], [2 * CORES, CORES, 0]);
  });

  it('gives no digest for a file that changes or is deleted meanwhile', async (t) => {
    const visit = await openForKt128(t);
    const [changed, deleted] = [endlessFile('changed'), endlessFile('deleted')];
    await visit.pick([changed, deleted]);
    await hasProgress(visit);
    writeFileSync(changed, 'x', { flag: 'r+' });
    utimesSync(changed, 1e9, 1e9);
    await visit.expect('.detail', /has changed/, '');
    await hasProgress(visit);
    rmSync(deleted);
    await visit.expect('.detail', /has changed/, /moved or deleted/);
    await visit.expect('.digest', '', '');
    assert.equal((await visit.seen()).ended, 2 * CORES);
  });

  /** A Worker that does `mischief` in place of any piece but the first. */
  const faulty = (mischief) => `${sourceOf('worker.mjs')}
    const work = self.onmessage;
    self.onmessage = (event) => { if (event.data.offset === 0) work(event); else { ${mischief} } };`;

  for (const [what, source, warning] of [
    ['cannot be loaded', "import './missing.js';", /could not be loaded/],
    ['throws', faulty("throw new Error('broken')"), /broken/],
    [
      'sends a damaged part',
      faulty('self.postMessage({ saved: new Uint8Array(99) })'),
      /Sha3Error/,
    ],
    ['ends without a word', 'self.close();', /did not answer/],
  ]) {
    it(`hashes on the page when a Worker ${what}`, async (t) => {
      const visit = await openForKt128(t);
      visit.replace('worker.mjs', source);
      if (source === 'self.close();') await visit.page.evaluate(hurryTimers);
      const warned = visit.page.waitForEvent('console', (message) =>
        message.text().startsWith('Hashing without'),
      );
      await visit.pick(large().path);
      assert.match((await warned).text(), warning);
      await visit.expect('.digest', large().digest);
      const { started, ended, readHere } = await visit.seen();
      assert.deepEqual([started, ended, readHere], [CORES, CORES, large().bytes.length]);
    });
  }
});
