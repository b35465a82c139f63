// Loads a program twice: with every import of noble's SHA-3 led to ours, and as it is.
import { createRequire } from 'node:module';
import { build } from 'esbuild';

const require = createRequire(import.meta.url);

/** @type {import('esbuild').Plugin} */
const alias = {
  name: 'alias',
  setup({ onResolve }) {
    // The relative form is how noble's own add-ons import it.
    onResolve({ filter: /^(@noble\/hashes|\.)\/sha3(\.js)?$/ }, () => ({
      path: 'sha3-native/noble',
      external: true,
    }));
  },
};

/** @param {string} contents */
export function withAndWithoutAlias(contents) {
  return Promise.all(
    [[alias], []].map(async (plugins) => {
      const { outputFiles } = await build({
        stdin: { contents, resolveDir: import.meta.dirname },
        bundle: true,
        write: false,
        format: 'cjs',
        platform: 'node',
        mainFields: ['module', 'main'],
        plugins,
      });
      const [{ text }] = outputFiles;
      if (text.includes('require("sha3-native/noble")') !== plugins.length > 0)
        throw new Error('The program does not import SHA-3 from noble');
      const module = { exports: Object.create(null) };
      new Function('module', 'require', text)(module, require);
      return module.exports;
    }),
  );
}
