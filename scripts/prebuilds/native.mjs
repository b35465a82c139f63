// Builds one target's binaries with prebuildify and the system's own compiler.
import { execFileSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { copySources, ROOT } from './sources.mjs';
import { filesOf, toolPrefix } from './targets.mjs';

/** @typedef {import('./targets.mjs').Target} Target */

/** @param {Target} target */
function environmentFor(target) {
  const env = { ...process.env };
  // A flag such as -march=native must not leak from the shell into a binary for other machines.
  for (const name of ['CFLAGS', 'CXXFLAGS', 'CPPFLAGS', 'LDFLAGS']) delete env[name];
  env.GYP_DEFINES = env.GYP_DEFINES?.match(/\bwerror=1\b/)?.[0] ?? '';
  env.JOBS ??= 'max';
  const path = Object.keys(env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH';
  env[path] = [join(ROOT, 'node_modules', '.bin'), env[path]].join(delimiter);
  const prefix = toolPrefix(target);
  return prefix ? { ...env, CC: `${prefix}gcc`, CXX: `${prefix}g++`, AR: `${prefix}ar` } : env;
}

/**
 * Builds in `folder`, and gives the paths of the two binaries there.
 * @type {(target: Target, folder: string) => string[]}
 */
export function buildNatively(target, folder) {
  const { platform, arch, libc } = target;
  const strip = `${toolPrefix(target)}strip`;
  copySources(folder);
  execFileSync(
    process.execPath,
    [
      join(ROOT, 'node_modules/prebuildify/bin.js'),
      ...['--napi', '--name', 'sha3', '--target', process.versions.node, '--arch', arch],
      ...['--strip', '--strip-bin', strip, ...(libc ? ['--tag-libc', libc] : [])],
    ],
    // Standard output belongs to `npm pack`, which prints the tarball's name there.
    { cwd: folder, env: environmentFor(target), stdio: ['ignore', 2, 2] },
  );
  // prebuildify handles one binary a package.
  const second = join(folder, 'build/Release/qsc/sha3_qsc.node');
  if (platform !== 'win32') {
    execFileSync(strip, [platform === 'darwin' ? '-Sx' : '--strip-all', second]);
  }
  return [join(folder, filesOf(target).binaries[0]), second];
}
