// The declarations, with no skipLibCheck, under the oldest TypeScript that is supported and our own.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { ROOT } from '../../../scripts/prebuilds/sources.mjs';
import { ENTRY_POINTS, installedProject } from '../support/project.mjs';
import { run } from '../support/run.mjs';
import { tool } from '../support/tools.mjs';

const COMPILERS = {
  'TypeScript 5.4': () => tool('typescript54'),
  "the project's TypeScript": () => join(ROOT, 'node_modules/typescript/bin/tsc'),
};

const exporting = (ids) => ids.map((id, i) => `export * as entry${i} from '${id}';`);

const SERVER = [
  ...exporting(ENTRY_POINTS),
  "import { sha3_256 } from 'sha3-native';",
  "export const text: string = sha3_256('', 'hex');",
  "export const base64: string = sha3_256('').toString('base64');",
  '// @ts-expect-error: without an encoding the result is a Buffer',
  "export const wrong: string = sha3_256('');",
];

const PAGE = [
  ...exporting(['noble', 'ethereum', 'merkle', 'parts'].map((name) => `sha3-native/${name}`)),
  "import { hashAsync, sha3_256 } from 'sha3-native/web';",
  "import { keccak256 } from 'sha3-native';",
  "export const blob = new Blob([sha3_256(''), keccak256('')]);",
  "export const text: Promise<string> = hashAsync('kt128', new File([], 'a'), 'hex');",
  "export const bytes: Promise<Uint8Array> = hashAsync('kt128', blob.stream());",
  '// @ts-expect-error: a result is not a Buffer',
  "keccak256('').toString('hex');",
];

const TYPE_ROOTS = join(ROOT, 'node_modules/@types');
const NODE_TYPES = ['--lib', 'es2022', '--types', 'node', '--typeRoots', TYPE_ROOTS];

for (const [name, findCompiler] of Object.entries(COMPILERS)) {
  async function compile(files, lines, flags) {
    const cwd = await installedProject();
    for (const file of files) writeFileSync(join(cwd, file), lines.join('\n'));
    const common = ['--noEmit', '--strict', '--target', 'es2022', '--skipDefaultLibCheck'];
    await run([process.execPath, await findCompiler(), ...common, ...flags, ...files], { cwd });
  }

  describe(`the declarations compile in ${name}`, () => {
    it('for Node, under `import` and `require`', () =>
      compile(['app.cts', 'app.mts'], SERVER, ['--module', 'node16', ...NODE_TYPES]));

    it('for a bundled server', () =>
      compile(['app.ts'], SERVER, ['--module', 'preserve', ...NODE_TYPES]));

    it("for a page, without Node's types", () => {
      const flags = ['--module', 'preserve', '--lib', 'es2022,dom'];
      return compile(['page.ts'], PAGE, [...flags, '--customConditions', 'browser,module']);
    });
  });
}
