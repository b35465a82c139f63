// noble's sponge. Subclasses read and write its fields, so the state stays in JavaScript, always
// up to date, and the kernels are called only when a block is full.
import { kernels, rangeError, Sha3Error, toInteger } from '../core/extend.js';
import { runBlocks } from './bulk.js';
import { type Bytes, checkOutput, type Input, toCount, toInput, toRounds } from './checks.js';
import { IS_LITTLE_ENDIAN } from './permutation.js';
import { usage } from './usage.js';

const STATE_SIZE = 200;
const WORDS = STATE_SIZE / 4;
/** V8 keeps arrays of up to this size in its heap, where a view or the addon is slow to reach them. */
const LONGEST_IN_HEAP = 64;

// An ArrayBuffer for each hasher would cost more than a permutation.
const ARENA_SIZE = 32 * STATE_SIZE;
let arena: ArrayBuffer;
let used = ARENA_SIZE;

function allocate(): Uint8Array {
  if (used === ARENA_SIZE) {
    arena = new ArrayBuffer(ARENA_SIZE);
    used = 0;
  }
  return new Uint8Array(arena, (used += STATE_SIZE) - STATE_SIZE, STATE_SIZE);
}

const finishedError = (): Sha3Error =>
  new Sha3Error('ERR_SHA3_MESSAGE_ENDED', 'digest() was already called, or xof() was');

/** A sponge with the fields and methods of noble's `Keccak`. */
export class Keccak {
  /** The rate, in bytes. */
  declare blockLen: number;
  /** The domain's bits, then the first bit of the padding. */
  declare suffix: number;
  declare outputLen: number;
  declare canXOF: boolean;
  declare protected enableXOF: boolean;
  declare protected rounds: number;
  /** How much of this block has been absorbed. */
  declare protected pos: number;
  /** How much of this block has been given out. */
  declare protected posOut: number;
  declare protected finished: boolean;
  declare protected destroyed: boolean;
  // Made on first use, since a view costs more than all the rest of a hasher. They are not `#private`,
  // because noble's add-ons make copies without the constructor.
  declare private _state: Uint8Array | undefined;
  declare private _state32: Uint32Array | undefined;

  constructor(blockLen: number, suffix: number, outputLen: number, enableXOF = false, rounds = 24) {
    this.blockLen = toInteger(blockLen, 'blockLen', 1, STATE_SIZE - 1);
    this.suffix = suffix;
    this.outputLen = toCount(outputLen, 'outputLen');
    this.canXOF = this.enableXOF = enableXOF;
    this.rounds = rounds;
    this.pos = this.posOut = 0;
    this.finished = this.destroyed = false;
    this._state = this._state32 = undefined;
  }

  protected get state(): Uint8Array {
    return (this._state ??= allocate());
  }

  protected set state(bytes: Uint8Array) {
    this._state = bytes;
    this._state32 = undefined;
  }

  protected get state32(): Uint32Array {
    return (this._state32 ??= new Uint32Array(this.state.buffer, this.state.byteOffset, WORDS));
  }

  protected set state32(words: Uint32Array) {
    this._state32 = words;
  }

  protected get stateI32(): Int32Array {
    return new Int32Array(this.state.buffer, this.state.byteOffset, WORDS);
  }

  protected set stateI32(_: Int32Array) {
    // It follows `state`.
  }

  protected get stateI32Src(): Uint32Array {
    return this.state32;
  }

  protected set stateI32Src(_: Uint32Array) {
    // It follows `state`.
  }

  /** Permutes the state, and starts a new block. */
  protected keccak(): void {
    usage.isSeen = true;
    kernels.permute(this.state, toRounds(this.rounds));
    this.pos = this.posOut = 0;
  }

  update(data: Input): this {
    if (this.destroyed || this.finished) throw refusal(this.destroyed);
    const bytes = toInput(data);
    const { length } = bytes;
    const { blockLen, state, rounds } = this;
    // A subclass with its own `keccak` has to see every block.
    if (
      length > LONGEST_IN_HEAP &&
      this.pos + length >= blockLen &&
      this.keccak === ownKeccak &&
      rounds > 0
    ) {
      this.pos = runBlocks(state, blockLen, rounds, this.pos, bytes, false);
      this.posOut = 0;
      return this;
    }
    for (let at = 0; at < length;) {
      let { pos } = this;
      const end = Math.min(length, at + blockLen - pos);
      if (IS_LITTLE_ENDIAN && (pos & 3) === 0 && end - at >= 8) {
        const { state32 } = this;
        for (; at + 4 <= end; at += 4, pos += 4)
          state32[pos >> 2] ^=
            bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
      }
      while (at < end) state[pos++] ^= bytes[at++];
      this.pos = pos;
      if (pos >= blockLen) this.keccak();
    }
    return this;
  }

  /** Pads the message, once. */
  protected finish(): void {
    if (this.finished) return;
    this.finished = true;
    const last = this.blockLen - 1;
    this.state[this.pos] ^= this.suffix;
    // The padding's two bits cannot share the last bit of a block.
    if (this.pos === last && (this.suffix & 0x80) !== 0) this.keccak();
    this.state[last] ^= 0x80;
    this.keccak();
  }

  /** Writes the next `length` bytes of output, which by default fill `out`. */
  protected writeInto(out: Uint8Array, length?: number): Bytes {
    if (this.destroyed) throw refusal(true);
    checkOutput(out);
    const wanted = length ?? out.length;
    if (wanted > out.length) throw rangeError(`output must have ${wanted} bytes or more`);
    this.finish();
    const { blockLen, state, rounds } = this;
    if (wanted > 2 * blockLen && this.keccak === ownKeccak && rounds > 0 && isReal(out)) {
      const part = wanted === out.length ? out : out.subarray(0, wanted);
      this.posOut = runBlocks(state, blockLen, rounds, this.posOut, part, true);
      return out as Bytes;
    }
    for (let at = 0; at < wanted;) {
      if (this.posOut >= blockLen) this.keccak();
      let from = this.posOut;
      const count = Math.min(wanted - at, blockLen - from);
      const end = (this.posOut = from + count);
      if (count > LONGEST_IN_HEAP) {
        out.set(new Uint8Array(state.buffer, state.byteOffset + from, count), at);
        at += count;
      } else {
        while (from < end) out[at++] = state[from++];
      }
    }
    return out as Bytes;
  }

  /** Fills `out` with the next bytes of output. */
  xofInto(out: Uint8Array): Bytes {
    if (this.enableXOF) return this.writeInto(out);
    throw new Sha3Error('ERR_SHA3_NOT_XOF', 'XOF is not possible with a hash of fixed length');
  }

  /** The next `bytes` bytes of output. */
  xof(bytes: number): Bytes {
    return this.xofInto(new Uint8Array(toCount(bytes, 'bytes')));
  }

  /** Writes the digest to the first `outputLen` bytes of `out`, and destroys the hasher. */
  digestInto(out: Uint8Array): Bytes {
    checkOutput(out);
    const { outputLen } = this;
    if (out.length < outputLen) throw rangeError(`output must have ${outputLen} bytes or more`);
    if (this.finished) throw finishedError();
    // A subclass that was written for 1.8 may not pass the length on.
    if (out.length === outputLen) this.writeInto(out);
    else this.writeInto(out.subarray(0, outputLen));
    this.destroy();
    return out as Bytes;
  }

  /** Gives the digest, and destroys the hasher. */
  digest(): Bytes {
    const out = new Uint8Array(this.outputLen);
    this.digestInto(out);
    return out;
  }

  /** Wipes the state. */
  destroy(): void {
    this.destroyed = true;
    this._state?.fill(0);
  }

  clone(): Keccak {
    return this._cloneInto();
  }

  /** Makes `to`, or a new hasher, a copy of this one. */
  _cloneInto(to?: Keccak): Keccak {
    const copy = to || new Keccak(this.blockLen, this.suffix, this.outputLen);
    if (this._state !== undefined || copy === to) copy.state.set(this.state);
    copy.blockLen = this.blockLen;
    copy.suffix = this.suffix;
    copy.outputLen = this.outputLen;
    copy.canXOF = this.canXOF;
    copy.enableXOF = this.enableXOF;
    copy.rounds = this.rounds;
    copy.pos = this.pos;
    copy.posOut = this.posOut;
    copy.finished = this.finished;
    copy.destroyed = this.destroyed;
    return copy;
  }
}

const ownKeccak = (Keccak.prototype as unknown as { keccak: unknown }).keccak;

/** False for a Proxy. */
const isReal = (bytes: Uint8Array): boolean => ArrayBuffer.isView(bytes);

function refusal(isDestroyed: boolean): Sha3Error {
  return isDestroyed
    ? new Sha3Error('ERR_SHA3_DESTROYED', 'The hash has been destroyed, by destroy() or digest()')
    : finishedError();
}
