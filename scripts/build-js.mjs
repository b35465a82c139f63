// Builds dist/ for the entry points that package.json names: declarations, CommonJS bundles, and an
// ES module that wraps each bundle, so that `import` and `require` give the same classes.
import { spawnSync } from 'node:child_process';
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

/**
 * An `import` of CommonJS would have Node scan the whole bundle for its exports first. Bundlers do
 * not follow this `require`, so in a bundled app it fails before any other code of ours can say why.
 * @type {(name: string, names: string) => string}
 */
const wrapperOf = (name, names) => `import { createRequire } from 'node:module';
let api;
try {
  const require = createRequire(import.meta.url);
  api = require('./${name}.js');
} catch (cause) {
  if (cause?.name === 'Sha3Error') throw cause;
  const message = 'sha3-native could not load its own code: ' + String(cause).split('\\n')[0] +
    '\\nReinstall it. In a bundled app, mark sha3-native as external.';
  throw Object.assign(new Error(message, { cause }), { name: 'Sha3Error', code: 'ERR_SHA3_LOAD_FAILED' });
}
export const { ${names} } = api;
export default api;
`;

rmSync('dist', { recursive: true, force: true });
const tsc = spawnSync(process.execPath, [resolve('typescript/bin/tsc')], { stdio: 'inherit' });
if (tsc.status !== 0) process.exit(1);

for (const [name, names] of await bundleAll(libraries, commands)) {
  writeFileSync(`dist/${name}.mjs`, wrapperOf(name, names));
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
