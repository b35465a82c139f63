// Brings prebuilds/ up to date for this machine's platform, and with
//   --all   for every platform that this machine can build;
//   --pack  for every platform that is there already, failing if a stale file would be packed.
// Run it through npm, which passes its settings, such as `nodedir`, on to node-gyp.
import { parseArgs } from 'node:util';
import { ensurePrebuild } from './prebuilds/build.mjs';
import { stateOf, unvouchedFiles } from './prebuilds/stamp.mjs';
import { canBuild, HOST, KNOWN } from './prebuilds/targets.mjs';

const { all, pack } = parseArgs({
  options: { all: { type: 'boolean' }, pack: { type: 'boolean' } },
}).values;

for (const target of KNOWN) {
  const isWanted = target === HOST || all || (pack && stateOf(target) === 'stale');
  if (isWanted && canBuild(target)) ensurePrebuild(target);
}

const unvouched = pack ? unvouchedFiles() : [];
if (unvouched.length > 0) {
  console.error(
    'These files were not built from the present sources, and this machine cannot rebuild them. ' +
      `Replace or delete them:\n${unvouched.join('\n')}`,
  );
  process.exitCode = 1;
}
