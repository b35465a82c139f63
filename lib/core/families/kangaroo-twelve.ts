import { type Algorithm, rateFor, row, type Spelling, type Xof, xofShape } from '../algorithm.js';
import { Family } from '../catalogue.js';
import type { AlgorithmOptions } from '../computation.js';
import { Hasher } from '../hasher.js';
import { fromArguments } from './constructor.js';
import type { Packing, TreePacking } from '../engine.js';
import { Field, SpongeField, spongeState, StateEngine } from '../state-engine.js';
import type { StateReader, StateWriter } from '../state/fields.js';
import { type Edge, TreeEngine } from '../tree-engine.js';
import { bigEndian } from './sp800-185.js';

/** The algorithms of `KangarooTwelve`. */
export type KangarooTwelveName = Xof<'kt'> | 'k12';

const CHUNK_SIZE = 8192;
const ROUNDS = 12;
const Domain = { onlyNode: 0x07, finalNode: 0x06, leaf: 0x0b } as const;
const LEAVES_FOLLOW = /* @__PURE__ */ Uint8Array.of(3, 0, 0, 0, 0, 0, 0, 0);

/** RFC 9861's length_encode, in which zero has no digits. */
function encodeLength(value: number, ...after: number[]): Uint8Array {
  const digits = value === 0 ? [] : bigEndian(value);
  return Uint8Array.of(...digits, digits.length, ...after);
}

/** KT128 and KT256 (RFC 9861). The first chunk goes into the root itself. */
class KangarooTwelveEngine extends TreeEngine {
  private firstChunkLength = 0;
  private hasLeaves = false;

  private constructor(
    leafStart: StateEngine,
    private customization: Uint8Array,
  ) {
    const rate = leafStart.state[Field.blockSize];
    super(
      new StateEngine(spongeState(rate, Domain.finalNode, ROUNDS)),
      leafStart,
      CHUNK_SIZE,
      200 - rate,
    );
  }

  static start(rate: number, customization: Uint8Array): KangarooTwelveEngine {
    const leafStart = new StateEngine(spongeState(rate, Domain.leaf, ROUNDS));
    return new KangarooTwelveEngine(leafStart, new Uint8Array(customization));
  }

  protected twin(): TreeEngine {
    return new KangarooTwelveEngine(this.leafStart, this.customization);
  }

  override packing(): Packing | undefined {
    if (this.customization.length > 0) return undefined;
    const start = spongeState(200 - this.chainingLength, Domain.onlyNode, ROUNDS, [0]);
    return { start, longest: CHUNK_SIZE - 1 };
  }

  treePacking(): TreePacking {
    const { customization } = this;
    const encodedLength = encodeLength(customization.length);
    const suffix = new Uint8Array(customization.length + encodedLength.length);
    suffix.set(customization);
    suffix.set(encodedLength, customization.length);
    return {
      root: this.root.state,
      headSize: CHUNK_SIZE,
      onlyNode: spongeState(200 - this.chainingLength, Domain.onlyNode, ROUNDS),
      suffix,
      opening: LEAVES_FOLLOW,
      closing: Uint8Array.of(0xff, 0xff),
    };
  }

  protected override edge(): Edge | undefined {
    const room = CHUNK_SIZE - this.firstChunkLength;
    return room > 0 ? { sponge: this.root, room } : super.edge();
  }

  override advance(count: number): void {
    if (this.firstChunkLength < CHUNK_SIZE) this.firstChunkLength += count;
    else super.advance(count);
  }

  protected override openLeaves(): void {
    if (!this.hasLeaves) this.root.absorb(LEAVES_FOLLOW);
    this.hasLeaves = true;
  }

  finish(): StateEngine {
    if (this.customization.length > 0) this.absorb(this.customization);
    this.absorb(encodeLength(this.customization.length));
    if (this.hasLeaves) {
      this.closeLeaves();
      this.root.absorb(encodeLength(this.leaves, 0xff, 0xff));
    } else {
      this.root.state[SpongeField.suffix] = Domain.onlyNode;
    }
    return this.root;
  }

  override restore(from: this): void {
    super.restore(from);
    this.firstChunkLength = from.firstChunkLength;
    this.hasLeaves = from.hasLeaves;
  }

  override save(writer: StateWriter): void {
    writer.sized(this.customization);
    writer.integer(this.firstChunkLength);
    writer.byte(Number(this.hasLeaves));
    super.save(writer);
  }

  override load(reader: StateReader): void {
    this.customization = new Uint8Array(reader.sized());
    this.firstChunkLength = reader.integer(CHUNK_SIZE);
    this.hasLeaves = reader.byte(Number(this.firstChunkLength === CHUNK_SIZE)) === 1;
    super.load(reader);
  }
}

export function kangarooTwelve(strength: number): Algorithm {
  return row(xofShape('kt', 'KangarooTwelve', strength), {
    options: ['length', 'customization'],
    start: ({ customization }) => KangarooTwelveEngine.start(rateFor(strength), customization),
  });
}

/** KT128 and KT256 (RFC 9861): a tree hash over TurboSHAKE, and the fastest choice for long input. */
export class KangarooTwelve extends Hasher {
  /** @param length - The result's length in bytes. 0 selects XOF mode. */
  constructor(
    algorithm: Spelling<KangarooTwelveName>,
    length: number,
    options?: Pick<AlgorithmOptions, 'customization'>,
  );
  constructor(...args: unknown[]) {
    super(fromArguments(kangarooTwelves, args));
  }
}

export const kangarooTwelves: Family = /* @__PURE__ */ new Family(
  KangarooTwelve,
  /* @__PURE__ */ [128, 256].map(kangarooTwelve),
  { aliases: { k12: 'kt128' } },
);
