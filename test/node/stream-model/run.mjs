// node test/node/stream-model/run.mjs [--from N] [--count N] [--together N]
// Plays seeded cases, several at a time so that they share lanes, and holds each to the model.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { parseArgs } from 'node:util';
import { backend } from 'sha3-native';
import { SEED } from '../../support/dice.mjs';
import { BODY } from './body.mjs';
import { faultsOf } from './model.mjs';
import { drawPlan } from './plan.mjs';
import { play } from './play.mjs';

const MOST_FAILURES = 10;

const numeric = (value) => ({ type: 'string', default: String(value) });
const { values } = parseArgs({
  options: { from: numeric(0), count: numeric(1), together: numeric(12) },
});
const [from, count, together] = [values.from, values.count, values.together].map(Number);

const folder = mkdtempSync(join(tmpdir(), 'sha3-model-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
const bodyPath = join(folder, 'body');
writeFileSync(bodyPath, BODY);

const running = new Set();
const tally = { cases: 0, digests: 0, errors: 0, failures: 0 };

function report(indices, problem) {
  const [first, last] = [Math.min(...indices), Math.max(...indices)];
  const command = `node ${relative('.', import.meta.filename)} --from ${first} --count ${last - first + 1}`;
  console.error(
    `${problem}\nOn Node ${process.versions.node}, rerun: SHA3_TEST_SEED=${SEED} SHA3_NATIVE_BACKEND=${backend.name} ${command}\n`,
  );
  tally.failures++;
}

// Unhandled rejections arrive here too.
process.on('uncaughtException', (error) =>
  report(running.size > 0 ? running : [from, from + count - 1], `Uncaught: ${error?.stack}`),
);

async function check(index) {
  const plan = drawPlan(SEED, index);
  const record = await play(plan, { bodyPath, scratchPath: join(folder, String(index)) });
  const faults = faultsOf(plan, record);
  if (faults.length > 0) report([index], [JSON.stringify(plan), ...faults].join('\n'));
  tally.cases++;
  for (const { reader, outcome } of record.seen)
    if (reader.call && outcome) tally['error' in outcome ? 'errors' : 'digests']++;
}

let next = from;
await Promise.all(
  Array.from({ length: together }, async () => {
    while (next < from + count && tally.failures < MOST_FAILURES) {
      const index = next++;
      running.add(index);
      await check(index).catch((error) => report([index], `The case broke: ${error.stack}`));
      running.delete(index);
    }
  }),
);
console.log(JSON.stringify(tally));
process.exitCode = tally.failures > 0 ? 1 : 0;
