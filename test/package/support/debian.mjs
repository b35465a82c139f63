// Debian's packages: installed for this machine, or unpacked in the cache for another processor.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { cached } from '../../../scripts/prebuilds/cache.mjs';

const run = ([program, ...args]) => execFileSync(program, args, { stdio: ['ignore', 'ignore', 2] });

function isInstalled(name) {
  const { stdout, error } = spawnSync('dpkg-query', ['-W', '-f', '${Status}', name]);
  if (error) throw new Error('These checks need Debian, or a system derived from it.');
  return stdout.includes('ok installed');
}

export function installPackages(names) {
  const missing = [...new Set(names)].filter((name) => !isInstalled(name));
  if (missing.length === 0) return;
  console.error(`Installing with apt-get: ${missing.join(' ')}`);
  const asRoot = process.getuid() === 0 ? [] : ['sudo'];
  const apt = [...asRoot, 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq'];
  run([...apt, 'update']);
  run([...apt, 'install', '--no-install-recommends', ...missing]);
}

/** The Debian archive that this machine's apt uses. */
function archive() {
  const query = ['indextargets', '--format', '$(REPO_URI)', 'Origin: Debian', 'Label: Debian'];
  const [uri] = execFileSync('apt-get', query, { encoding: 'utf8' }).split('\n');
  if (uri === '') throw new Error('apt knows no Debian archive. Run `apt-get update`.');
  return uri;
}

/** A root folder that holds these packages and all that they need. The system's apt is left alone. */
export function unpackPackages(suite, arch, names) {
  return cached(['debian', suite, arch, ...names].join('-'), (root) => {
    const state = join(root, 'apt');
    for (const name of ['lists', 'archives'])
      mkdirSync(join(state, name, 'partial'), { recursive: true });
    const keys = '/usr/share/keyrings/debian-archive-keyring.gpg';
    writeFileSync(
      join(state, 'sources.list'),
      `deb [signed-by=${keys}] ${archive()} ${suite} main\n`,
    );
    writeFileSync(join(state, 'status'), '');
    const settings = {
      'Dir::State': state,
      'Dir::State::status': join(state, 'status'),
      'Dir::Cache': state,
      'Dir::Etc::SourceList': join(state, 'sources.list'),
      'Dir::Etc::SourceParts': '-',
      'APT::Architecture': arch,
      'APT::Architectures': arch,
    };
    const apt = [
      'apt-get',
      '-qq',
      ...Object.entries(settings).flatMap((pair) => ['-o', pair.join('=')]),
    ];
    run([...apt, 'update']);
    run([...apt, 'install', '--download-only', '--no-install-recommends', ...names]);
    for (const file of readdirSync(join(state, 'archives')).filter((name) =>
      name.endsWith('.deb'),
    )) {
      run(['dpkg-deb', '--extract', join(state, 'archives', file), root]);
    }
    rmSync(state, { recursive: true });
  });
}
