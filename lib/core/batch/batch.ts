import { encode, type OwnBuffer } from '#platform';
import type { Algorithm, Parameters, Setup } from '../algorithm.js';
import { type Data, type Key, NO_BYTES, type Options, toBytes, toKey } from '../arguments.js';
import { type AlgorithmOptions, readParameters, retire, setUp, start } from '../computation.js';
import { allocateResult, type Encoding } from '../encodings.js';
import type { Engine, Prefixing } from '../engine.js';
import { rangeError } from '../errors.js';
import { type ListedMessages, type PackedMessages, PinnedMessages } from './messages.js';

/** The algorithms' options, where a key or customization may also be given for each message. */
export interface BatchOptions extends Omit<AlgorithmOptions, 'key' | 'customization'> {
  /** One key for all messages, or an array with one for each. */
  key?: Key | readonly Key[] | undefined;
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

function oneEach(option: unknown, name: string, count: number): ListedMessages | undefined {
  if (!Array.isArray(option)) return undefined;
  if (option.length === count) return new PinnedMessages(option);
  throw rangeError(`${name} has ${option.length} entries for ${count} messages`);
}

/** The keys or customizations of messages that have their own. */
class OwnStrings {
  constructor(
    readonly common: Parameters,
    private readonly keys: ListedMessages | undefined,
    private readonly customizations: ListedMessages | undefined,
  ) {}

  prefixing(algorithm: Algorithm): Prefixing | undefined {
    return algorithm.prefixing?.(this.common, this.customizations !== undefined);
  }

  keyAt(index: number): Uint8Array {
    return this.keys === undefined
      ? this.common.key
      : entryToBytes(this.keys.at(index), 'key', index);
  }

  customizationAt(index: number): Uint8Array {
    const all = this.customizations;
    return all === undefined
      ? this.common.customization
      : entryToBytes(all.at(index), 'customization', index);
  }
}

/** Messages, what to hash them with, and where their digests go. */
export class Batch {
  /** Set once the length of the digests is known. */
  output: Uint8Array = NO_BYTES;
  /** The messages that could not be packed, and get an engine each. */
  readonly leftOver: number[] = [];

  /** @param setup - The start of every message that has no strings of its own. */
  constructor(
    readonly setup: Setup,
    readonly messages: ListedMessages | PackedMessages,
    readonly own?: OwnStrings,
  ) {}

  /** From a call's options, whose names are checked already. */
  static read(algorithm: Algorithm, messages: Batch['messages'], options: Options): Batch {
    const { key, customization } = options;
    const keys = oneEach(key, 'key', messages.count);
    const customizations = oneEach(customization, 'customization', messages.count);
    if (keys === undefined && customizations === undefined)
      return new Batch(setUp(algorithm, options), messages);
    const shared = Object.create(options, {
      key: { value: keys === undefined ? key : NO_BYTES },
      customization: { value: customizations === undefined ? customization : undefined },
    }) as Options;
    const common = withOwnStrings(readParameters(algorithm, shared));
    return new Batch(
      start(algorithm, common),
      messages,
      new OwnStrings(common, keys, customizations),
    );
  }

  get outputLength(): number {
    return this.messages.count * this.setup.length;
  }

  /** A message's elements: one, unless it is a tuple. */
  elementsAt(index: number): Uint8Array[] {
    const message = this.messages.at(index);
    const isTuple = this.setup.algorithm.takesTuple && Array.isArray(message);
    return (isTuple ? Array.from(message as unknown[]) : [message]).map((element) =>
      entryToBytes(element, 'messages', index),
    );
  }

  engineAt(index: number): Engine {
    const { own, setup } = this;
    if (own === undefined) return setup.initial.clone();
    return setup.algorithm.start({
      ...own.common,
      key: own.keyAt(index),
      customization: own.customizationAt(index),
    });
  }

  outputFor(first: number, count: number): Uint8Array {
    const { output, setup } = this;
    if (count === this.messages.count) return output;
    return new Uint8Array(
      output.buffer,
      output.byteOffset + first * setup.length,
      count * setup.length,
    );
  }

  /** Makes room of its own for the digests. */
  allocate(): OwnBuffer {
    return (this.output = allocateResult(this.outputLength));
  }

  /** Appends the text of the next few of `digests` to `texts`. */
  encodeMore(digests: OwnBuffer, texts: string[], encoding: Encoding): void {
    const { length } = this.setup;
    const width = encoding === 'hex' ? 2 * length : length;
    const isCuttable = length > 0 && !encoding.startsWith('base64');
    const count = isCuttable
      ? Math.min(Math.ceil(BYTES_ENCODED_TOGETHER / length), this.messages.count - texts.length)
      : 1;
    const text = encode(digests, encoding, texts.length * length, (texts.length + count) * length);
    if (count === 1) texts.push(text);
    else for (let i = 0; i < count; i++) texts.push(text.slice(i * width, (i + 1) * width));
  }

  dispose(): void {
    retire(this.setup);
    this.own?.common.key.fill(0);
  }
}

/** Builds the entry's name only for an error: for every entry it would cost more than the hash. */
export function entryToBytes(value: unknown, list: string, index: number): Uint8Array {
  try {
    return toBytes(value, list);
  } catch {
    return (list === 'key' ? toKey : toBytes)(value, `${list}[${index}]`);
  }
}
