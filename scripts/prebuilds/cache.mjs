// Downloaded tools, kept between runs in the user's cache folder.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';

const { SHA3_TOOLS, XDG_CACHE_HOME } = process.env;
const CACHE = SHA3_TOOLS ?? join(XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'sha3-native');

/**
 * A folder of the cache, which `fill` fills unless an earlier call has finished doing so.
 * @param {string} name It must change when the content would.
 * @param {(folder: string) => void} fill
 */
export function cached(name, fill) {
  const folder = join(CACHE, name.replace(/[^\w.]+/g, '-').replace(/^-/, ''));
  const mark = join(folder, '.complete');
  if (!existsSync(mark)) {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    fill(folder);
    writeFileSync(mark, '');
  }
  return folder;
}

export const hasMicromamba = () => spawnSync('micromamba', ['--version']).status === 0;

/**
 * Installs packages of conda-forge, and gives their prefix.
 * @param {string[]} specs
 * @param {string} [platform] conda's name for it, if not this machine's.
 */
export function fromCondaForge(specs, platform) {
  const folder = cached(['conda', ...specs, platform ?? process.arch].join('-'), (folder) => {
    if (!hasMicromamba()) {
      throw new Error(`Put micromamba on the PATH, to get ${specs.join(', ')} from conda-forge.`);
    }
    const args = ['create', '--yes', '--quiet', '--prefix', join(folder, 'env')];
    args.push('--override-channels', '--channel', 'conda-forge', ...specs);
    if (platform) args.push('--platform', platform);
    const { status } = spawnSync('micromamba', args, { stdio: ['ignore', 2, 2] });
    if (status !== 0) throw new Error(`micromamba could not install ${specs.join(', ')}.`);
  });
  return join(folder, 'env');
}
