/* eslint-disable @typescript-eslint/no-require-imports, @typescript-eslint/consistent-type-imports */

function once<T>(load: () => T): () => T {
  let loaded: T | undefined;
  return () => (loaded ??= load());
}

/** Modules that load on first use, which keeps the package quick to load. */
export const lazy = {
  batch: once(() => require('./batch/hash-many.js') as typeof import('./batch/hash-many.js')),
  batchAsync: once(() => require('./async/hash-many.js') as typeof import('./async/hash-many.js')),
  cubeHash: once(() => require('./engine/cubehash.js') as typeof import('./engine/cubehash.js')),
  fileSize: once(() => require('./files/size.js') as typeof import('./files/size.js')),
  fileSync: once(
    () => require('./files/absorb-sync.js') as typeof import('./files/absorb-sync.js'),
  ),
  files: once(() => require('./async/hash-files.js') as typeof import('./async/hash-files.js')),
  hashAsync: once(() => require('./async/hash.js') as typeof import('./async/hash.js')),
  hmac: once(() => require('./engine/hmac.js') as typeof import('./engine/hmac.js')),
  inputEncoding: once(
    () => require('./values/input-encoding.js') as typeof import('./values/input-encoding.js'),
  ),
  kangarooTwelve: once(
    () => require('./engine/kangaroo-twelve.js') as typeof import('./engine/kangaroo-twelve.js'),
  ),
  parallelHash: once(
    () => require('./engine/parallel-hash.js') as typeof import('./engine/parallel-hash.js'),
  ),
  stateFormat: once(() => require('./state/format.js') as typeof import('./state/format.js')),
  stateImport: once(() => require('./state/import.js') as typeof import('./state/import.js')),
  stream: once(() => require('./hash-stream.js') as typeof import('./hash-stream.js')),
};
