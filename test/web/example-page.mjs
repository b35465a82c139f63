// Opens examples/web in Chromium, on the installed package's files, and acts as its user does.
/* global document */
import assert from 'node:assert/strict';
import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, before } from 'node:test';
import { pathToFileURL } from 'node:url';
import { ROOT } from '../../scripts/prebuilds/sources.mjs';
import { installedProject, PACKAGE } from '../package/support/project.mjs';
import { newFolder } from '../package/support/run.mjs';
import { tool } from '../package/support/tools.mjs';
import { CHROMIUM_FLAGS, findBrowser } from './browsers.mjs';
import { exampleFiles, serve } from './serve.mjs';

export const EXAMPLE = '/examples/web';
export const sourceOf = (name) => readFileSync(join(ROOT, EXAMPLE, name), 'utf8');

/** Writes `{ name: content }` to a new folder, and gives the paths. */
export function filesOnDisk(contents) {
  const folder = newFolder('files');
  return Object.entries(contents).map(([name, content]) => {
    writeFileSync(join(folder, name), content);
    return join(folder, name);
  });
}

/** A file with no blocks, so large that no test sees the end of it. */
export function endlessFile(name = 'disk-image.iso', size = 2 ** 36) {
  const [path] = filesOnDisk({ [name]: '' });
  truncateSync(path, size);
  return path;
}

class Visit {
  constructor(page, files) {
    this.page = page;
    /** What the server gives, by path. A test may change it. */
    this.files = files;
  }

  /** The rows in a state. */
  rows(state) {
    return this.page.locator(`#files li[data-state=${state}]`);
  }

  pick(paths) {
    return this.page.setInputFiles('#picker', paths);
  }

  /** A drop from the file manager, with real paths. */
  async drop(paths, selector = 'h1') {
    const { x, y } = await this.page.locator(selector).boundingBox();
    const session = await this.page.context().newCDPSession(this.page);
    const data = { items: [], files: paths, dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'])
      await session.send('Input.dispatchDragEvent', { type, x: x + 20, y: y + 20, data });
  }

  /** Much quicker than `fill` for many lines. */
  async paste(text) {
    await this.page.evaluate((text) => navigator.clipboard.writeText(text), text);
    await this.page.press('#expected', 'ControlOrMeta+V');
  }

  texts(selector) {
    return this.page.locator(selector).allTextContents();
  }

  /** Waits until the elements have these texts, each a string or a pattern. */
  async expect(selector, ...wanted) {
    const fits = (text, i) => wanted[i]?.test?.(text) ?? text === wanted[i];
    let texts;
    for (const deadline = Date.now() + 60_000; Date.now() < deadline;) {
      texts = await this.texts(selector);
      if (texts.length === wanted.length && texts.every(fits)) return;
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
    assert.deepEqual(texts, wanted, selector);
  }

  /** The focused element's id, or else its text and its row's name. */
  focused() {
    return this.page.evaluate(() => {
      const element = document.activeElement;
      const name = element.closest('li')?.querySelector('.name').textContent;
      return name === undefined ? element.id : `${element.textContent} ${name}`;
    });
  }

  clipboard() {
    return this.page.evaluate(() => navigator.clipboard.readText());
  }
}

/** Gives a suite its browser. `open` makes a page that lasts for one test, and may throw no error. */
export function useExample() {
  let browser, published;
  before(async () => {
    published = exampleFiles(join(await installedProject(), PACKAGE));
    const { chromium } = await import(pathToFileURL(await tool('playwright')));
    browser = await chromium.launch({
      executablePath: findBrowser('chromium'),
      args: CHROMIUM_FLAGS,
    });
  });
  after(() => browser?.close());

  return async function open(t, { width = 900, prepare, waitUntil = 'load' } = {}) {
    const files = { ...published };
    const site = await serve(files);
    const page = await browser.newPage({
      viewport: { width, height: 820 },
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    const errors = [];
    page.on('pageerror', (error) => errors.push(error));
    t.after(async () => {
      await page.close();
      site.close();
      assert.deepEqual(errors, []);
    });
    const visit = new Visit(page, files);
    await prepare?.(visit);
    await page.goto(`${site.url}${EXAMPLE}/index.html`, { waitUntil });
    return visit;
  };
}
