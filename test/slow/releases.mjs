// Runs each earlier release's own tests, examples and docs against today's build, on one back end.
// RELEASE picks one release, and TESTS some files: RELEASE=c9c0093 TESTS='cli/ core/async'.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import { backend } from 'sha3-native';
import { startVitest } from 'vitest/node';
import { root, scratch } from '../native/compile.mjs';
import { NOT_PUBLIC, RELEASES } from './release-list.mjs';

const filters = process.env.TESTS?.split(' ') ?? [];
const chosen = Object.keys(RELEASES).filter((name) => name.startsWith(process.env.RELEASE ?? ''));
assert(chosen.length > 0, `RELEASE must be one of ${Object.keys(RELEASES).join(', ')}`);
process.env.SHA3_NATIVE_BACKEND = backend.name;

/** A busy machine can fail a test that races a timer. One that hangs would only hang again. */
const RETRY = { count: 1, condition: /^(?!Test timed out)/ };

/** The release's files, with today's package in place of its own. */
function checkOut(release) {
  const folder = join(scratch, release);
  mkdirSync(folder);
  execFileSync('git', ['archive', '--output', `${folder}.tar`, release], { cwd: root });
  execFileSync('tar', ['-xf', `${folder}.tar`], { cwd: folder });
  for (const path of readdirSync(join(folder, 'test'), { recursive: true }))
    if (NOT_PUBLIC.test(path)) rmSync(join(folder, 'test', path));
  for (const name of ['package.json', 'dist', 'build', 'prebuilds']) {
    if (existsSync(join(root, name)))
      cpSync(join(root, name), join(folder, name), { recursive: true });
  }
  symlinkSync(join(root, 'node_modules'), join(folder, 'node_modules'));
  return folder;
}

/** Each test's `name`, `state` and `errors`. An error outside any test counts as one that failed. */
async function outcomesIn(folder) {
  process.chdir(folder);
  const vitest = await startVitest('test', filters, {
    watch: false,
    retry: RETRY,
    reporters: [{}],
  });
  await vitest.close();
  process.chdir(root);
  const failed = (name, errors) => (errors.length > 0 ? [{ name, state: 'failed', errors }] : []);
  return [
    ...vitest.state.getTestModules().flatMap((module) => {
      const file = relative(join(folder, 'test'), module.moduleId);
      const suites = [module, ...module.children.allSuites()];
      return [
        ...failed(
          file,
          suites.flatMap((suite) => suite.errors()),
        ),
        ...[...module.children.allTests()].map((test) => ({
          name: `${file} > ${test.fullName}`,
          ...test.result(),
        })),
      ];
    }),
    ...failed('unhandled errors', vitest.state.getUnhandledErrors()),
  ];
}

/** What is wrong with the build, and what is wrong with the list. */
function problemsOf(outcomes, listed) {
  const breaks = outcomes
    .filter(({ name, state }) => !['passed', 'skipped'].includes(state) && !listed.includes(name))
    .map(({ name, errors }) => `BROKEN: ${name}\n    ${errors?.[0].message.slice(0, 400)}`);
  const stale = listed.flatMap((name) => {
    const states = outcomes.filter((outcome) => outcome.name === name).map(({ state }) => state);
    if (states.length === 0) return filters.length === 0 ? [`LISTED, BUT NOT RUN: ${name}`] : [];
    return states.every((state) => state === 'passed') ? [`LISTED, BUT PASSES: ${name}`] : [];
  });
  return [...breaks, ...stale];
}

let passedInAll = 0;
let problemsInAll = 0;
for (const release of chosen) {
  const outcomes = await outcomesIn(checkOut(release));
  const problems = problemsOf(outcomes, Object.values(RELEASES[release]).flat());
  const [passed, failed, skipped] = ['passed', 'failed', 'skipped'].map(
    (wanted) => outcomes.filter(({ state }) => state === wanted).length,
  );
  for (const problem of problems) console.log(problem);
  console.log(
    `${release} on ${backend.name}: ${passed} passed, ${failed} failed, ${skipped} skipped; ` +
      `${problems.length} not as release-list.mjs expects`,
  );
  passedInAll += passed;
  // A listed test that races a timer may pass on a busy machine.
  problemsInAll += problems.filter((problem) => !problem.startsWith('LISTED, BUT PASSES')).length;
}
assert(passedInAll > 0, 'No test ran');
// Vitest sets this for any failure, listed or not.
process.exitCode = problemsInAll === 0 ? 0 : 1;
