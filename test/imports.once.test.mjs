// ESLint's rule against circles passes over imports of types.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import typescript from 'typescript';
import { expect, test } from 'vitest';

const lib = fileURLToPath(new URL('../lib', import.meta.url));
const sources = readdirSync(lib, { recursive: true }).filter((name) => name.endsWith('.ts'));

test.each(['node', 'web'])('no module imports itself on %s, even by way of types', (platform) => {
  const importsOf = (name) =>
    typescript
      .preProcessFile(readFileSync(join(lib, name), 'utf8'))
      .importedFiles.flatMap(({ fileName }) => {
        if (fileName === '#platform') return join(platform, 'platform.ts');
        return fileName.startsWith('.') ? join(dirname(name), fileName.replace(/js$/, 'ts')) : [];
      });
  const [seen, circles] = [new Set(), []];
  function visit(name, path) {
    if (path.includes(name)) circles.push([...path.slice(path.indexOf(name)), name].join(' > '));
    if (seen.has(name)) return;
    seen.add(name);
    for (const next of importsOf(name)) visit(next, [...path, name]);
  }
  for (const name of sources) visit(name, []);
  expect([seen.size > 100, circles]).toEqual([true, []]);
});
