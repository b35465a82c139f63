import { toCount } from './arguments.js';
import { badArgument, fault } from './errors.js';
import type { TagClass, TypeName } from './tags.js';

/** A universal type, or the number n of a tag `[n]` in either form. */
export type FieldTag = TypeName | number;

/** What a cursor needs of an element. */
interface Node<Element> {
  readonly tag: number;
  readonly tagClass: TagClass;
  readonly offset: number;
  is(type: TypeName): boolean;
  child(index: number): Element;
  childAt(index: number): Element | undefined;
  toString(): string;
}

function matches(element: Node<unknown>, tag: FieldTag): boolean {
  if (typeof tag === 'string') return element.is(tag);
  return toCount(tag, 'tag') === element.tag && element.tagClass === 'context';
}

/** A cursor over a SEQUENCE's children. A call that throws does not move it. */
export class Fields<Element extends Node<Element>> {
  readonly #sequence: Element;
  #index = 0;

  /** @internal */
  constructor(sequence: Element) {
    this.#sequence = sequence;
  }

  /** The next field, which must exist, and must have the tag if one is given. */
  next(tag?: FieldTag): Element {
    const field = this.#sequence.child(this.#index);
    if (tag !== undefined && !matches(field, tag)) {
      const wanted = typeof tag === 'number' ? `[${tag}]` : tag;
      throw fault('INVALID_TAG', field.offset, `Expected ${wanted}, but found ${field.toString()}`);
    }
    this.#index++;
    return field;
  }

  /** The next field, if there is one, and it has the tag or none is given. */
  optional(tag?: FieldTag): Element | undefined {
    const field = this.#peek(tag);
    if (field !== undefined) this.#index++;
    return field;
  }

  /** Reads a field that has a DEFAULT. DER leaves that value out, so finding it is an error. */
  withDefault<Value extends boolean | bigint | number | string>(
    tag: FieldTag,
    read: (field: Element) => Value,
    defaultValue: NoInfer<Value>,
  ): Value {
    if (typeof read !== 'function') throw badArgument('read must be a function');
    const field = this.#peek(tag);
    if (field === undefined) return defaultValue;
    const value = read(field);
    if (typeof value !== typeof defaultValue || typeof value === 'object')
      throw badArgument('read must return a primitive of the same type as defaultValue');
    if (value === defaultValue)
      throw fault('INVALID_ENCODING', field.offset, 'The field encodes its DEFAULT value');
    this.#index++;
    return value;
  }

  /** Throws if a field is left. */
  end(): void {
    const field = this.#peek(undefined);
    if (field !== undefined)
      throw fault('INVALID_LENGTH', field.offset, `The SEQUENCE has a surplus ${field.toString()}`);
  }

  #peek(tag: FieldTag | undefined): Element | undefined {
    const field = this.#sequence.childAt(this.#index);
    return field === undefined || tag === undefined || matches(field, tag) ? field : undefined;
  }
}
