// Brings prebuilds/ up to date for this machine's platform, or
//   TARGET...  for those named, such as win32-x64 or linux-arm64-musl;
//   --all      for every released platform;
//   --pack     also for those that are there already, failing if a file with no stamp would be packed.
// Run it through npm, which passes its settings, such as `nodedir`, on to node-gyp.
import { parseArgs } from 'node:util';
import { ensurePrebuild } from './prebuilds/build.mjs';
import { stateOf, unvouchedFiles } from './prebuilds/stamp.mjs';
import { HOST, KNOWN, RELEASED, targetNamed } from './prebuilds/targets.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { all: { type: 'boolean' }, pack: { type: 'boolean' } },
});

function chosen() {
  if (positionals.length > 0) return positionals.map(targetNamed);
  if (values.all) return RELEASED;
  return KNOWN.filter((target) => target === HOST || (values.pack && stateOf(target) === 'stale'));
}

for (const target of chosen()) ensurePrebuild(target);

const unvouched = values.pack ? unvouchedFiles() : [];
if (unvouched.length > 0) {
  console.error(`No stamp vouches for these files. Delete them:\n${unvouched.join('\n')}`);
  process.exitCode = 1;
}
