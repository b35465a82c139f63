// `npm run test:node24`: the tests of the raw addon and of Node's own streams in Node 24, where
// both differ. Arguments go to vitest in their place: `npm run test:node24 -- test/` runs them all.
import { spawnSync } from 'node:child_process';
import { delimiter, dirname } from 'node:path';
import { ROOT } from '../../scripts/prebuilds/sources.mjs';
import { tool } from './support/tools.mjs';

const node = await tool('node24');
const args =
  process.argv.length > 2 ? process.argv.slice(2) : ['addon', 'node/uploads', 'node/small-files'];
const { status } = spawnSync(node, ['node_modules/vitest/vitest.mjs', 'run', ...args], {
  cwd: ROOT,
  stdio: 'inherit',
  env: { ...process.env, PATH: [dirname(node), process.env.PATH].join(delimiter) },
});
process.exitCode = status ?? 1;
