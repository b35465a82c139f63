import {
  allocateResult,
  checkNoSurplus,
  type Data,
  type Options,
  rangeError,
  toBytes,
} from '../../core/extend.js';
import {
  toAssociatedData,
  toBinary,
  toChoice,
  toCiphertext,
  unprotectedAssociatedData,
} from './checks.js';
import { Framing, type FramingRules } from './framing.js';
import { ciphers, COUNTER_AT } from './native.js';
import { chooseNonce, NONCE_LENGTHS } from './nonce.js';
import type { CsxMode, Direction } from './options.js';
import {
  isWiped,
  type Keying,
  notAuthentic,
  startState,
  tagLengthOf,
  usable,
  WRONG_TAG,
} from './state.js';

function copyOf(bytes: Uint8Array): Buffer {
  const copy = Buffer.alloc(bytes.length);
  copy.set(bytes);
  return copy;
}

function startOf(output: unknown, length: number): Buffer {
  const bytes = toBinary(output, 'output');
  if (bytes.length >= length) return Buffer.from(bytes.buffer, bytes.byteOffset, length);
  throw rangeError(`output must have room for ${length} bytes, not ${bytes.length}`);
}

/**
 * What the stateful forms of CSX and RCS share. An object's messages form a chain: each tag covers
 * all that came before, so they must be decrypted in order, by one object.
 */
export abstract class Cipher {
  readonly #state: Uint8Array;
  readonly #nonce: Uint8Array;
  readonly #encrypts: boolean;
  readonly #mode: CsxMode;
  readonly #tagLength: number;
  readonly #framing: Framing;
  /** Plaintext that waits for its tag. */
  #held: Buffer[] = [];

  /** @internal */
  protected constructor(direction: unknown, keying: Keying, options: Options, rules: FramingRules) {
    this.#encrypts = toChoice(direction, 'direction', ['encrypt', 'decrypt']) === 'encrypt';
    this.#nonce = chooseNonce(options, NONCE_LENGTHS[keying.algorithm], this.#encrypts);
    this.#state = startState(keying, this.#nonce);
    this.#mode = keying.mode;
    this.#tagLength = tagLengthOf(this.#state);
    this.#framing = new Framing(rules);
  }

  /**
   * Keeps Vue from wrapping it in a Proxy, which has no private fields.
   * @internal
   */
  get __v_skip(): boolean {
    return true;
  }

  /** Whether this object encrypts or decrypts. */
  get direction(): Direction {
    return this.#encrypts ? 'encrypt' : 'decrypt';
  }

  /** The MAC in use. */
  get mode(): CsxMode {
    return this.#mode;
  }

  /** How many bytes longer a ciphertext is than its plaintext. */
  get tagLength(): number {
    return this.#tagLength;
  }

  /** The nonce that this object started from, which the other end needs. */
  get nonce(): Buffer {
    return copyOf(this.#nonce);
  }

  /** The counter of the first unused block. Starting there continues the keystream, not the chain. */
  get nextNonce(): Buffer {
    return copyOf(usable(this.#state).subarray(COUNTER_AT, COUNTER_AT + this.#nonce.length));
  }

  /** Adds data that the next message's tag covers, but that is not encrypted or sent. */
  setAssociatedData(data: Data): this;
  setAssociatedData(data: unknown, ...surplus: unknown[]): this {
    checkNoSurplus(surplus, 'setAssociatedData(data)');
    const bytes = toAssociatedData(data);
    const state = usable(this.#state);
    this.#framing.checkAssociatedData();
    const isIgnored = this.#mode === 'none' && bytes.length > 0;
    if (isIgnored && this.#framing.rules.isLoose !== true) throw unprotectedAssociatedData();
    ciphers.cipherAssociate(state, bytes);
    this.#framing.noteAssociatedData();
    return this;
  }

  /**
   * Encrypts a whole message and appends its tag, or checks the tag and decrypts. A wrong tag throws
   * `ERR_SHA3_AUTHENTICATION` and destroys the object. If `output` is given, the result is written to
   * its start and a view of that is returned; it may overlap `data` in any way.
   */
  transform(data: Data, output?: Exclude<Data, string>): Buffer {
    const input = this.#toInput(data);
    usable(this.#state);
    this.#framing.checkWholeMessage();
    const length = this.#resultLength(input, true);
    return this.#run(
      input,
      output === undefined ? allocateResult(length) : startOf(output, length),
      true,
    );
  }

  /** @internal */
  protected transformChunk(data: unknown, isFinal: boolean, releasesEarly: boolean): Buffer {
    const input = this.#toInput(data);
    usable(this.#state);
    const length = this.#resultLength(input, isFinal);
    this.#framing.checkChunk(Math.min(length, input.length), isFinal);
    if (this.#encrypts || releasesEarly) return this.#run(input, allocateResult(length), isFinal);
    if (!isFinal) {
      this.#held.push(this.#run(input, allocateResult(length), false));
      return Buffer.alloc(0);
    }
    const message = allocateResult(this.#held.reduce((sum, chunk) => sum + chunk.length, length));
    this.#run(input, message.subarray(message.length - length), true);
    this.#held.reduce((at, chunk) => at + chunk.copy(message, at), 0);
    this.#dropHeld();
    return message;
  }

  #toInput(data: unknown): Uint8Array {
    return this.#encrypts ? toBytes(data, 'plaintext') : toCiphertext(data);
  }

  #resultLength({ length }: Uint8Array, isFinal: boolean): number {
    const tagLength = isFinal ? this.#tagLength : 0;
    if (this.#encrypts) return length + tagLength;
    return length < tagLength
      ? this.#fail('the message is shorter than a tag')
      : length - tagLength;
  }

  #run(input: Uint8Array, output: Buffer, isFinal: boolean): Buffer {
    ciphers.cipherTransform(this.#state, input, output, this.#encrypts, isFinal);
    if (isWiped(this.#state)) this.#fail(WRONG_TAG);
    this.#framing.noteChunk(isFinal);
    return output;
  }

  #fail(reason: string): never {
    this.destroy();
    throw notAuthentic(reason);
  }

  #dropHeld(): void {
    for (const chunk of this.#held) chunk.fill(0);
    this.#held = [];
  }

  /** Wipes the keys and any plaintext that is held. Later calls throw. */
  destroy(): void {
    this.#state.fill(0);
    this.#dropHeld();
  }

  /** `destroy`, for a `using` declaration. */
  [Symbol.dispose](): void {
    this.destroy();
  }
}
