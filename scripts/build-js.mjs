// Builds dist/: declarations with tsc, code with rolldown, and the small files that `exports` names.
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'rolldown';
import config from '../rolldown.config.mjs';
import { NODE_ENTRIES, WEB_ENTRIES } from './entry-points.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

/**
 * tsc leaves `#platform` as it is, and a user's compiler would not know what it stands for.
 * @type {(project: string, folder: string, platform: string) => void}
 */
function declare(project, folder, platform) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  // `npm run typecheck` checks the types, and takes most of the time.
  execFileSync(process.execPath, [tsc, '-p', project, '--noCheck'], { stdio: ['ignore', 2, 2] });
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    if (!name.endsWith('.d.ts')) continue;
    const path = join(folder, name);
    const target = relative(dirname(path), join(folder, platform, 'platform.js')).replaceAll(
      '\\',
      '/',
    );
    const text = readFileSync(path, 'utf8').replaceAll('#platform', target);
    // tsc spells out this default, but typed arrays take no argument before TypeScript 5.7.
    writeFileSync(path, text.replaceAll('<ArrayBufferLike>', ''));
  }
}

/** @type {(path: string) => string} */
const withDefault = (path) =>
  `import * as api from '${path}';\nexport * from '${path}';\nexport default api;\n`;

/** @type {(stem: string, types: string) => void} */
function writeTypes(stem, types) {
  writeFileSync(`${stem}.d.ts`, `export * from '${types}';\n`);
  writeFileSync(`${stem}.d.mts`, withDefault(types));
}

rmSync('dist', { recursive: true, force: true });
declare('.', 'dist/types', 'node');
declare('lib/web', 'dist/web/types', 'web');

/** @type {Map<string, string[]>} */
const exportsOf = new Map();
for (const { output, ...input } of config) {
  for (const each of [output].flat()) {
    for (const chunk of (await build({ ...input, output: each })).output)
      if (chunk.type === 'chunk' && each?.format === 'cjs')
        exportsOf.set(chunk.fileName, chunk.exports);
  }
}

/**
 * Node and bundlers start from the same file, so that a file tracer deploys what Node will load.
 * They part at `#load`: Node wraps `require`, so that both give the same classes, and bundlers get
 * the ES modules that start at `tree`.
 * @type {(path: string, name: string, tree: string) => void}
 */
function writeImport(path, name, tree) {
  const names = exportsOf.get(`${name}.js`)?.join(', ');
  writeFileSync(
    path,
    `import load from '#load/${name}';\nconst api = load();\nexport const { ${names} } = api;\nexport default api;\n`,
  );
  // If CommonJS throws while it is imported, Node 20 ends the process even though the error is caught.
  writeFileSync(`dist/load-${name}.js`, `module.exports = () => require('./${name}.js');\n`);
  writeFileSync(
    `dist/modules/load-${name}.mjs`,
    `import * as api from '${tree}';\nexport default () => api;\n`,
  );
}

for (const [name, folder] of Object.entries(NODE_ENTRIES)) {
  writeImport(`dist/${name}.mjs`, name, `./${folder}/index.mjs`);
  writeTypes(`dist/${name}`, `./types/${folder}/index.js`);
}
writeImport('dist/web-on-node.mjs', 'web', '../web/modules/web/index.mjs');
writeFileSync('dist/web-on-node.d.mts', withDefault('./web/index.js'));

mkdirSync('dist/neutral');
for (const [name, folder] of Object.entries(WEB_ENTRIES)) {
  writeFileSync(`dist/web/${name}.mjs`, withDefault(`./modules/${folder}/index.mjs`));
  writeTypes(`dist/web/${name}`, `./types/${folder}/index.js`);
  // Jest's jsdom needs the Node build and Metro the web's, but they set the same conditions. Only
  // bundlers read package.json's `browser` field, which turns these imports to the web's.
  const reexport = `export * from '../${name}.mjs';\nexport { default } from '../${name}.mjs';\n`;
  writeFileSync(`dist/neutral/${name}.mjs`, reexport);
  writeFileSync(`dist/neutral/${name}.d.mts`, reexport);
  writeFileSync(`dist/neutral/${name}.js`, `module.exports = require('../${name}.js');\n`);
  writeFileSync(`dist/neutral/${name}.d.ts`, `export * from '../${name}.js';\n`);
}
writeFileSync('dist/web.d.ts', "export * from './web/index.js';\n");
writeFileSync('dist/web.d.mts', "export * from './web/index.js';\n");
chmodSync('dist/cli.js', 0o755);
