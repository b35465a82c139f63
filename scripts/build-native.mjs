// Compiles a clone's addons in place. It is a script of its own because Yarn installs node-gyp, and
// then warns, for any package whose package.json names it in a script.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import './stage-xkcp.mjs';

const gyp = createRequire(import.meta.url).resolve('node-gyp/bin/node-gyp.js');
const args = [gyp, 'configure', 'build', '--jobs', 'max', '--loglevel', 'warn'];
const { status } = spawnSync(process.execPath, args, { stdio: ['ignore', 2, 2] });
process.exitCode = status ?? 1;
