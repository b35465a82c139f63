// A saved part, version 1. docs/parts.md describes it; released bytes never change.
import {
  binaryToBytes,
  bodyOf,
  type Envelope,
  invalidState,
  type OwnBuffer,
  parallelHashes,
  quote,
  seal,
  setUp,
  Sha3Error,
  StateReader,
  StateWriter,
} from '../core/extend.js';
import { PartEngine } from './part-engine.js';
import { LONGEST_DIGEST, lookUp, Scheme } from './scheme.js';

const PART: Envelope = {
  mark: 'SHA3PRT',
  version: 1,
  // Short blocks fill the lanes, so this costs the same small share of hashing a part on any machine.
  sum(bytes, output) {
    setUp(parallelHashes.find('parallelhash128'), { blockSize: 1024 }).initial.digest(
      bytes,
      output,
    );
  },
};

export function writePart(engine: PartEngine): OwnBuffer {
  const { setup, customization } = engine.scheme;
  const writer = new StateWriter();
  writer.text(setup.algorithm.name);
  writer.integer(setup.length);
  writer.integer(engine.leafSize);
  writer.sized(customization);
  writer.integer(engine.offset);
  engine.save(writer);
  return seal(writer, PART);
}

function readScheme(reader: StateReader): Scheme {
  const name = reader.text();
  const algorithm = lookUp(name);
  if (algorithm?.name !== name) {
    throw new Sha3Error(
      'ERR_SHA3_STATE_VERSION',
      `This saved part is of the algorithm ${quote(name)}, which this release does not hash in parts`,
    );
  }
  const length = reader.integer(LONGEST_DIGEST);
  const blockSize = reader.integer(2 ** 31 - 1);
  const customization = reader.sized();
  const scheme =
    blockSize > 0 ? new Scheme(algorithm, { length, blockSize, customization }) : undefined;
  if (scheme?.tree.leafSize === blockSize) return scheme;
  throw invalidState(`${name} cannot have leaves of ${blockSize} bytes`);
}

export const toSaved = (value: unknown): Uint8Array =>
  binaryToBytes(value, 'a saved part', 'the bytes from exportState()');

/** The engine holds copies, and no view of `saved`. */
export function readPart(saved: Uint8Array): PartEngine {
  // Another thread could change shared memory between the checksum and its use.
  const steady = saved.buffer instanceof ArrayBuffer ? saved : new Uint8Array(saved);
  const reader = new StateReader(bodyOf(steady, PART));
  const engine = new PartEngine(readScheme(reader), reader.integer(Number.MAX_SAFE_INTEGER));
  engine.load(reader);
  if (!reader.isAtEnd) throw invalidState('it holds more than its size accounts for');
  return engine;
}
