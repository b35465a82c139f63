// Fails unless prebuilds/ holds an up-to-date, audited pair of binaries for every released platform.
import { join } from 'node:path';
import { auditBinary } from './prebuilds/audit.mjs';
import { ROOT } from './prebuilds/sources.mjs';
import { stateOf } from './prebuilds/stamp.mjs';
import { filesOf, nameOf, RELEASED } from './prebuilds/targets.mjs';

/** @param {import('./prebuilds/targets.mjs').Target} target */
function problemsOf(target) {
  return filesOf(target).binaries.flatMap((path) =>
    auditBinary(target, join(ROOT, path)).map((problem) => `${path} ${problem}`),
  );
}

// The audit installs the toolchain, which a refusal for a missing platform can do without.
const isComplete = RELEASED.every((target) => stateOf(target) === 'fresh');

for (const target of RELEASED) {
  const problems = isComplete ? problemsOf(target) : [stateOf(target)];
  console.log(`${nameOf(target)}: ${problems.join('; ') || 'ok'}`);
  if (problems.length > 0) process.exitCode = 1;
}
