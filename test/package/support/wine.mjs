// Node for Windows x64, under Wine.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once as nextEvent } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { cached, fromCondaForge } from '../../../scripts/prebuilds/cache.mjs';
import { ROOT } from '../../../scripts/prebuilds/sources.mjs';
import { outputOf } from '../../../scripts/prebuilds/toolchain.mjs';
import { installPackages } from './debian.mjs';
import { newFolder, once } from './run.mjs';
import { fromNpm } from './tools.mjs';

export const WINDOWS = { platform: 'win32', arch: 'x64' };

export const windowsNode = () => join(fromCondaForge(['nodejs=22.22.2'], 'win-64'), 'node.exe');

/** Wine shows the root folder as drive Z. */
export const windowsPath = (path) => `Z:${path.replaceAll('/', '\\')}`;

const wineEnv = once(() => {
  installPackages(['wine', 'wine64']);
  // With no .NET and no browser, Wine does not offer to download them.
  const quiet = { WINEDEBUG: '-all', WINEDLLOVERRIDES: 'mscoree,mshtml=', LC_ALL: 'C.UTF-8' };
  const WINEPREFIX = cached('wine-prefix', (folder) => {
    const env = { ...process.env, ...quiet, WINEPREFIX: folder };
    execFileSync('wine', ['winecfg', '-v', 'win10'], { env, stdio: 'ignore' });
    execFileSync('wineserver', ['--wait'], { env, stdio: 'ignore' });
    const source = join(import.meta.dirname, 'wine-random.c');
    const library = join(folder, 'drive_c/windows/system32/bcryptprimitives.dll');
    const flags = ['-target', 'x86_64-windows-gnu', '-mcpu=baseline', '-O3', '-shared', '-s'];
    outputOf('zig', 'cc', ...flags, source, '-o', library);
  });
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_|INIT_CWD$|CI$|NODE_EXTRA_CA_CERTS$)/.test(name),
  );
  return { ...Object.fromEntries(inherited), ...quiet, WINEPREFIX };
});

/** The folder for NODE_PATH that has the Windows builds of the checkout's native tools. */
export function windowsModules() {
  const { packages } = JSON.parse(readFileSync(join(ROOT, 'package-lock.json'), 'utf8'));
  const names = ['@rolldown/binding-win32-x64-msvc', '@esbuild/win32-x64'];
  return windowsPath(
    fromNpm(...names.map((name) => `${name}@${packages[`node_modules/${name}`].version}`)),
  );
}

/**
 * Runs Node, or another `program`, and gives its status and output. With `echo`, the output also
 * appears as it comes.
 */
export async function attemptInWine(args, options) {
  const { cwd, env, program = windowsNode(), input = '', echo, timeout = 3_600_000 } = options;
  const folder = newFolder('wine');
  const paths = ['stdin', 'stdout', 'stderr'].map((name) => join(folder, name));
  paths.forEach((path, i) => writeFileSync(path, i === 0 ? input : ''));
  const launch = [join(import.meta.dirname, 'wine-launch.mjs'), folder, program].map(windowsPath);
  const child = spawn('wine', [windowsNode(), ...launch, ...args], {
    cwd,
    env: { ...wineEnv(), WINEPATH: windowsPath(dirname(program)), ...env },
    stdio: 'ignore',
    timeout,
    killSignal: 'SIGKILL',
  });
  const follow = (i) =>
    spawn('tail', ['-n+1', '-f', `--pid=${child.pid}`, paths[i]], { stdio: ['ignore', i, 2] });
  const processes = [child, ...(echo ? [1, 2].map(follow) : [])];
  const [[code, signal]] = await Promise.all(processes.map((one) => nextEvent(one, 'close')));
  const [, stdout, stderr] = paths.map((path) => readFileSync(path, 'utf8'));
  return { status: signal ?? code, stdout, stderr };
}

/** `attemptInWine`, for a command that must succeed. */
export async function runInWine(args, options) {
  const result = await attemptInWine(args, options);
  const { status, stdout, stderr } = result;
  assert.ok(status === 0, `${args.join(' ')} ended with ${status}\n${stdout}\n${stderr}`);
  return result;
}
