// vitest under Wine, without the tests that Wine's own faults fail.
import { attemptInWine, windowsModules } from './wine.mjs';

/** Each has a `reason`, and either a `file` or the end of a test's `name`. */
const SKIPPED = [
  { file: 'test/docs.once.test.mjs', reason: 'Wine 8 cannot make a junction' },
  { file: 'test/noble/alias.once.test.mjs', reason: 'Wine 8 cannot make a junction' },
  {
    name: 'a write names the reset that came before it',
    reason: 'Wine 8 reports a TCP reset as a normal end',
  },
];

const escape = (text) => text.replace(/[^\w ]/g, '\\$&');

export function vitestInWine(args, { cwd }) {
  for (const { file, name, reason } of SKIPPED) console.log(`Skipped: ${file ?? name}: ${reason}`);
  const files = SKIPPED.flatMap(({ file }) => (file ? ['--exclude', file] : []));
  const names = SKIPPED.flatMap(({ name }) => (name ? [`(?!.*${escape(name)}$)`] : []));
  const isFiltered = args.some((arg) => /^(-t|--testNamePattern)/.test(arg));
  const filter = isFiltered ? [] : ['--testNamePattern', `^${names.join('')}`];
  // Wine's file calls are slow.
  const env = {
    NODE_PATH: windowsModules(),
    NO_COLOR: '1',
    SHA3_TEST_TIMEOUT: process.env.SHA3_TEST_TIMEOUT ?? '120000',
  };
  const vitest = ['node_modules/vitest/vitest.mjs', 'run', ...files, ...filter, ...args];
  return attemptInWine(vitest, { cwd, env, echo: true });
}
