/* global expect, test */
import { readFileSync } from 'node:fs';
import { hashFile } from 'sha3-native';

test('works as an ES module', async () => {
  const expected = JSON.parse(readFileSync('expected.json', 'utf8'));
  expect(await hashFile('sha3-256', 'sample.bin', 'hex')).toBe(expected.sha3);
}, 120_000);
