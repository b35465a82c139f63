import { describe, it } from 'node:test';
import { assertCannotLoad, checkBrowser } from '../support/pages.mjs';

describe('Chromium', () => {
  checkBrowser('chromium');

  it('says when WebAssembly has no SIMD', { skip: process.arch !== 'x64' }, () =>
    assertCannotLoad('chromium', { flags: ['--js-flags=--no-enable-sse4-1'] }, /no SIMD here/),
  );

  it('says when WebAssembly is switched off', () =>
    assertCannotLoad('chromium', { flags: ['--js-flags=--jitless'] }, /switched off/));
});
