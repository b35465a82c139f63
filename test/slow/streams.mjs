// The model-based test of streams at length, on this Node and on the newest. STREAM_CASES sets how
// many cases each run has.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { backend } from 'sha3-native';
import { tool } from '../package/support/tools.mjs';

const COUNT = Number(process.env.STREAM_CASES ?? 2500);
const runner = join(import.meta.dirname, '../node/stream-model/run.mjs');

let from = 0;
for (const node of [process.execPath, await tool('node26')]) {
  for (const name of new Set([backend.name, 'wasm'])) {
    console.log(`Cases from ${from}, on ${name}, with ${node}`);
    execFileSync(node, [runner, '--from', String(from), '--count', String(COUNT)], {
      stdio: 'inherit',
      env: { ...process.env, SHA3_NATIVE_BACKEND: name },
    });
    from += COUNT;
  }
}
