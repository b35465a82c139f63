// Were vitest to start its workers another way, the tests would pass on the host unnoticed.
import assert from 'node:assert/strict';

assert.equal(process.arch, 'arm64');
