// npm run test:slow -- [sizes] [objects] [soak] [parts] [streams] [releases] [faults]
// Checks that take minutes or gigabytes. Each runs in a process of its own.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';

const names =
  process.argv.length > 2
    ? process.argv.slice(2)
    : ['sizes', 'objects', 'soak', 'parts', 'streams', 'releases', 'faults'];
for (const name of names) {
  execFileSync(process.execPath, ['--expose-gc', join(import.meta.dirname, `${name}.mjs`)], {
    stdio: 'inherit',
  });
}
