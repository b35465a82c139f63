// Fails unless prebuilds/ holds an up-to-date pair of binaries for every released platform.
import { join } from 'node:path';
import { auditBinary } from './prebuilds/audit.mjs';
import { ROOT } from './prebuilds/sources.mjs';
import { stateOf } from './prebuilds/stamp.mjs';
import { filesOf, nameOf, RELEASED } from './prebuilds/targets.mjs';

/** @param {import('./prebuilds/targets.mjs').Target} target */
function problemsOf(target) {
  const state = stateOf(target);
  if (state !== 'fresh') return [state];
  if (target.libc !== 'glibc') return [];
  return filesOf(target).binaries.flatMap((path) =>
    auditBinary(target, join(ROOT, path)).map((problem) => `${path} ${problem}`),
  );
}

for (const target of RELEASED) {
  const problems = problemsOf(target);
  console.log(`${nameOf(target)}: ${problems.join('; ') || 'ok'}`);
  if (problems.length > 0) process.exitCode = 1;
}
