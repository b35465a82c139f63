import { describe } from 'node:test';
import { checkBrowser } from '../support/pages.mjs';

describe('Firefox', () => checkBrowser('firefox'));
