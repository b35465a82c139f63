// Runs every ```js block of the docs as a user's program, and follows every link between pages.
import { execFile } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { temporaryDirectory } from './support/bytes.mjs';

const root = join(import.meta.dirname, '..');
const pages = ['.', 'docs'].flatMap((folder) =>
  readdirSync(join(root, folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => join(folder, name)),
);
const read = (page) => readFileSync(join(root, page), 'utf8');

const project = temporaryDirectory();
mkdirSync(join(project, 'node_modules'));
symlinkSync(root, join(project, 'node_modules/sha3-native'), 'junction');
for (const name of [
  '@ethereumjs',
  '@noble',
  'ethers',
  'merkletreejs',
  'multiformats',
  'ox',
  'viem',
])
  symlinkSync(join(root, 'node_modules', name), join(project, 'node_modules', name), 'junction');

function anchorsOf(page) {
  return [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );
}

describe.each(pages)('%s', (page) => {
  const examples = [...read(page).matchAll(/^```js\r?\n(.*?)^```/gms)].map(([, code]) => code);
  for (const [i, code] of examples.entries()) {
    test(`example ${i + 1} runs`, async () => {
      const cwd = join(project, `${page.replace(/\W/g, '-')}-${i}`);
      mkdirSync(cwd);
      writeFileSync(join(cwd, 'example.mjs'), code);
      const { stderr } = await promisify(execFile)(process.execPath, ['example.mjs'], { cwd });
      expect(stderr).toBe('');
    });
  }

  test('has no broken link', () => {
    const links = [...read(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)/g)];
    const broken = links.filter(([, path, anchor]) => {
      const target = path === '' ? page : join(dirname(page), path);
      return (
        !existsSync(join(root, target)) ||
        (anchor !== undefined && !anchorsOf(target).includes(anchor))
      );
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});
