// The three forms in which a batch's messages arrive.
import { rangeError, wrongType, wrongValue } from '../errors.js';
import {
  checkOptionNames,
  type Data,
  isData,
  type Options,
  toBytes,
  toInteger,
} from '../arguments.js';
import { checkMemory, inputChanged } from '../async/source.js';

/**
 * The messages of a batch: an array, or one buffer cut at every `size` bytes or at n + 1 `offsets`.
 * For TupleHash, an array's message is itself an array, and any other message is a tuple of one.
 */
export type Messages =
  | readonly (Data | readonly Data[])[]
  | { data: Data; size: number }
  | { data: Data; offsets: ArrayLike<number> | BigInt64Array | BigUint64Array };

export class ListedMessages {
  readonly count: number;

  constructor(private readonly list: readonly unknown[]) {
    this.count = list.length;
  }

  at(index: number): unknown {
    return this.list[index];
  }
}

/** Goes by `byteLength`, for the reason that `checkMemory` gives. */
function sizeOf(message: unknown): number {
  if (typeof message !== 'object' || message === null) return 0;
  if (Array.isArray(message))
    return message.reduce((sum: number, element) => sum + sizeOf(element), 0);
  try {
    return (message as Partial<ArrayBufferView>).byteLength ?? 0;
  } catch {
    return -1; // a DataView that has lost its memory
  }
}

/** A list as it was at the call: its entries are read later, and must not have changed size. */
export class PinnedMessages extends ListedMessages {
  private readonly sizes: Float64Array;

  constructor(list: readonly unknown[]) {
    const copy = list.slice();
    super(copy);
    this.sizes = new Float64Array(copy.length);
    for (let i = 0; i < copy.length; i++) {
      const message = copy[i];
      if (Array.isArray(message)) copy[i] = message.slice();
      this.sizes[i] = sizeOf(message);
    }
  }

  override at(index: number): unknown {
    const message = super.at(index);
    if (sizeOf(message) !== this.sizes[index]) throw inputChanged();
    return message;
  }
}

const extentOf = (bounds: unknown): number =>
  Array.isArray(bounds) ? bounds.length : sizeOf(bounds);

export class PackedMessages {
  /** The size that `data` had at the start of the call. */
  readonly dataLength: number;
  private readonly boundsSize: number;

  constructor(
    readonly data: Uint8Array,
    readonly count: number,
    /** The size of every message, or their offsets. */
    readonly bounds: number | ArrayLike<unknown>,
  ) {
    this.dataLength = data.byteLength;
    this.boundsSize = extentOf(bounds);
  }

  /** Offset `index`, which may not come before `least`. */
  offset(index: number, least: number): number {
    if (typeof this.bounds === 'number') return index * this.bounds;
    const stored = this.bounds[index];
    const offset = typeof stored === 'bigint' ? Number(stored) : stored;
    if (
      Number.isInteger(offset) &&
      (offset as number) >= least &&
      (offset as number) <= this.dataLength
    ) {
      return offset as number;
    }
    return toInteger(offset, `offsets[${index}]`, least, this.dataLength);
  }

  at(index: number): Uint8Array {
    const start = this.offset(index, 0);
    return this.data.subarray(start, this.offset(index + 1, start));
  }

  checkIntact(): void {
    checkMemory(this.data, this.dataLength);
    if (extentOf(this.bounds) < this.boundsSize) throw inputChanged();
  }
}

function withSize(data: Uint8Array, value: unknown): PackedMessages {
  const size = toInteger(value, 'size', 1, Number.MAX_SAFE_INTEGER);
  if (data.length % size !== 0) {
    throw rangeError(
      `data has ${data.length} bytes, which is not a whole number of ${size}-byte messages`,
    );
  }
  return new PackedMessages(data, data.length / size, size);
}

function withOffsets(data: Uint8Array, offsets: unknown): PackedMessages {
  if (!Array.isArray(offsets) && !(ArrayBuffer.isView(offsets) && 'length' in offsets)) {
    throw wrongType('offsets', 'an array or typed array', offsets);
  }
  const list = offsets as ArrayLike<unknown>;
  if (list.length === 0)
    throw rangeError('offsets needs n + 1 entries for n messages, so it cannot be empty');
  const messages = new PackedMessages(data, list.length - 1, list);
  messages.offset(0, 0);
  return messages;
}

export function toMessages(value: unknown): ListedMessages | PackedMessages {
  if (Array.isArray(value)) return new ListedMessages(value);
  if (typeof value !== 'object' || value === null || isData(value) || !('data' in value)) {
    throw wrongType('messages', 'an array, { data, size } or { data, offsets }', value);
  }
  checkOptionNames(value, 'messages', ['data', 'size', 'offsets']);
  const { data, size, offsets } = value as Options;
  if ((size === undefined) === (offsets === undefined))
    throw wrongValue('messages needs either size or offsets');
  const bytes = toBytes(data, 'data');
  return size === undefined ? withOffsets(bytes, offsets) : withSize(bytes, size);
}
