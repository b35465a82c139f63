import { kernels } from '#platform';
import {
  type Algorithm,
  fixedShape,
  rateFor,
  row,
  type Size,
  type Spelling,
} from '../algorithm.js';
import { checkNoSurplus, type Key } from '../arguments.js';
import { Family, Selection } from '../catalogue.js';
import { Computation } from '../computation.js';
import type { Engine, Packing } from '../engine.js';
import { Hasher } from '../hasher.js';
import type { Message } from '../kernels.js';
import { Field, scratchArea, spongeState, StateEngine } from '../state-engine.js';
import type { StateReader, StateWriter } from '../state/fields.js';
import type { DigestName } from './digest.js';

/** The algorithms of `HMAC`. */
export type HmacName = `hmac-sha3-${Size}` | `hmac_sha3_${Size}`;
/** An HMAC's name, or its hash's own, as node:crypto takes it. */
export type HmacHashName = HmacName | Extract<DigestName, `sha3${string}`>;

/** Room for a key, padded to the longest block. All zeros between calls. */
const keyWords = /* @__PURE__ */ new Int32Array(144 / 4);
const keyBlock = /* @__PURE__ */ scratchArea(keyWords.buffer);
const INNER_PAD = 0x36363636;
const OUTER_PAD = 0x5c5c5c5c;

/** XORs `pad` into the key's block, and gives a sponge that has absorbed the result. */
function absorbKey(block: Uint8Array, pad: number): StateEngine {
  for (let i = 0; i < keyWords.length; i++) keyWords[i] ^= pad;
  const state = spongeState(block.length, 0x06);
  kernels.absorb(state, block);
  return new StateEngine(state, true);
}

/** HMAC (RFC 2104) as two sponges that have absorbed their padded keys. */
export class HmacEngine implements Engine {
  readonly secret = true;

  private constructor(
    private readonly inner: StateEngine,
    private readonly outer: StateEngine,
  ) {}

  static start(rate: number, key: Uint8Array): HmacEngine {
    const block = keyBlock(rate);
    try {
      if (key.length > rate)
        new StateEngine(spongeState(rate, 0x06), true).digest(key, keyBlock((200 - rate) / 2));
      else block.set(key);
      return new HmacEngine(absorbKey(block, INNER_PAD), absorbKey(block, INNER_PAD ^ OUTER_PAD));
    } finally {
      for (let i = 0; i < keyWords.length; i++) keyWords[i] = 0;
    }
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
  constructor(algorithm: Spelling<HmacHashName>, key: Key);
  constructor(algorithm: unknown, key: unknown, ...surplus: unknown[]) {
    checkNoSurplus(surplus, 'new HMAC(algorithm, key)');
    super(Computation.of(hmacsByHash.find(algorithm), { key }));
  }
}

const rows = /* @__PURE__ */ [224, 256, 384, 512].map(hmac);

export const hmacs: Family = /* @__PURE__ */ new Family(HMAC, rows);

/** Also finds an HMAC by the name of its hash. */
export const hmacsByHash: Selection = /* @__PURE__ */ new Selection('HMAC', rows, {
  aliases: {
    sha3224: 'hmac-sha3-224',
    sha3256: 'hmac-sha3-256',
    sha3384: 'hmac-sha3-384',
    sha3512: 'hmac-sha3-512',
  },
});
