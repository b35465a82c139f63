// The project's vitest settings with an emulated Node for the workers. arm64.mjs passes this.
import base from '../../vitest.config.mjs';

const { node, backends, include } = JSON.parse(process.env.SHA3_EMULATED);
const [once, kernels] = base.test.projects;

// vitest forks its workers from this path.
process.execPath = node;

export default {
  test: {
    ...base.test,
    pool: 'forks',
    maxWorkers: '100%',
    setupFiles: ['test/package/arm64.setup.mjs'],
    projects: [
      // The bundler's tests need an esbuild for arm64, and run none of the package.
      { ...once, test: { ...once.test, exclude: ['test/package/**'] } },
      ...backends.map((name) => ({
        ...kernels,
        test: {
          ...kernels.test,
          name,
          include: include[name] ?? kernels.test.include,
          env: { SHA3_NATIVE_BACKEND: name },
        },
      })),
    ],
  },
};
