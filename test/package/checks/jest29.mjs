// The oldest Jest, whose resolver stops at the first condition that matches.
import { checkJest } from '../support/test-runners.mjs';

checkJest('jest29');
