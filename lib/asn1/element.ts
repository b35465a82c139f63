import { type Bytes, copyInto, toChoice, toCount } from './arguments.js';
import { badArgument, fault } from './errors.js';
import { Fields as Cursor } from './fields.js';
import {
  type BitString,
  endsInZeroBit,
  readBitString,
  readBoolean,
  readInteger,
  readUint64,
  setBits,
} from './numbers.js';
import { type Oid, readLargeOid, readOid } from './oid.js';
import { readString, STRING_TYPES } from './strings.js';
import {
  checkChildren,
  checkNothingFollows,
  countChildren,
  Header,
  readFirst,
} from './structure.js';
import {
  describeTag,
  TAG_CLASSES,
  TAG_NUMBERS,
  type TagClass,
  TYPE_NAMES,
  type TypeName,
  typeName,
} from './tags.js';
import { Time, TIME_TYPES } from './time.js';

/** A cursor over a SEQUENCE's children. A call that throws does not move it. */
export type Fields = Cursor<Element>;

/**
 * One DER element: a view on the input, which must not change while it is in use. The structure
 * has been checked at every depth. Contents are checked by the method that reads them, which throws
 * `INVALID_TAG` for an element of another type.
 */
export class Element {
  /** Undefined for any tag but those of the universal types that the reader knows. */
  readonly type: TypeName | undefined;
  readonly tagClass: TagClass;
  readonly constructed: boolean;
  /** The tag's number. */
  readonly tag: number;
  /** Where its header starts in the input. */
  readonly offset: number;
  /** Its encoded size, with the header. */
  readonly size: number;
  readonly #header: Header;
  #childCount: number | undefined;
  /** Where the children start, as far as any has been asked for by its index. */
  #childOffsets: number[] | undefined;
  #children: readonly Element[] | undefined;

  /** @internal */
  constructor(header: Header) {
    this.type = typeName(header.tagClass, header.constructed, header.tag);
    this.tagClass = header.tagClass;
    this.constructed = header.constructed;
    this.tag = header.tag;
    this.offset = header.start;
    this.size = header.end - header.start;
    this.#header = header;
  }

  /**
   * Keeps Vue from wrapping it in a Proxy, which has no private fields.
   * @internal
   */
  get __v_skip(): boolean {
    return true;
  }

  /** The original bytes, with the header: what a signature covers. */
  get bytes(): Buffer {
    return this.#header.view(this.offset);
  }

  /** The original bytes after the header. */
  get contents(): Buffer {
    return this.#header.view(this.#header.contents);
  }

  /** Whether it has that universal type. */
  is<Type extends TypeName>(type: Type): this is { readonly type: Type } {
    return this.type === toChoice(type, 'type', TYPE_NAMES);
  }

  /** Whether it has that class, form and number. */
  hasTag(tagClass: TagClass, constructed: boolean, tag: number): boolean {
    toChoice(tagClass, 'tagClass', TAG_CLASSES);
    toChoice(constructed, 'constructed', [false, true]);
    toCount(tag, 'tag');
    return this.tagClass === tagClass && this.constructed === constructed && this.tag === tag;
  }

  /** Throws unless it has that class, form and number. */
  requireTag(tagClass: TagClass, constructed: boolean, tag: number): this {
    if (this.hasTag(tagClass, constructed, tag)) return this;
    throw this.#unexpected(describeTag(tagClass, constructed, tag));
  }

  /** Throws unless it is a SEQUENCE with `min` to `max` children. */
  requireSequence(min = 0, max = Infinity): this {
    if (toCount(min, 'min') > (max === Infinity ? max : toCount(max, 'max')))
      throw badArgument('min may not be above max');
    const { start } = this.#as('SEQUENCE');
    const count = this.childCount;
    if (count >= min && count <= max) return this;
    const wanted = count < min ? `at least ${min}` : `at most ${max}`;
    throw fault('INVALID_LENGTH', start, `The SEQUENCE has ${count} children, and needs ${wanted}`);
  }

  /** 0 for a primitive element. */
  get childCount(): number {
    return (this.#childCount ??= countChildren(this.#header));
  }

  /** All children. For a very long list, iterating over the element takes less memory. */
  get children(): readonly Element[] {
    return (this.#children ??= [...this]);
  }

  /** The children, one at a time and in constant memory. */
  *[Symbol.iterator](): IterableIterator<Element> {
    const { contents, end } = this.#header;
    for (let at = contents; this.constructed && at < end;) {
      const child = this.#childFrom(at);
      at += child.size;
      yield child;
    }
  }

  /** Child `index`, from 0, if there is one. */
  childAt(index: number): Element | undefined {
    toCount(index, 'index');
    const { contents, end } = this.#header;
    const offsets = (this.#childOffsets ??= [this.constructed ? contents : end]);
    for (let i = Math.min(index, offsets.length - 1); offsets[i] < end; i++) {
      const child = this.#childFrom(offsets[i]);
      offsets[i + 1] = offsets[i] + child.size;
      if (i === index) return child;
    }
    return undefined;
  }

  /** Child `index`, from 0, which must exist. */
  child(index: number): Element {
    const child = this.childAt(index);
    if (child !== undefined) return child;
    if (!this.constructed) throw this.#unexpected('a constructed element');
    throw fault('NOT_FOUND', this.offset, `The ${this.toString()} has no child ${index}`);
  }

  /** The first child tagged `[tag]`, in either form. */
  findContext(tag: number): Element | undefined {
    toCount(tag, 'tag');
    for (const child of this) if (child.tagClass === 'context' && child.tag === tag) return child;
    return undefined;
  }

  /** The sole child of a constructed `[tag]`, or of any constructed `[n]` if `tag` is absent. */
  explicit(tag: number = this.tag): Element {
    const { childCount, offset } = this.requireTag('context', true, tag);
    if (childCount === 1) return this.child(0);
    throw fault('INVALID_LENGTH', offset, `An explicit tag must have one child, not ${childCount}`);
  }

  /** Reads an implicitly tagged element as the type that its schema gives it. */
  implicit(type: TypeName): Element {
    const tag = TAG_NUMBERS[toChoice(type, 'type', TYPE_NAMES)];
    if (this.tagClass === 'universal') throw this.#unexpected('an implicit tag');
    const retagged = (): Header =>
      Object.assign(new Header(this.#header.input), this.#header, { tagClass: 'universal', tag });
    const header = retagged();
    header.checkUniversal();
    if (typeName('universal', this.constructed, tag) !== type)
      throw this.#unexpected(`a primitive ${type}`);
    if (header.isSet) checkChildren(retagged(), 1);
    return elementAt(header);
  }

  /** Reads a SEQUENCE's children in order, as a schema with OPTIONAL and DEFAULT fields needs. */
  fields(): Fields {
    this.#as('SEQUENCE');
    return new Cursor<Element>(this);
  }

  /** Decodes the DER inside an OCTET STRING or BIT STRING. Offsets stay those of the whole input. */
  encapsulated(): Element {
    const isBits = this.#oneOf(['OCTET STRING', 'BIT STRING']) === 'BIT STRING';
    const { input, contents, end } = this.#header;
    if (isBits && this.bitString().unusedBits > 0)
      throw fault('INVALID_ENCODING', contents, 'The BIT STRING does not hold whole bytes');
    const root = readFirst(input, contents + Number(isBits), end);
    checkNothingFollows(root, end);
    return elementAt(root);
  }

  /** A BOOLEAN. */
  boolean(): boolean {
    return readBoolean(this.#as('BOOLEAN'));
  }

  /** An INTEGER of any size and sign. */
  integer(): bigint {
    return readInteger(this.#as('INTEGER'));
  }

  /** An INTEGER from 0 to 2^64 − 1. */
  uint64(): bigint {
    return readUint64(this.#as('INTEGER'));
  }

  /** An ENUMERATED, such as a revocation's reason. */
  enumerated(): bigint {
    return readInteger(this.requireTag('universal', false, 10).#intact());
  }

  /** An OCTET STRING, as a view on the input. */
  octetString(): Buffer {
    const header = this.#as('OCTET STRING');
    return header.view(header.contents);
  }

  /** Copies an OCTET STRING to `target`, and returns its length. */
  octetStringInto(target: Bytes): number {
    return copyInto(target, this.octetString(), this.offset);
  }

  /** A BIT STRING. */
  bitString(): BitString {
    return readBitString(this.#as('BIT STRING'));
  }

  /** The numbers of the set bits in a BIT STRING with named bits, which may not end in a zero. */
  namedBits(): number[] {
    const bits = this.bitString();
    if (!endsInZeroBit(bits)) return setBits(bits, this.offset);
    throw fault('INVALID_ENCODING', this.#header.end - 1, 'The named bit list has trailing zeros');
  }

  /** A NULL. */
  null(): null {
    const { contents, end } = this.#as('NULL');
    if (contents === end) return null;
    throw fault('INVALID_LENGTH', contents, 'A NULL must be empty');
  }

  /** An OBJECT IDENTIFIER of at most 32 bytes and 16 arcs, each of at most 32 bits. */
  oid(): Oid {
    return readOid(this.#as('OBJECT IDENTIFIER'));
  }

  /** An OBJECT IDENTIFIER of at most 4096 bytes, whose arcs may have up to 224 bits. */
  largeOid(): Oid<bigint> {
    return readLargeOid(this.#as('OBJECT IDENTIFIER'));
  }

  /** Any of the string types. A BMPString or UniversalString must be ASCII. NUL is refused. */
  string(): string {
    return readString(this.#header, this.#oneOf(STRING_TYPES), false);
  }

  /**
   * As `string`, for the text of names: a BMPString or UniversalString may go beyond ASCII, and a
   * PrintableString may hold any visible ASCII, such as the `*` and `@` that issuers put there.
   */
  unicodeString(): string {
    return readString(this.#header, this.#oneOf(STRING_TYPES), true);
  }

  /** Writes `string()` to `target` as UTF-8, with no terminator, and returns its length. */
  stringInto(target: Bytes): number {
    return copyInto(target, Buffer.from(this.string()), this.offset);
  }

  /** A UTCTime or GeneralizedTime, in the one form that RFC 5280 allows. */
  time(): Time {
    return new Time(this.#header, this.#oneOf(TIME_TYPES));
  }

  /** Names the tag, such as `SEQUENCE` or `constructed [3]`. */
  toString(): string {
    return describeTag(this.tagClass, this.constructed, this.tag);
  }

  #intact(): Header {
    this.#header.checkIntact(this.#header.end);
    return this.#header;
  }

  #as(type: TypeName): Header {
    if (this.type !== type) throw this.#unexpected(type);
    return this.#intact();
  }

  #oneOf<Type extends TypeName>(types: readonly Type[]): Type {
    if (!types.includes(this.type as Type)) throw this.#unexpected(types.join(' or '));
    this.#intact();
    return this.type as Type;
  }

  #unexpected(wanted: string): Error {
    return fault('INVALID_TAG', this.offset, `Expected ${wanted}, but found ${this.toString()}`);
  }

  #childFrom(offset: number): Element {
    return elementAt(new Header(this.#header.input).read(offset, this.#header.end));
  }
}

// Made outside the class, whose name the bundler would change if its body mentioned it.
function elementAt(header: Header): Element {
  return new Element(header);
}
