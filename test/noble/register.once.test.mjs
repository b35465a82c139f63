import { join } from 'node:path';
import { test } from 'vitest';
import { temporaryDirectory } from '../support/bytes.mjs';
import { CASES, makeProject, runVitest } from './register-cases.mjs';

const place = { node: process.execPath, cwd: makeProject(temporaryDirectory()) };

for (const [title, check] of Object.entries(CASES)) test(title, () => check(place));

test("the docs' recipe for Vitest", () =>
  runVitest(place, join(import.meta.dirname, '../../node_modules/vitest/vitest.mjs')));
