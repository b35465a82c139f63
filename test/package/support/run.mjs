// Processes, temporary folders and npm tools for the checks. Nothing here writes to the checkout.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'sha3-package-')));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(1));

export const newFolder = (name) => mkdtempSync(join(scratch, `${name}-`));

/** A user's shell: without what `npm run` adds, and above all without the checkout's tools. */
export const USER_ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(package|lifecycle)_|npm_config_local_prefix|SHA3_NATIVE_)/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.endsWith('.bin'))
    .join(delimiter),
  JOBS: 'max',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_prefer_offline: 'true',
  npm_config_update_notifier: 'false',
};

/** Runs `[program, ...args]` and gives its status (or fatal signal) and output. */
export function attempt([program, ...args], { cwd, env, timeout = 1_200_000 } = {}) {
  const child = spawn(program, args, {
    cwd,
    env: { ...USER_ENV, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout,
    killSignal: 'SIGKILL',
  });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  }
  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('close', (code, signal) => resolve({ status: signal ?? code, ...output }));
  });
}

/** `attempt`, for a command that must succeed. */
export async function run(command, options) {
  const result = await attempt(command, options);
  const { status, stdout, stderr } = result;
  assert.ok(status === 0, `${command.join(' ')} ended with ${status}\n${stdout}\n${stderr}`);
  return result;
}

/** `run`, for a bundler that must give no warning. */
export async function runQuietly(command, cwd) {
  const { stdout, stderr } = await run(command, { cwd, env: { DO_NOT_TRACK: '1' } });
  assert.doesNotMatch(stdout + stderr, /warn|externalized|\(!\)/i);
}

export function once(make) {
  let made;
  return () => (made ??= make());
}

export function writeJson(path, value) {
  writeFileSync(path, JSON.stringify(value));
}

/** Writes a shell script. `body` may use `quote` for its words. */
export function writeScript(path, body) {
  mkdirSync(join(path, '..'), { recursive: true });
  writeFileSync(path, `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  return path;
}

export const quote = (word) => `'${word.replaceAll("'", "'\\''")}'`;
