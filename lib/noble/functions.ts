// The hash functions. A call goes straight to the kernels, and makes no hasher.
import { LONGEST_SHORT, spongeState, StateEngine, wrongType } from '../core/extend.js';
import { type Bytes, type Input, toCount, toInput } from './checks.js';
import { Keccak } from './keccak.js';
import { usage } from './usage.js';

/** The options of SHAKE. */
// A type, since only that is assignable to an index signature.
export type ShakeOpts = {
  /** The length of the result, in bytes. */
  dkLen?: number;
};

interface Traits {
  outputLen: number;
  blockLen: number;
  canXOF: boolean;
  /** The object identifier, in DER. Keccak has none. */
  oid?: Bytes;
}

/** A hash function of fixed length, which noble takes as a `CHash`. */
export interface FixedHash extends Traits {
  (message: Input): Bytes;
  create(): Keccak;
}

/** A SHAKE function, which noble takes as a `CHashXOF`. */
export interface ExtendableHash extends Traits {
  (message: Input, options?: ShakeOpts): Bytes;
  create(options?: ShakeOpts): Keccak;
}

/** Keys pass through here, so nothing of a message or its result stays behind. */
function digest(engine: StateEngine, message: unknown, length: number): Bytes {
  usage.isSeen = true;
  const bytes = toInput(message);
  const result = new Uint8Array(length);
  if (length > LONGEST_SHORT) {
    engine.digest(bytes, result);
  } else {
    const inFrame = engine.shortDigest(bytes, length, false) as Uint8Array;
    result.set(inFrame);
    inFrame.fill(0);
  }
  return result;
}

/** `arc` is the last of 2.16.840.1.101.3.4.2.…, NIST's hash algorithms. */
const nistOid = (arc: number): Bytes => Uint8Array.of(6, 9, 96, 134, 72, 1, 101, 3, 4, 2, arc);

export function fixed(bits: number, suffix: number, arc?: number): FixedHash {
  const outputLen = bits / 8;
  const blockLen = 200 - 2 * outputLen;
  const engine = new StateEngine(spongeState(blockLen, suffix), true);
  return Object.assign((message: Input) => digest(engine, message, outputLen), {
    outputLen,
    blockLen,
    canXOF: false,
    create: () => new Keccak(blockLen, suffix, outputLen),
    ...(arc !== undefined && { oid: nistOid(arc) }),
  });
}

export function extendable(strength: number, outputLen: number, arc: number): ExtendableHash {
  const blockLen = 200 - strength / 4;
  const engine = new StateEngine(spongeState(blockLen, 0x1f), true);
  function lengthIn(options: ShakeOpts | null | undefined): number {
    if (options === null) throw wrongType('options', 'an object', options);
    const length = options?.dkLen;
    return length === undefined ? outputLen : toCount(length, 'dkLen');
  }
  return Object.assign(
    (message: Input, options?: ShakeOpts) => digest(engine, message, lengthIn(options)),
    {
      outputLen,
      blockLen,
      canXOF: true,
      create: (options?: ShakeOpts) => new Keccak(blockLen, 0x1f, lengthIn(options), true),
      oid: nistOid(arc),
    },
  );
}
