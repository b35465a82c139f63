// Runs the real executable, and other programs, in a folder that lasts for one test.
import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

// Node reads these certificates at every start, which can double the time of each run.
delete process.env.NODE_EXTRA_CA_CERTS;

export const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
export const isWindows = process.platform === 'win32';
export const isLinux = process.platform === 'linux';

export const hex = (bytes) => Buffer.from(bytes).toString('hex');
export const digestOf = (data, algorithm = 'sha3-256', outputLength = undefined) =>
  createHash(algorithm, { outputLength }).update(data).digest('hex');
export const lines = (...texts) => texts.map((text) => `${text}\n`).join('');
export const messages = (...texts) => lines(...texts.map((text) => `sha3-native: ${text}`));
export const passed = (stdout) => ({ status: 0, stdout, stderr: '' });

/** CI installs every outside program, so there a missing one fails. */
export const lacks = (program) =>
  !process.env.CI && spawnSync(program, ['--version']).error !== undefined;

export class Folder {
  path = mkdtempSync(join(tmpdir(), 'sha3-cli-'));

  constructor(files = {}) {
    onTestFinished(() => rmSync(this.path, { recursive: true }));
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  at(name) {
    return join(this.path, name);
  }

  write(name, content) {
    mkdirSync(dirname(this.at(name)), { recursive: true });
    writeFileSync(this.at(name), content);
  }

  exec(program, args, options) {
    const { status, stdout, stderr, error } = spawnSync(program, args, {
      cwd: this.path,
      encoding: 'utf8',
      maxBuffer: 2 ** 26,
      ...options,
    });
    // A command may end without reading all of its input.
    if (error !== undefined && !['EPIPE', 'EOF'].includes(error.code)) throw error;
    return { status, stdout, stderr };
  }

  run(args, options) {
    return this.exec(process.execPath, [CLI, ...args], options);
  }

  check(list, ...args) {
    this.write('list', list);
    return this.run(['-c', ...args, 'list']);
  }

  /** Starts a program. `seen` grows with its output, and `ended` gives its status or signal. */
  start(program, args, options) {
    const child = spawn(program, args, { cwd: this.path, ...options });
    onTestFinished(() => void child.kill('SIGKILL'));
    const seen = { stdout: '', stderr: '' };
    for (const name in seen) child[name].setEncoding('utf8').on('data', (s) => (seen[name] += s));
    child.stdin.on('error', () => {});
    const ended = once(child, 'close').then(([status, signal]) => status ?? signal);
    const until = async (pattern) => {
      while (!pattern.test(seen.stdout)) await once(child.stdout, 'data');
    };
    return { child, seen, ended, until };
  }
}
