// The `sha3-native` command.
import { join } from 'node:path';
import { describe } from './failure.js';

function fail(error: unknown): void {
  process.stderr.write(`sha3-native: ${describe(error)}\n`, () => process.exit(1));
}

async function run(): Promise<boolean> {
  if (process.argv.length === 3 && process.argv[2] === '--build-addon') {
    const { spawnSync } = await import('node:child_process');
    const script = join(__dirname, '../scripts/build-addon.mjs');
    return spawnSync(process.execPath, [script], { stdio: 'inherit' }).status === 0;
  }
  // Loading the kernels can fail too, and that deserves a message instead of a stack trace.
  return (await import('./main.js')).main();
}

run().then((isSuccess) => (process.exitCode = isSuccess ? 0 : 1), fail);
