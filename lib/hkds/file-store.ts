// The counter is the name of a file, and a rename moves it. That is atomic, so a crash leaves the old
// value or the new. It also fails once the old name has gone, so two processes cannot both take the
// same keys, and there is no lock for a crash to leave behind.
import { readdir, readFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  checkOptionNames,
  type Options,
  Sha3Error,
  toInteger,
  typeError,
  wrongType,
} from '../core/extend.js';
import { codeOf, fileError } from '../node/extend.js';
import { storageError } from '../storage/errors.js';
import { renamePatiently } from '../storage/temporary.js';
import { xof } from './derive.js';
import {
  type Bytes,
  copyOf,
  COUNTER_END,
  DEVICE_ID_SIZE,
  type Settings,
  toMode,
  toObject,
  toParameters,
  toSized,
} from './parameters.js';
import { conflictError, type CounterOwner, type CounterStore, toCounter } from './store.js';
import { createFolder, flushOrRefuse } from './store-folder.js';

const FORMAT = 'sha3-native/hkds-counter';
const VERSION = 1;
/** A listing or a read can miss a file that another process is renaming. */
const LOAD_ATTEMPTS = 8;

/** The options of `FileCounterStore.create`. */
export interface NewCounter extends Settings {
  deviceId: Bytes;
  /** The first key to use. 0 is right only for an identity that has never encrypted. */
  counter: number;
}

function fileName(counter: number): string {
  const digits = String(counter).padStart(10, '0');
  return `counter-${digits}-${xof(toMode(256), [Buffer.from(digits)], 4).toString('hex')}.json`;
}

function toFolder(path: unknown): string {
  if (path instanceof URL) return resolve(fileURLToPath(path));
  if (path === '') throw typeError('ERR_INVALID_ARG_TYPE', 'path must not be empty');
  if (typeof path === 'string') return resolve(path);
  throw wrongType('path', 'a string or a file: URL', path);
}

function parseRecord(bytes: Uint8Array): Options | undefined {
  try {
    const record = JSON.parse(new TextDecoder().decode(bytes)) as Options;
    return record.format === FORMAT && typeof record.version === 'number' ? record : undefined;
  } catch {
    return undefined;
  }
}

/** A counter in a folder of its own on a local disk, safe against crashes. It holds no secret. */
export class FileCounterStore implements CounterStore {
  readonly #folder: string;

  /** Refers to a store that `create` has made. A missing one is an error when a client opens. */
  constructor(path: string | URL) {
    this.#folder = toFolder(path);
  }

  /** Makes the folder, once, when a device is provisioned. It never replaces a store. */
  static async create(path: string | URL, options: NewCounter): Promise<FileCounterStore> {
    const folder = toFolder(path);
    const given = toObject(options, 'options');
    checkOptionNames(given, 'create', ['mode', 'multiplier', 'deviceId', 'counter']);
    const { mode, multiplier } = toParameters(given);
    const device = copyOf(toSized(given.deviceId, 'deviceId', DEVICE_ID_SIZE)).toString('hex');
    const name = fileName(toCounter(given.counter, 'counter'));
    const record = { format: FORMAT, version: VERSION, device, mode, multiplier };
    try {
      await createFolder(folder, name, `${JSON.stringify(record)}\n`);
    } catch (error) {
      throw storageError(error, folder);
    }
    return new this(folder);
  }

  #unusable(problem: string): Sha3Error {
    return new Sha3Error('ERR_SHA3_HKDS_STORE', `The counter store ${this.#folder} ${problem}`);
  }

  #damaged(problem: string): Sha3Error {
    return this.#unusable(
      `${problem}. Do not guess the counter or restore a backup: give the device a new identity and key.`,
    );
  }

  async #read(): Promise<{ name: string; bytes: Buffer }> {
    for (let attempt = 1; ; attempt++) {
      const names = (await readdir(this.#folder)).filter((name) => name.startsWith('counter-'));
      try {
        if (names.length !== 1) throw this.#damaged(`has ${names.length} counter files, not one`);
        return { name: names[0], bytes: await readFile(join(this.#folder, names[0])) };
      } catch (error) {
        if (attempt === LOAD_ATTEMPTS) throw error;
      }
    }
  }

  /** See {@link CounterStore.load}. Refuses a store that was made for another device or setting. */
  async load(owner: CounterOwner): Promise<number> {
    toObject(owner, 'owner');
    const { name, bytes } = await this.#read().catch((error: unknown) => {
      throw fileError(error, this.#folder);
    });
    const record = parseRecord(bytes);
    if (record === undefined) throw this.#damaged(`has a ${name} that is not its UTF-8 JSON`);
    if (record.version !== VERSION)
      throw this.#unusable(`has version ${String(record.version)}. Upgrade sha3-native.`);
    const counter = Number(name.split('-')[1]);
    if (name !== fileName(counter)) throw this.#damaged(`has a name, ${name}, that was altered`);
    for (const field of ['device', 'mode', 'multiplier'] as const) {
      if (record[field] === owner[field]) continue;
      const [found, wanted] = [record[field], owner[field]].map((each) => JSON.stringify(each));
      throw this.#unusable(`is for ${field} ${found}, not ${wanted}`);
    }
    return counter;
  }

  /** See {@link CounterStore.advance}. */
  async advance(from: number, to: number): Promise<void> {
    const source = join(this.#folder, fileName(toCounter(from, 'from')));
    const target = join(this.#folder, fileName(toInteger(to, 'to', from + 1, COUNTER_END)));
    try {
      await renamePatiently(source, target);
      await flushOrRefuse(target, this.#folder);
    } catch (error) {
      throw codeOf(error) === 'ENOENT' ? conflictError(from) : storageError(error, this.#folder);
    }
  }
}
