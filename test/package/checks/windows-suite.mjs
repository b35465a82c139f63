import assert from 'node:assert/strict';
import { it } from 'node:test';
import { checkoutFor } from '../support/checkout.mjs';
import { vitestInWine } from '../support/wine-vitest.mjs';
import { WINDOWS } from '../support/wine.mjs';

it('Windows x64 under Wine passes the vitest suite', async () => {
  assert.equal((await vitestInWine([], { cwd: checkoutFor(WINDOWS) })).status, 0);
});
