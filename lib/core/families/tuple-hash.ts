import {
  type Algorithm,
  rateFor,
  row,
  type Spelling,
  withXofs,
  type Xof,
  xofShape,
} from '../algorithm.js';
import { Family } from '../catalogue.js';
import type { AlgorithmOptions } from '../computation.js';
import { Hasher } from '../hasher.js';
import { fromArguments } from './constructor.js';
import { toBytes } from '../arguments.js';
import { absorbInOrder } from '../async/absorb.js';
import { inputChanged, MemorySource, type Source, type SyncSource } from '../async/source.js';
import type { Tally, Task } from '../async/task.js';
import { Sha3Error } from '../errors.js';
import type { Message } from '../kernels.js';
import { copyState, StateEngine } from '../state-engine.js';
import { latin1Bytes } from '../state/fields.js';
import { leftEncode, rightEncode, startCshake } from './sp800-185.js';

/** The algorithms of `TupleHash`. */
export type TupleHashName = Xof<'tuplehash' | 'tuplehashxof'>;

const FUNCTION_NAME = /* @__PURE__ */ latin1Bytes('TupleHash');
const LONGEST_UNSIZED = 2 ** 26;

/** Small sizes are not trusted, because files in /sys report a whole page. */
function isTrustedSize(size: number | undefined): size is number {
  return size !== undefined && size > 2 ** 16;
}

/** Holds an element of unknown length until it has ended. */
class UnsizedElement {
  readonly pieces: Uint8Array[] = [];
  length = 0;

  add(bytes: Uint8Array): void {
    this.length += bytes.length;
    if (this.length > LONGEST_UNSIZED) {
      throw new Sha3Error(
        'ERR_SHA3_UNSUPPORTED',
        "TupleHash needs an element's length first, and holds at most 64 MiB to learn it. Pass a regular file or a Blob.",
      );
    }
    this.pieces.push(new Uint8Array(bytes));
  }
}

/** Each message or source that it absorbs is one element, whose length goes before its content. */
class TupleEngine extends StateEngine {
  override get laneState(): undefined {
    return undefined;
  }

  /** Gives the engine that takes the element's content. */
  private beginElement(length: number): StateEngine {
    super.absorb(leftEncode(8 * length));
    return new StateEngine(this.state);
  }

  override absorb(message: Message): void {
    const element = toBytes(message, 'data');
    super.absorb(leftEncode(8 * element.length));
    super.absorb(element);
  }

  async absorbFrom(source: Source, task: Task, tally: Tally): Promise<void> {
    if (source instanceof MemorySource || isTrustedSize(source.size)) {
      let left = source.size as number;
      await absorbInOrder(this.beginElement(left), source, task, (bytes) => {
        left -= bytes;
        tally(bytes);
      });
      if (left !== 0) throw source.changed?.() ?? inputChanged();
      return;
    }
    const element = new UnsizedElement();
    for (
      let slice;
      (slice = await source.read(this.sliceSize)) !== undefined;
      source.release?.(slice)
    ) {
      task.check();
      element.add(slice);
    }
    const content = this.beginElement(element.length);
    for (const piece of element.pieces) {
      while (task.pacer.isDue) await task.pacer.nextTurn;
      await absorbInOrder(content, new MemorySource(piece), task, tally);
    }
  }

  absorbFromSync(source: SyncSource): void {
    if (isTrustedSize(source.size)) {
      const content = this.beginElement(source.size);
      for (let slice; (slice = source.read()) !== undefined;) content.absorb(slice);
      if (source.position !== source.size) throw source.changed();
      return;
    }
    const element = new UnsizedElement();
    for (let slice; (slice = source.read()) !== undefined;) element.add(slice);
    const content = this.beginElement(element.length);
    for (const piece of element.pieces) content.absorb(piece);
  }

  override clone(): TupleEngine {
    return new TupleEngine(copyState(this.state));
  }
}

function tupleHash(strength: number, isXof: boolean): Algorithm {
  return row(xofShape('tuplehash', 'TupleHash', strength, isXof), {
    bindsLength: !isXof,
    options: ['length', 'customization'],
    takesTuple: true,
    start: ({ customization, length }) => {
      const trailer = rightEncode(isXof ? 0 : 8 * length);
      return new TupleEngine(
        startCshake(rateFor(strength), FUNCTION_NAME, customization, trailer).state,
      );
    },
  });
}

/** TupleHash (SP 800-185). Each `update` is one element, so ("ab", "c") and ("a", "bc") differ. */
export class TupleHash extends Hasher {
  /** @param length - The result's length in bytes. 0 selects TupleHashXOF. */
  constructor(
    algorithm: Spelling<TupleHashName>,
    length: number,
    options?: Pick<AlgorithmOptions, 'customization'>,
  );
  constructor(...args: unknown[]) {
    super(fromArguments(tupleHashes, args));
  }
}

export const tupleHashes: Family = /* @__PURE__ */ new Family(
  TupleHash,
  /* @__PURE__ */ withXofs(tupleHash),
);
