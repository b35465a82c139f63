import assert from 'node:assert/strict';
import { createRequire } from 'node:module';
import { Digest } from 'sha3-native';
import exercise from './exercise.cjs';

const require = createRequire(import.meta.url);
assert.equal(require('sha3-native').Digest, Digest);
const backend = await exercise();
const binaries = Object.keys(require.cache).filter((path) => path.endsWith('.node'));
console.log(JSON.stringify({ backend, binaries }));
