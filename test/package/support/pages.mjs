// What every browser must do with the installed package's dist/web.mjs.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'node:test';
import { ROOT } from '../../../scripts/prebuilds/sources.mjs';
import { runInBrowser } from '../../web/browsers.mjs';
import { assertPassed, webData } from '../../web/data.mjs';
import { vectorFolder } from './checkout.mjs';
import { installedProject, PACKAGE } from './project.mjs';
import { once } from './run.mjs';

export const webBuild = once(async () =>
  readFileSync(join(await installedProject(), PACKAGE, 'dist/web.mjs')),
);

const pageFiles = async () => ({
  '/web.mjs': await webBuild(),
  '/main.mjs': readFileSync(join(ROOT, 'test/web/cases.mjs')),
});

const policy = (sources) => ({ headers: { 'content-security-policy': `script-src ${sources}` } });

export async function assertCannotLoad(browser, options, reason) {
  const { error } = await runInBrowser(browser, await pageFiles(), options);
  assert.deepEqual([error.name, error.code], ['Sha3Error', 'ERR_SHA3_LOAD_FAILED'], error.message);
  assert.match(error.message, reason);
}

export function checkBrowser(browser) {
  it("passes the vectors and the async cases, with only 'wasm-unsafe-eval'", async (t) => {
    const data = webData(vectorFolder(t));
    const files = { ...(await pageFiles()), '/data.json': JSON.stringify(data) };
    assertPassed(t, await runInBrowser(browser, files, policy("'self' 'wasm-unsafe-eval'")), data);
  });

  it('names the remedy for a Content-Security-Policy', () =>
    assertCannotLoad(browser, policy("'self'"), /Add 'wasm-unsafe-eval' to script-src/));
}
