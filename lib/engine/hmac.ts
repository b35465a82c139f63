import { type Message, native } from '../addon.js';
import type { StateReader, StateWriter } from '../state/bytes.js';
import type { Engine, Packing } from './engine.js';
import { Field, spongeState } from './layout.js';
import { scratchArea } from './scratch.js';
import { StateEngine } from './state-engine.js';

const innerDigestView = scratchArea();
const keyBlock = new ArrayBuffer(144);

/** HMAC (RFC 2104) as two sponges that have absorbed their padded keys. */
export class HmacEngine implements Engine {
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

  get stream(): Uint8Array {
    return this.inner.stream;
  }

  absorb(message: Message): void {
    this.inner.absorb(message);
  }

  private innerDigest(ending: Message): Uint8Array {
    const digest = innerDigestView((200 - this.stream[Field.blockSize]) / 2);
    this.inner.digest(ending, digest);
    return digest;
  }

  digest(ending: Message, output: Uint8Array): void {
    const innerDigest = this.innerDigest(ending);
    native.hash(this.outer.stream, innerDigest, output);
    innerDigest.fill(0);
  }

  squeezer(): undefined {
    return undefined;
  }

  packing(): Packing {
    return { start: this.inner.stream, outer: this.outer.stream };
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
