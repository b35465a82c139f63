// The rules of X.690 for tags, lengths and nesting. Checking them allocates nothing for an element.
import { fault } from './errors.js';
import { describeTag, isConstructedType, TAG_CLASSES, type TagClass, typeName } from './tags.js';

const MOST_LEVELS = 32;

/** Where an element lies in its input. */
export class Header {
  tagClass: TagClass = 'universal';
  constructed = false;
  tag = 0;
  start = 0;
  contents = 0;
  end = 0;

  constructor(readonly input: Buffer) {}

  get isSet(): boolean {
    return this.tag === 17 && this.tagClass === 'universal';
  }

  /** Moves to the element at `start`, which must end by `limit`. */
  read(start: number, limit: number): this {
    this.checkIntact(limit);
    const first = this.input[start];
    this.start = start;
    this.tagClass = TAG_CLASSES[first >> 6];
    this.constructed = (first & 0x20) !== 0;
    this.tag = first & 0x1f;
    const afterTag = this.tag === 0x1f ? this.readLongTag(limit) : start + 1;
    if (first < 0x40) this.checkUniversal();
    this.readLength(afterTag, limit);
    return this;
  }

  /** The input from `from` to the element's end. */
  view(from: number): Buffer {
    this.checkIntact(this.end);
    return this.input.subarray(from, this.end);
  }

  checkIntact(limit: number): void {
    if (limit <= this.input.length) return;
    throw fault(
      'FAILURE',
      this.start,
      "The input's buffer was transferred or shrunk after decoding",
    );
  }

  checkUniversal(): void {
    const { tag, constructed, start } = this;
    if (tag === 0) throw fault('INVALID_TAG', start, 'DER has no end-of-contents marker');
    const type = typeName('universal', constructed, tag);
    if (type !== undefined && constructed !== isConstructedType(type))
      throw fault('INVALID_TAG', start, `DER has no ${describeTag('universal', constructed, tag)}`);
  }

  private readLongTag(limit: number): number {
    const { input, start } = this;
    let tag = 0;
    for (let at = start + 1; at < limit; at++) {
      tag = tag * 128 + (input[at] & 0x7f);
      const isLast = input[at] < 0x80;
      if (tag === 0 || (isLast && tag < 31))
        throw fault('INVALID_ENCODING', start, 'The tag is not in its shortest form');
      if (tag >= 2 ** 32)
        throw fault('OUT_OF_RANGE', start, 'The tag number has more than 32 bits');
      if (isLast) {
        this.tag = tag;
        return at + 1;
      }
    }
    throw fault('INVALID_LENGTH', start, 'The tag is cut off');
  }

  private readLength(at: number, limit: number): void {
    const { input } = this;
    if (at >= limit) throw fault('INVALID_LENGTH', at, 'The length is missing');
    let length = input[at];
    let contents = at + 1;
    if (length >= 0x80) {
      if (length === 0x80)
        throw fault('INVALID_LENGTH', at, 'An indefinite length is BER, not DER');
      if (length === 0xff) throw fault('INVALID_LENGTH', at, 'The length byte ff is reserved');
      contents += length - 0x80;
      if (contents > limit) throw fault('INVALID_LENGTH', at, 'The length is cut off');
      length = 0;
      for (let i = at + 1; i < contents; i++) length = length * 256 + input[i];
      if (length < 0x80 || input[at + 1] === 0)
        throw fault('INVALID_LENGTH', at, 'The length is not in its shortest form');
    }
    if (length > limit - contents) {
      const claim = Number.isSafeInteger(length) ? length : 'over 2^53';
      const room = limit - contents;
      throw fault('INVALID_LENGTH', at, `The length claims ${claim} bytes where ${room} are left`);
    }
    this.contents = contents;
    this.end = contents + length;
  }
}

/** Compares neighbours. Neither can be a prefix of the other, since each states its length. */
function isAscending(input: Buffer, first: number, second: number): boolean {
  for (let a = first, b = second; a < second; a++, b++)
    if (input[a] !== input[b]) return input[a] < input[b];
  return true;
}

/** Gets the offset of a SET's child that is out of order. */
export type OnUnsortedSet = (offset: number) => void;

const refuseUnsortedSet: OnUnsortedSet = (offset) => {
  throw fault('INVALID_ENCODING', offset, 'The children of a SET are not in ascending order');
};

/** Checks everything inside `cursor`'s element, which is at `level`, and moves the cursor. */
export function checkChildren(
  cursor: Header,
  level: number,
  onUnsortedSet = refuseUnsortedSet,
): void {
  const { input, contents, end, isSet } = cursor;
  if (level === MOST_LEVELS && contents < end)
    throw fault('OUT_OF_RANGE', contents, `Elements nest more than ${MOST_LEVELS} levels deep`);
  for (let at = contents, previous = at; at < end;) {
    const next = cursor.read(at, end).end;
    if (cursor.constructed) checkChildren(cursor, level + 1, onUnsortedSet);
    if (isSet && !isAscending(input, previous, at)) onUnsortedSet(at);
    previous = at;
    at = next;
  }
}

/** Checks the element at `start`, which must end by `end`, at every depth. */
export function readFirst(
  input: Buffer,
  start: number,
  end: number,
  onUnsortedSet?: OnUnsortedSet,
): Header {
  if (start === end) throw fault('INVALID_INPUT', start, 'There are no bytes to decode');
  const root = new Header(input).read(start, end);
  if (root.constructed) checkChildren(new Header(input).read(start, end), 1, onUnsortedSet);
  return root;
}

export function checkNothingFollows(root: Header, end: number, hint = ''): void {
  if (root.end === end) return;
  const problem = `The element leaves ${end - root.end} of the bytes over${hint}`;
  throw fault('INVALID_LENGTH', root.end, problem);
}

export function countChildren({ input, constructed, contents, end }: Header): number {
  const cursor = new Header(input);
  let count = 0;
  for (let at = contents; constructed && at < end; at = cursor.read(at, end).end) count++;
  return count;
}
