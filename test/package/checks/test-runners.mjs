// The test runners but for Jest 29, which has a file of its own.
import { checkJest, checkVitest } from '../support/test-runners.mjs';

checkJest('jest');
checkVitest('vitest');
checkVitest('vitest3');
