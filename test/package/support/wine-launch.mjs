// Runs inside Wine: `wine-launch.mjs FOLDER PROGRAM ARGS...`. Node gets EBADF from Wine on a stream
// that Linux opened, so this opens the three files of FOLDER from the Windows side.
import { spawnSync } from 'node:child_process';
import { openSync } from 'node:fs';
import { join } from 'node:path';

const [folder, program, ...args] = process.argv.slice(2);
const stdio = ['stdin', 'stdout', 'stderr'].map((name, i) =>
  openSync(join(folder, name), i === 0 ? 'r' : 'r+'),
);
// Linux keeps only eight bits of a status, and a crash has more.
const { status } = spawnSync(program, args, { stdio });
process.exitCode = Math.min(status ?? 255, 255);
