import {
  type Algorithm,
  fixedShape,
  rateFor,
  row,
  type Size,
  type Spelling,
} from '../algorithm.js';
import { checkNoSurplus, type Key } from '../arguments.js';
import { Family } from '../catalogue.js';
import { Computation } from '../computation.js';
import type { Engine, Packing } from '../engine.js';
import { Hasher } from '../hasher.js';
import type { Message } from '../kernels.js';
import { Field, spongeState, StateEngine } from '../state-engine.js';
import type { StateReader, StateWriter } from '../state/fields.js';
import type { DigestName } from './digest.js';

/** The algorithms of `HMAC`. */
export type HmacName = `hmac-sha3-${Size}` | `hmac_sha3_${Size}`;

const keyBlock = /* @__PURE__ */ new ArrayBuffer(144);

/** HMAC (RFC 2104) as two sponges that have absorbed their padded keys. */
class HmacEngine implements Engine {
  readonly secret = true;

  private constructor(
    private readonly inner: StateEngine,
    private readonly outer: StateEngine,
  ) {}

  static start(rate: number, key: Uint8Array): HmacEngine {
    const [inner, outer] = [0, 1].map(() => new StateEngine(spongeState(rate, 0x06), true));
    const block = new Uint8Array(keyBlock, 0, rate);
    if (key.length > rate) inner.digest(key, block.subarray(0, (200 - rate) / 2));
    else block.set(key);
    for (let i = 0; i < rate; i++) block[i] ^= 0x36;
    inner.absorb(block);
    for (let i = 0; i < rate; i++) block[i] ^= 0x36 ^ 0x5c;
    outer.absorb(block);
    block.fill(0);
    return new HmacEngine(inner, outer);
  }

  get sliceSize(): number {
    return this.inner.sliceSize;
  }

  get laneState(): Uint8Array {
    return this.inner.state;
  }

  absorb(message: Message): void {
    this.inner.absorb(message);
  }

  shortDigest(ending: Message, length: number, asHex: boolean): Uint8Array | string {
    const innerLength = (200 - this.inner.state[Field.blockSize]) / 2;
    // The outer result takes the inner one's place in the frame.
    return this.outer.shortDigest(
      this.inner.shortDigest(ending, innerLength, false),
      length,
      asHex,
    );
  }

  digest(ending: Message, output: Uint8Array): void {
    const result = this.shortDigest(ending, output.length, false) as Uint8Array;
    output.set(result);
    result.fill(0);
  }

  squeezer(): undefined {
    return undefined;
  }

  packing(): Packing {
    return { start: this.inner.state, outer: this.outer.state };
  }

  clone(): HmacEngine {
    return new HmacEngine(this.inner.clone(), this.outer.clone());
  }

  restore(from: this): void {
    this.inner.restore(from.inner); // the outer sponge never changes
  }

  wipe(): void {
    this.inner.wipe();
    this.outer.wipe();
  }

  save(writer: StateWriter): void {
    this.inner.save(writer);
    this.outer.save(writer);
  }

  load(reader: StateReader): void {
    this.inner.load(reader);
    this.outer.load(reader);
  }
}

function hmac(bits: number): Algorithm {
  return row(fixedShape(`hmac-sha3-${bits}`, 'HMAC', bits), {
    options: ['key'],
    start: ({ key }) => HmacEngine.start(rateFor(bits), key),
  });
}

/** HMAC (RFC 2104) over SHA-3, for protocols that ask for it. KMAC does the same job in less time. */
export class HMAC extends Hasher {
  /** @param algorithm - `hmac-sha3-256`, or the hash's own name as `createHmac` takes it. */
  constructor(algorithm: Spelling<HmacName | Extract<DigestName, `sha3${string}`>>, key: Key);
  constructor(algorithm: unknown, key: unknown, ...surplus: unknown[]) {
    checkNoSurplus(surplus, 'new HMAC(algorithm, key)');
    const isHashName =
      typeof algorithm === 'string' && /^sha[-_]?3[-_]?(224|256|384|512)$/i.test(algorithm);
    super(Computation.of(hmacs.find(isHashName ? `hmac-${algorithm}` : algorithm), { key }));
  }
}

export const hmacs: Family = /* @__PURE__ */ new Family(
  HMAC,
  /* @__PURE__ */ [224, 256, 384, 512].map(hmac),
);
