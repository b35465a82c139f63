// The door for the other entry points: all that they may use of the core.
export { encode, kernels, type OwnBuffer } from '#platform';
export { type Algorithm, row, type Setup, type Spelling } from './algorithm.js';
export * from './arguments.js';
export { abortError, allFinished, toSignal, whenAborted } from './async/abort.js';
export { hashAsyncWith, hashFileWith } from './async/hash-async.js';
export { type AsyncInput, refuse } from './async/inputs.js';
export { FilePolicy } from './async/policy.js';
export { ASYNC_OPTIONS, type AsyncOptions, Task } from './async/task.js';
export { runWorkers } from './async/workers.js';
export type { BatchOptions } from './batch/batch.js';
export { hashManyAsyncWith, hashManyWith } from './batch/hash-many.js';
export type { Messages } from './batch/messages.js';
export { Family, Table } from './catalogue.js';
export {
  type AlgorithmOptions,
  Computation,
  readParameters,
  resultOf,
  setUp,
  toClassOptions,
} from './computation.js';
export { allocateResult, toLength } from './encodings.js';
export type { Engine, Packing, Prefixing, Squeezer } from './engine.js';
export * from './errors.js';
export { cshake } from './families/cshake.js';
export { sha3, shake } from './families/digest.js';
export { KMAC, kmac, KMAC_NAME, kmacPrefixing, startKmac } from './families/kmac.js';
export {
  absorbPadded,
  CSHAKE_SUFFIX,
  cshakePrefixing,
  rightEncode,
  startCshake,
  writePadded,
} from './families/sp800-185.js';
export { rawSponge } from './families/sponge.js';
export {
  type AsBytes,
  type AsEither,
  type AsText,
  type BlockingOptions,
  hashWith,
  type Into,
  type OneShot,
} from './hash.js';
export { Hasher } from './hasher.js';
export type { Kernels, Message } from './kernels.js';
export {
  Field,
  LONGEST_SHORT,
  offHeap,
  SpongeField,
  spongeState,
  STATE_SIZE,
  StateEngine,
  wipeOffHeap,
} from './state-engine.js';
export type { StateReader, StateWriter } from './state/fields.js';
export { importWith } from './state/import.js';
export { table } from './table.js';
