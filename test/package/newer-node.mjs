// `npm run test:node24` and `test:node26`: the tests of what differs in a newer Node. Arguments go to
// vitest in their place: `npm run test:node26 -- test/` runs them all.
import { spawnSync } from 'node:child_process';
import { delimiter, dirname } from 'node:path';
import { backend } from 'sha3-native';
import { ROOT } from '../../scripts/prebuilds/sources.mjs';
import { tool } from './support/tools.mjs';

/** Node-API and files, on every back end. */
const ADDON = ['addon', 'node/small-files'];

/** Node's own streams, timers and module hooks, for which one back end is enough. */
const RUNTIME = [
  'node/uploads',
  'node/other-readers',
  'node/stream-model',
  'node/frameworks',
  'node/timers',
  'noble/register',
];

const [name, ...given] = process.argv.slice(2);
const node = await tool(name);

function vitest(args, env) {
  const { status } = spawnSync(node, ['node_modules/vitest/vitest.mjs', 'run', ...args], {
    cwd: ROOT,
    stdio: 'inherit',
    env: { ...process.env, ...env, PATH: [dirname(node), process.env.PATH].join(delimiter) },
  });
  if (status !== 0) process.exitCode = 1;
}

if (given.length > 0) {
  vitest(given);
} else {
  if (name === 'node24') vitest(ADDON);
  vitest(RUNTIME, { SHA3_NATIVE_BACKEND: backend.name });
}
