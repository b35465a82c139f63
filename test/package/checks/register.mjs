// The noble alias on each Node, whose hooks differ, and under the Vitest before this project's.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { CASES, makeProject, runVitest } from '../../noble/register-cases.mjs';
import { newFolder, once } from '../support/run.mjs';
import { fromNpm, tool } from '../support/tools.mjs';

const project = once(() => makeProject(newFolder('register')));

for (const name of ['node20', 'node22', 'node24', 'node26']) {
  describe(`sha3-native/register on ${name}`, () => {
    const place = async () => ({ node: await tool(name), cwd: project() });
    for (const [title, check] of Object.entries(CASES)) it(title, async () => check(await place()));
    // Vite needs a later Node 20 than the oldest that this package supports.
    if (name !== 'node20') it('Vitest', async () => runVitest(await place(), await tool('vitest')));
  });
}

async function runWithConfig(vitest, settings) {
  const cwd = project();
  writeFileSync(
    join(cwd, 'other.config.mjs'),
    `import config from './vitest.config.mjs';
    const { alias, execArgv } = config.test;
    export default { test: { alias, ${settings} } };`,
  );
  await runVitest({ node: process.execPath, cwd }, vitest, '--config', 'other.config.mjs');
}

it('sha3-native/register under Vitest 3', () =>
  runWithConfig(
    join(fromNpm('vitest@3.2.4'), 'vitest/vitest.mjs'),
    'poolOptions: { forks: { execArgv } }',
  ));

it("sha3-native/register as one of Vitest's setupFiles", async () =>
  runWithConfig(await tool('vitest'), "setupFiles: ['sha3-native/register']"));
