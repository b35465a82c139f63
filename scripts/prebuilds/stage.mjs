// The last step of `npm install` in a clone, and of `prepack`: adds what a packed copy needs and Git does not hold.
import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './sources.mjs';
import { stateOf } from './stamp.mjs';
import { filesOf, HOST } from './targets.mjs';

// pnpm, Yarn and @electron/rebuild compile any package that has a binding.gyp at its root, whatever
// `gypfile` says. So it travels here, where build-addon.mjs finds it.
cpSync(join(ROOT, 'binding.gyp'), join(ROOT, 'dist/binding.gyp'));

// So do node-addon-api's headers. For that dependency, Yarn 4 would install node-gyp and then warn.
for (const name of readdirSync(join(ROOT, 'node_modules/node-addon-api'))) {
  if (!/^(napi.*\.h|index\.js|package\.json|LICENSE\.md)$/.test(name)) continue;
  cpSync(join(ROOT, 'node_modules/node-addon-api', name), join(ROOT, 'dist/node-addon-api', name));
}

// For a git URL, npm builds a clone and then packs it without running `prepack`. These copies have
// no stamp, so a real `npm pack` replaces them.
const built = ['sha3.node', 'qsc/sha3_qsc.node'].map((path) => join(ROOT, 'build/Release', path));
if (stateOf(HOST) === 'missing' && built.every(existsSync)) {
  filesOf(HOST).binaries.forEach((path, i) => cpSync(built[i], join(ROOT, path)));
}
