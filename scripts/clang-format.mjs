// Formats the C and C++ sources, or with --check fails on any that is not formatted.
import { execFileSync, spawnSync } from 'node:child_process';

const listing = execFileSync(
  'git',
  ['ls-files', '--cached', '--others', '--exclude-standard', '*.c', '*.cc', '*.h'],
  { encoding: 'utf8' },
);
const mode = process.argv.includes('--check') ? ['--dry-run', '--Werror'] : ['-i'];
const { status, error } = spawnSync(
  'clang-format',
  [...mode, ...listing.split('\n').filter(Boolean)],
  { stdio: 'inherit' },
);
if (error) throw error;
process.exitCode = status ?? 1;
