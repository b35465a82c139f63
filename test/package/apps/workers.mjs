// Three workers load the package together, and a fourth is terminated in the middle of its jobs.
import { once } from 'node:events';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { hashAsync } from 'sha3-native';
import exercise from './exercise.cjs';

async function ask(role) {
  const worker = new Worker(new URL(import.meta.url), { workerData: role });
  const [answer] = await once(worker, 'message');
  await worker.terminate();
  return answer;
}

if (isMainThread) {
  const names = await Promise.all(['exercise', 'exercise', 'exercise'].map(ask));
  await ask('busy');
  console.log(JSON.stringify([...names, (await exercise()).name]));
} else if (workerData === 'exercise') {
  parentPort.postMessage((await exercise()).name);
} else {
  const input = new Uint8Array(32 << 20);
  for (let i = 0; i < 20; i++) {
    const job = hashAsync('sha3-512', input);
    if (i === 1) parentPort.postMessage('busy');
    await job;
  }
}
