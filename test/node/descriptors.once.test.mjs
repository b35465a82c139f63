import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { hex } from '../support/bytes.mjs';
import { references } from '../support/references.mjs';

test.skipIf(process.platform === 'win32')(
  '100,000 paths and 2,000 calls at once fit in 100 descriptors',
  () => {
    const script = `const { hashFile, hashFiles } = require(${JSON.stringify(createRequire(import.meta.url).resolve('sha3-native'))});
    (async () => {
      const path = process.argv[1];
      const counts = {};
      const note = (outcome) => (counts[outcome] = (counts[outcome] ?? 0) + 1);
      for await (const { digest, error } of hashFiles('sha3-256', Array(100000).fill(path), 'hex')) note(digest ?? error.code);
      await Promise.all(Array.from({ length: 2000 }, () => hashFile('sha3-256', path, 'hex').then(note)));
      console.log(JSON.stringify(counts));
    })();`;
    const { stdout, stderr } = spawnSync(
      'sh',
      [
        '-c',
        'ulimit -n 100 && exec "$@"',
        'sh',
        process.execPath,
        '-e',
        script,
        import.meta.filename,
      ],
      { encoding: 'utf8' },
    );
    expect(stderr).toBe('');
    expect(JSON.parse(stdout)).toEqual({
      [hex(references['sha3-256'](readFileSync(import.meta.filename)))]: 102_000,
    });
  },
  600_000,
);
