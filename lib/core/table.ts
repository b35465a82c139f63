// Every family of algorithms. A new one is a module of families/, and its place in this file.
import { Table } from './catalogue.js';
import { type CshakeName, cshakes } from './families/cshake.js';
import { cubeHashes, type CubeHashName } from './families/cubehash.js';
import { type DigestName, digests } from './families/digest.js';
import { type HmacName, hmacs } from './families/hmac.js';
import { type KangarooTwelveName, kangarooTwelves } from './families/kangaroo-twelve.js';
import { type KmacName, kmacs } from './families/kmac.js';
import { parallelHashes, type ParallelHashName } from './families/parallel-hash.js';
import { sponges } from './families/sponge.js';
import { tupleHashes, type TupleHashName } from './families/tuple-hash.js';
import { type TurboShakeName, turboShakes } from './families/turbo-shake.js';

/** Every algorithm that the functions take. */
export type AlgorithmName =
  | DigestName
  | CshakeName
  | KmacName
  | HmacName
  | TupleHashName
  | ParallelHashName
  | TurboShakeName
  | KangarooTwelveName
  | CubeHashName;

export const table = /* @__PURE__ */ new Table([
  digests,
  cshakes,
  kmacs,
  hmacs,
  tupleHashes,
  parallelHashes,
  turboShakes,
  kangarooTwelves,
  cubeHashes,
  sponges,
]);
