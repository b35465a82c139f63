// Generated combinations of an input, its past, its other readers and its ending. stream-model/model.mjs
// says what must come of each. They run in a process of their own, which sees every stray error.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { backend } from 'sha3-native';
import { expect, test } from 'vitest';
import { SEED } from '../support/dice.mjs';
import { INPUTS } from './stream-model/inputs.mjs';
import { drawPlan, TAPS } from './stream-model/plan.mjs';

const COUNT = 150;
// Each back end gets other cases.
const FROM = COUNT * backend.available.indexOf(backend.name);

test('every call gives the digest of the bytes that it was due, or an error that has a cause', () => {
  const { stdout, stderr, status } = spawnSync(
    process.execPath,
    [join(import.meta.dirname, 'stream-model/run.mjs'), `--from=${FROM}`, `--count=${COUNT}`],
    { encoding: 'utf8' },
  );
  expect(stderr).toBe('');
  expect(status).toBe(0);
  const { cases, digests, errors } = JSON.parse(stdout);
  expect(cases).toBe(COUNT);
  expect(Math.min(digests, errors)).toBeGreaterThan(COUNT / 4);
});

test('the cases draw every value of every dimension', () => {
  const plans = Array.from({ length: 4 * COUNT }, (_, index) => drawPlan(SEED, index));
  const drawn = plans.flatMap(({ kind, before, ending, readers }) => [
    kind,
    before,
    ending,
    ...readers.map(({ call, other }) => call ?? other),
  ]);
  const possible = Object.values(INPUTS).flatMap(({ befores, endings, others }) => [
    ...befores,
    ...endings,
    ...others.filter((other) => other !== 'nobody'),
  ]);
  expect(new Set(drawn)).toEqual(
    new Set([
      ...Object.keys(INPUTS),
      ...possible,
      ...TAPS,
      'hashAsync',
      'updateAsync',
      'nothing',
      'whole',
    ]),
  );
});
