// The door for the other entry points: all that they may use of the core.
export {
  allocate,
  encode,
  type FileHandle,
  type FilePath,
  type InputEncoding,
  kernels,
  type OwnBuffer,
} from '#platform';
export { type Algorithm, row, type Setup, type Spelling } from './algorithm.js';
export * from './arguments.js';
export { abortError, allFinished, handled, toSignal, whenAborted } from './async/abort.js';
export {
  appendFileWith,
  hashAsyncWith,
  hashFileWith,
  updateAsyncWith,
} from './async/hash-async.js';
export { type AsyncInput, refuse, toInputs } from './async/inputs.js';
export { IterableSource } from './async/iterable-source.js';
export { FilePolicy } from './async/policy.js';
export type { Pacer } from './async/pool.js';
export type { UpdateOptions } from './async/reading.js';
export { checkMemory, type Flow, type Intake, MemorySource, type Source } from './async/source.js';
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
  start,
  toClassOptions,
} from './computation.js';
export { allocateResult, type Encoding, toLength } from './encodings.js';
export type { Absorber, Engine, Packing, Prefixing, Squeezer } from './engine.js';
export * from './errors.js';
export { toExpected } from './expected.js';
export { cshake } from './families/cshake.js';
export { sha3, shake } from './families/digest.js';
export { type KangarooTwelveName, kangarooTwelves } from './families/kangaroo-twelve.js';
export { KMAC, kmac, KMAC_NAME, kmacPrefixing, startKmac } from './families/kmac.js';
export { parallelHashes, type ParallelHashName } from './families/parallel-hash.js';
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
export { Hasher, revive } from './hasher.js';
export type { Kernels, Message } from './kernels.js';
export { LEND, type Loan } from './loan.js';
export { type Range, RANGE_OPTIONS, type RangeOptions, toRange } from './range.js';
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
export { bodyOf, type Envelope, seal } from './state/envelope.js';
export { invalidState, StateReader, StateWriter } from './state/fields.js';
export { importWith } from './state/import.js';
export { table } from './table.js';
export { type Edge, type Root, TreeEngine } from './tree-engine.js';
