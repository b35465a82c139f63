import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import imports from 'eslint-plugin-import-x';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** What each folder of lib/ may import from the others. One that is not listed may import nothing. */
const DOORS = ['core/extend.ts', 'node/extend.ts'];
const MAY_IMPORT = {
  // `#platform` resolves to this, and lib/core/tsconfig.json proves that nothing else does.
  core: ['node/platform.ts'],
  wasm: ['core'],
  node: ['core', 'wasm'],
  web: ['core', 'wasm'],
  noble: ['core/extend.ts'],
  ethereum: ['core/extend.ts'],
  merkle: ['core/extend.ts', 'ethereum'],
  parts: ['core/extend.ts'],
  register: ['noble'],
  storage: DOORS,
  qsc: [...DOORS, 'storage'],
  hkds: [...DOORS, 'storage', 'qsc'],
  skdp: [...DOORS, 'storage', 'qsc'],
  cli: [...DOORS, 'node/index.ts'],
};

const zones = readdirSync(new URL('lib', import.meta.url)).map((folder) => ({
  target: `lib/${folder}`,
  from: 'lib',
  except: [folder, ...(MAY_IMPORT[folder] ?? [])],
}));

export default defineConfig(
  { ignores: ['build', 'dist', 'prebuilds', 'lib/wasm/bytes.ts'] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: { eqeqeq: 'error', 'prefer-const': 'error' },
  },
  {
    files: ['lib/**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { 'import-x': imports },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/resolver-next': [createTypeScriptImportResolver({ project: 'tsconfig.json' })],
    },
    rules: {
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { zones, basePath: import.meta.dirname }],
      '@typescript-eslint/consistent-type-imports': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      // Overloads carry their own documentation.
      '@typescript-eslint/unified-signatures': 'off',
    },
  },
);
