import assert from 'node:assert/strict';
import { KMAC } from 'sha3-native';

const key = Buffer.alloc(32, 1);
const message = Buffer.alloc(100, 2);
let peak = 0;
// One synchronous loop, in which no finalizer could run.
for (let i = 0; i < 3_000_000; i++) {
  new KMAC('kmac256', 32, key).update(message).digest();
  if (i % 1000 === 0) peak = Math.max(peak, process.memoryUsage.rss());
}
console.log(`Three million KMAC objects: peak ${Math.round(peak / 1e6)} MB`);
assert(peak < 200e6);
