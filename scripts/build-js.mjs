// Builds dist/ for the entry points that package.json names: declarations, CommonJS bundles, and an
// ES module that wraps each bundle, so that `import` and `require` give the same classes.
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundleAll, mainOf } from './bundle.mjs';

const { resolve } = createRequire(import.meta.url);
process.chdir(fileURLToPath(new URL('..', import.meta.url)));

/** @type {{ bin?: Record<string, string>, exports: Record<string, { require?: { default: string } }> }} */
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const libraries = Object.values(manifest.exports).flatMap((entry) =>
  entry.require ? [basename(entry.require.default, '.js')] : [],
);
const commands = Object.values(manifest.bin ?? {}).map((path) => basename(path, '.js'));

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, [resolve('typescript/bin/tsc')], {
  stdio: 'inherit',
});

for (const [name, names] of await bundleAll(libraries, commands)) {
  // An `import` of CommonJS would have Node scan the whole bundle for its exports first.
  const wrapper = `import { createRequire } from 'node:module';
const require = createRequire(import.meta.url);
const api = require('./${name}.js');
export const { ${names} } = api;
export default api;
`;
  writeFileSync(`dist/${name}.mjs`, wrapper);
  const types = `'./types/${mainOf(name)}.js'`;
  writeFileSync(`dist/${name}.d.ts`, `export * from ${types};\n`);
  writeFileSync(
    `dist/${name}.d.mts`,
    `import * as api from ${types};\nexport * from ${types};\nexport default api;\n`,
  );
}
for (const name of commands) chmodSync(`dist/${name}.js`, 0o755);
// dist/index.js holds a copy of its code.
copyFileSync(resolve('node-gyp-build/LICENSE'), 'dist/node-gyp-build.LICENSE');
