// A file or stream as one element of a TupleHash, which needs the element's length first.
import { NO_BYTES } from './arguments.js';
import type { SyncSource } from './async/source.js';
import type { Engine } from './engine.js';
import { Sha3Error } from './errors.js';

const LONGEST_HELD = 2 ** 26;

/** Small sizes are not trusted, because files in /sys report a whole page. */
export function isTrustedSize(size: number | undefined): size is number {
  return size !== undefined && size > 2 ** 16;
}

/** Holds an element of unknown length until it has ended. */
export class HeldElement {
  private room = NO_BYTES;
  private length = 0;

  get bytes(): Uint8Array {
    return this.room.subarray(0, this.length);
  }

  update(bytes: Uint8Array): void {
    const length = this.length + bytes.length;
    if (length > LONGEST_HELD) {
      throw new Sha3Error(
        'ERR_SHA3_UNSUPPORTED',
        "TupleHash needs an element's length first, and holds at most 64 MiB to learn it. Pass a regular file or a Blob.",
      );
    }
    if (length > this.room.length) {
      const larger = new Uint8Array(Math.min(2 * length, LONGEST_HELD));
      larger.set(this.bytes);
      this.room = larger;
    }
    this.room.set(bytes, this.length);
    this.length = length;
  }
}

/** Absorbs a file with blocking calls: as one element, if the engine takes elements. */
export function absorbFileSync(engine: Engine, source: SyncSource): void {
  const { size } = source;
  if (engine.beginElement !== undefined && !isTrustedSize(size)) {
    const held = new HeldElement();
    for (let slice; (slice = source.read()) !== undefined;) held.update(slice);
    engine.absorb(held.bytes);
    return;
  }
  const content = engine.beginElement?.(size as number) ?? engine;
  for (let slice; (slice = source.read()) !== undefined;) content.absorb(slice);
  if (content !== engine && source.position !== size) throw source.changed();
}
