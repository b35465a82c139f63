import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { configDefaults, defineConfig } from 'vitest/config';

const { backend } = createRequire(import.meta.url)('./dist/index.js');
const chosen = process.env.SHA3_NATIVE_BACKEND;
const backends = chosen ? [chosen] : backend.available;

// A `.once.test.mjs` file does not depend on the kernels. Every other file runs on each back end.
const once = 'test/**/*.once.test.mjs';

const nativeOnly = ['test/{qsc,hkds,skdp,storage}/**', 'test/node/addon.test.mjs'];

export default defineConfig({
  test: {
    // Tests load the built package just as its users do.
    server: { deps: { external: [/\/dist\//] } },
    maxWorkers: Math.min(availableParallelism(), 8),
    testTimeout: Number(process.env.SHA3_TEST_TIMEOUT ?? 60_000),
    hookTimeout: Number(process.env.SHA3_TEST_TIMEOUT ?? 60_000),
    projects: [
      {
        extends: true,
        test: {
          name: 'once',
          include: [once],
          // A list here would override --exclude.
          ...(backend.name === 'wasm' && { exclude: [...configDefaults.exclude, ...nativeOnly] }),
        },
      },
      ...backends.map((name) => ({
        extends: true,
        test: {
          name,
          include: ['test/**/*.test.mjs'],
          exclude: [...configDefaults.exclude, once, ...(name === 'wasm' ? nativeOnly : [])],
          env: { SHA3_NATIVE_BACKEND: name },
        },
      })),
    ],
  },
});
