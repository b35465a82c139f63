// Each major version of Vite that is supported, for pages and for servers.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import {
  assertRunsAsPage,
  assertStandsAlone,
  ENTRIES,
  projectToBundle,
} from '../support/bundles.mjs';
import { runQuietly } from '../support/run.mjs';
import { tool } from '../support/tools.mjs';

const OUTPUT = 'dist/app.mjs';

for (const name of ['vite6', 'vite7', 'vite']) {
  async function build(input, { ssr, conditions }) {
    const cwd = await projectToBundle();
    const config = {
      resolve: { conditions },
      build: {
        ssr,
        rollupOptions: { input, output: { entryFileNames: 'app.mjs' } },
        commonjsOptions: { include: /./ },
      },
      // Vite leaves a server's dependencies out unless it is told otherwise.
      ssr: { noExternal: true },
    };
    writeFileSync(join(cwd, 'vite.config.mjs'), `export default ${JSON.stringify(config)};`);
    await runQuietly([process.execPath, await tool(name), 'build'], cwd);
    return cwd;
  }

  describe(name, () => {
    // Conditions that are given take the place of `module`.
    for (const conditions of [undefined, ['browser']]) {
      it(`bundles a page${conditions ? ', with conditions of its own' : ''}`, async () => {
        await assertRunsAsPage(await build('subpaths.mjs', { conditions }), OUTPUT);
      });
    }

    for (const [style, entry] of Object.entries(ENTRIES)) {
      it(`bundles a server, from \`${style}\``, async () => {
        await assertStandsAlone(await build(entry, { ssr: true }), [process.execPath, OUTPUT]);
      });
    }
  });
}
