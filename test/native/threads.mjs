// The threaded paths, all at once and from several workers, for ThreadSanitizer to watch.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { isMainThread, parentPort, Worker } from 'node:worker_threads';
import { kt128 } from 'sha3-native';
import { mixedLoad } from '../support/mixed-load.mjs';

const scratch = process.argv[2];

// So many blocking calls in one turn that their helpers stay on for the next.
const data = Buffer.alloc(2 ** 17 + 2 ** 15, 1);
const expected = kt128(data, 'hex');
for (let call = 0; call < 400; call++)
  assert.equal(kt128(data, { threads: 3, encoding: 'hex' }), expected);

if (isMainThread) {
  const workers = [0, 1].map(() => new Worker(import.meta.filename, { argv: [scratch] }));
  await Promise.all([mixedLoad(scratch), ...workers.map((worker) => once(worker, 'message'))]);
  // They are in the middle of their second round.
  assert.deepEqual(await Promise.all(workers.map((worker) => worker.terminate())), [1, 1]);
  await mixedLoad(scratch);
  console.log('the threaded paths ran');
} else {
  await mixedLoad(scratch);
  parentPort.postMessage('done');
  for (let round = 0; round < 1000; round++) await mixedLoad(scratch);
}
