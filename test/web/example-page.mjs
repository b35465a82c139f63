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

const EXAMPLE = '/examples/web';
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
    this.files = files;
  }

  /** Has the server give another text for one of the example's files, until the test ends. */
  replace(name, source) {
    this.files[`${EXAMPLE}/${name}`] = source;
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
      await new Promise((resolve) => setTimeout(resolve, 50));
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

/** Gives a suite its browser. `open` loads the page afresh for one test, in which it may not throw. */
export function useExample() {
  let browser, context, usualTab, site, published;
  const files = {};
  before(async () => {
    published = exampleFiles(join(await installedProject(), PACKAGE));
    site = await serve(files);
    const { chromium } = await import(pathToFileURL(await tool('playwright')));
    browser = await chromium.launch({
      executablePath: findBrowser('chromium'),
      args: CHROMIUM_FLAGS,
    });
    context = await browser.newContext({ permissions: ['clipboard-read', 'clipboard-write'] });
    usualTab = await context.newPage();
  });
  after(async () => {
    await browser?.close();
    site?.close();
  });

  /** A new tab takes a second, so only a test that must `prepare` its tab gets one. */
  return async function open(t, { width = 900, prepare, waitUntil = 'load' } = {}) {
    const page = prepare ? await context.newPage() : usualTab;
    const errors = [];
    const note = (error) => errors.push(error);
    page.on('pageerror', note);
    t.after(async () => {
      page.off('pageerror', note);
      if (prepare) await page.close();
      assert.deepEqual(errors, []);
    });
    const visit = new Visit(page, Object.assign(files, published));
    await page.setViewportSize({ width, height: 820 });
    await prepare?.(visit);
    await page.goto(`${site.url}${EXAMPLE}/index.html`, { waitUntil });
    return visit;
  };
}
