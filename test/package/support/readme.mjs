import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../../scripts/prebuilds/sources.mjs';
import { run } from './run.mjs';

/** Runs each example of the README in a project that has the package installed. */
export async function runReadmeExamples(node, cwd) {
  const text = readFileSync(join(ROOT, 'README.md'), 'utf8');
  const examples = [...text.matchAll(/^```js\n(.*?)^```$/gms)].map((match) => match[1]);
  assert.notEqual(examples.length, 0);
  for (const [i, example] of examples.entries()) {
    writeFileSync(join(cwd, `example-${i}.mjs`), example);
    await run([node, `example-${i}.mjs`], { cwd });
  }
}
