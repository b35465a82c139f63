// Runs Node for Windows under Wine, in a temporary copy of the checkout with the Windows binaries.
//   node test/package/wine.mjs vitest test/hkds/file-store   vitest, with its arguments
//   node test/package/wine.mjs dist/cli.js README.md         anything else goes to Node
// It uses dist/ as it is, so build that first.
import { checkoutFor } from './support/checkout.mjs';
import { vitestInWine } from './support/wine-vitest.mjs';
import { attemptInWine, WINDOWS } from './support/wine.mjs';

const args = process.argv.slice(2);
const cwd = checkoutFor(WINDOWS);
const { status } = await (args[0] === 'vitest'
  ? vitestInWine(args.slice(1), { cwd })
  : attemptInWine(args, { cwd, echo: true }));
process.exitCode = typeof status === 'number' ? status : 1;
