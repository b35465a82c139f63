import type { Algorithm, Parameters } from '../algorithms/algorithm.js';
import {
  type AlgorithmOptions,
  initialEngine,
  readParameters,
  retire,
} from '../algorithms/parameters.js';
import type { Engine } from '../engine/engine.js';
import { rangeError } from '../errors.js';
import type { Options } from '../values/check.js';
import { type Data, NO_BYTES, toBytes } from '../values/data.js';
import { allocate, checkEncodable, type Encoding, toEncoding } from '../values/output.js';
import type { ListedMessages, PackedMessages } from './messages.js';

/** The algorithms' options, where a key or customization may also be given for each message. */
export interface BatchOptions extends Omit<AlgorithmOptions, 'key' | 'customization'> {
  /** One key for all messages, or an array with one for each. */
  key?: Data | readonly Data[] | undefined;
  /** One customization for all messages, or an array with one for each. */
  customization?: Data | readonly Data[] | undefined;
}

/** Strings are cut from the text of several digests, which is cheaper than encoding each. */
const BYTES_ENCODED_TOGETHER = 1024;

/** For strings that are read again for each message, perhaps after the call has returned. */
function withOwnStrings(parameters: Parameters): Parameters {
  const { key, customization, name } = parameters;
  return {
    ...parameters,
    key: new Uint8Array(key),
    customization: new Uint8Array(customization),
    name: new Uint8Array(name),
  };
}

/** The checked arguments of one batch call, and the Buffer that its digests go to. */
export class Batch {
  readonly parameters: Parameters;
  readonly encoding: Encoding | undefined;
  readonly keys: readonly unknown[] | undefined;
  readonly customizations: readonly unknown[] | undefined;
  readonly output: Buffer;
  /** The start of every message that has no key or customization of its own. */
  readonly initial: Engine;
  /** The messages that cannot be packed, and get an engine each. */
  readonly leftOver: number[] = [];

  constructor(
    readonly algorithm: Algorithm,
    readonly messages: ListedMessages | PackedMessages,
    options: Options,
  ) {
    const { key, customization } = options;
    this.encoding = toEncoding(options.encoding);
    this.keys = this.oneEach(key, 'key');
    this.customizations = this.oneEach(customization, 'customization');
    const common = Object.create(options, {
      key: { value: this.keys === undefined ? key : NO_BYTES },
      customization: { value: this.customizations === undefined ? customization : undefined },
    }) as Options;
    const parameters = readParameters(algorithm, common);
    this.parameters = this.isUniform ? parameters : withOwnStrings(parameters);
    checkEncodable(this.parameters.length, this.encoding);
    this.output = allocate(this.messages.count * this.parameters.length);
    this.initial = initialEngine(algorithm, this.parameters);
  }

  private oneEach(option: unknown, name: string): readonly unknown[] | undefined {
    if (!Array.isArray(option)) return undefined;
    if (option.length === this.messages.count) return option.slice() as unknown[];
    throw rangeError(`${name} has ${option.length} entries for ${this.messages.count} messages`);
  }

  get isUniform(): boolean {
    return this.keys === undefined && this.customizations === undefined;
  }

  keyAt(index: number): Uint8Array {
    return this.keys === undefined
      ? this.parameters.key
      : entryToBytes(this.keys[index], 'key', index);
  }

  customizationAt(index: number): Uint8Array {
    const all = this.customizations;
    return all === undefined
      ? this.parameters.customization
      : entryToBytes(all[index], 'customization', index);
  }

  /** A message's elements: one, unless it is a tuple. */
  elementsAt(index: number): Uint8Array[] {
    const message = this.messages.at(index);
    const isTuple = this.algorithm.takesTuple === true && Array.isArray(message);
    return (isTuple ? Array.from(message as unknown[]) : [message]).map((element) =>
      entryToBytes(element, 'messages', index),
    );
  }

  engineAt(index: number): Engine {
    if (this.isUniform) return this.initial.clone();
    return this.algorithm.start({
      ...this.parameters,
      key: this.keyAt(index),
      customization: this.customizationAt(index),
    });
  }

  outputFor(first: number, count: number): Uint8Array {
    const { length } = this.parameters;
    return new Uint8Array(this.output.buffer, first * length, count * length);
  }

  /** Appends the text of the next few digests to `texts`. */
  encodeMore(texts: string[], encoding: Encoding): void {
    const { length } = this.parameters;
    const width = encoding === 'hex' ? 2 * length : length;
    const isCuttable = length > 0 && !encoding.startsWith('base64');
    const count = isCuttable
      ? Math.min(Math.ceil(BYTES_ENCODED_TOGETHER / length), this.messages.count - texts.length)
      : 1;
    const text = this.output.toString(
      encoding,
      texts.length * length,
      (texts.length + count) * length,
    );
    if (count === 1) texts.push(text);
    else for (let i = 0; i < count; i++) texts.push(text.slice(i * width, (i + 1) * width));
  }

  dispose(): void {
    retire(this.initial);
    if (!this.isUniform) this.parameters.key.fill(0);
  }
}

/** Builds the entry's name only for an error: for every entry it would cost more than the hash. */
export function entryToBytes(value: unknown, list: string, index: number): Uint8Array {
  try {
    return toBytes(value, list);
  } catch {
    return toBytes(value, `${list}[${index}]`);
  }
}
