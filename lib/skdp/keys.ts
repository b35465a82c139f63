import { randomBytes } from 'node:crypto';
import { checkOptionNames, toInteger, toOptions, wrongType, wrongValue } from '../core/extend.js';
import { type Clock, LATEST_TIME, type Random, toClock, toRandom } from './environment.js';
import { readKeyFile, writeKeyFile } from './key-file.js';
import {
  assembleKey,
  EXPIRY_SIZE,
  ID_SIZE,
  KeyMaterial,
  type Kind,
  KINDS,
  parseKey,
  toId,
} from './key-material.js';
import { join, writeUint64 } from './packet.js';
import { type Strength, SUITES } from './suite.js';

/** A key's public name: 16 bytes, or 32 hex digits. */
export type KeyId = string | ArrayBufferView;

/** The options of `deriveServerKey` and `deriveDeviceKey`. */
export interface DeriveOptions {
  /** It must start as its parent's does. By default the rest is random. */
  id?: KeyId | undefined;
  /** Replaces the system's clock. */
  clock?: Clock | undefined;
}

/** The options of `MasterKey.generate`. */
export interface GenerateOptions {
  /** Only its first 4 bytes are kept. Random by default. */
  id?: KeyId | undefined;
  /** 256 by default. */
  strength?: Strength | undefined;
  /** Seconds until this key, and every key derived from it, expires. 365 days by default. */
  lifetime?: number | undefined;
  /** Replaces the system's clock. */
  clock?: Clock | undefined;
  /** Replaces the system's generator as the source of the secret. */
  random?: Random | undefined;
}

const DEFAULT_LIFETIME = 365 * 86_400;
const CLASS_NAMES = { master: 'MasterKey', server: 'ServerKey', device: 'DeviceKey' } as const;

const materials = new WeakMap<object, KeyMaterial>();

/** @internal */
export function materialOf(key: unknown, kind?: Kind): KeyMaterial {
  const material = materials.get(key as object);
  if (material !== undefined && material.kind === (kind ?? material.kind)) return material;
  const name = kind === undefined ? 'SKDP key' : CLASS_NAMES[kind];
  if (material === undefined) throw wrongType('key', `a ${name} (see its parse and load)`, key);
  throw wrongValue(`key must be a ${name}, not a ${CLASS_NAMES[material.kind]}`);
}

function derive(parent: KeyMaterial, kind: Kind, given: unknown): KeyMaterial {
  const options = toOptions(given);
  checkOptionNames(options, `derive${CLASS_NAMES[kind]}`, ['id', 'clock']);
  const { inherited } = KINDS[kind];
  const prefix = parent.id.subarray(0, inherited);
  const id =
    options.id === undefined ? join(prefix, randomBytes(ID_SIZE - inherited)) : toId(options.id);
  if (!parent.isParentOf(kind, id)) {
    throw wrongValue(
      `A ${kind}'s id must start with its ${parent.kind}'s first ${inherited} bytes, ${prefix.toString('hex')}`,
    );
  }
  parent.checkUsable(toClock(options.clock)());
  return parent.derive(kind, id);
}

/** What the three kinds of key share. Inspecting one, or making JSON of it, never shows its secret. */
export abstract class Key {
  /** The key's public name, as 32 lowercase hex digits. */
  readonly id: string;
  /** The security level in bits. */
  readonly strength: Strength;
  /** The Unix time, in seconds, from which the key is refused. */
  readonly expiry: number;

  protected constructor(material: unknown) {
    if (!(material instanceof KeyMaterial))
      throw wrongValue('Keys are not made with new: generate, derive, parse or load one');
    materials.set(this, material);
    this.id = material.id.toString('hex');
    this.strength = material.suite.strength;
    this.expiry = material.expiry;
    Object.freeze(this);
  }

  /** The key, secret included, in the reference's format: 56 or 88 bytes. */
  serialize(): Buffer {
    return join(materialOf(this).bytes);
  }

  /** Writes a new file atomically, with mode 0600. If the path exists, rejects with `EEXIST`. */
  async save(path: string | URL): Promise<void> {
    await writeKeyFile(path, this.serialize());
  }

  /** Wipes the secret. Established tunnels go on; no new handshake succeeds. */
  destroy(): void {
    materialOf(this).destroy();
  }

  /** The same as `destroy`. */
  [Symbol.dispose](): void {
    this.destroy();
  }
}

/** The key that a client connects with. */
export class DeviceKey extends Key {
  // Keeps the compiler from taking the other kinds of key for this one.
  declare private readonly isDeviceKey: true;

  /** Reads what `serialize` gave. An expired key can be read, but not used. */
  static parse(bytes: ArrayBufferView | ArrayBuffer): DeviceKey {
    return new this(parseKey('device', bytes));
  }

  /** Reads a file that `save` wrote. */
  static load(path: string | URL): Promise<DeviceKey> {
    return readKeyFile(path, (bytes, source) => new this(parseKey('device', bytes, source)));
  }

  /** @internal */
  static of(material: KeyMaterial): DeviceKey {
    return new this(material);
  }
}

/** The key that a server listens with. The keys of all its devices follow from it. */
export class ServerKey extends Key {
  /** Reads what `serialize` gave. An expired key can be read, but not used. */
  static parse(bytes: ArrayBufferView | ArrayBuffer): ServerKey {
    return new this(parseKey('server', bytes));
  }

  /** Reads a file that `save` wrote. */
  static load(path: string | URL): Promise<ServerKey> {
    return readKeyFile(path, (bytes, source) => new this(parseKey('server', bytes, source)));
  }

  /** @internal */
  static of(material: KeyMaterial): ServerKey {
    return new this(material);
  }

  /** A device's key, whose id shares this key's first 8 bytes. One id always gives the same key. */
  deriveDeviceKey(options?: DeriveOptions): DeviceKey {
    return DeviceKey.of(derive(materialOf(this, 'server'), 'device', options));
  }
}

/** The root of a family of keys. It is needed only to make server keys, so keep it offline. */
export class MasterKey extends Key {
  /** Makes a new random key. */
  static generate(options?: GenerateOptions): MasterKey {
    const given = toOptions(options);
    checkOptionNames(given, 'generate', ['id', 'strength', 'lifetime', 'clock', 'random']);
    const { id = randomBytes(ID_SIZE), strength = 256, lifetime = DEFAULT_LIFETIME } = given;
    const suite = SUITES.find((each) => each.strength === strength);
    if (suite === undefined) throw wrongValue('strength must be the number 256 or 512');
    const expiry = Buffer.alloc(EXPIRY_SIZE);
    const now = toClock(given.clock)();
    writeUint64(expiry, 0, now + toInteger(lifetime, 'lifetime', 1, LATEST_TIME));
    const random = toRandom(given.random);
    return new this(assembleKey('master', suite, toId(id), random(suite.size), expiry));
  }

  /** Reads what `serialize` gave. An expired key can be read, but not used. */
  static parse(bytes: ArrayBufferView | ArrayBuffer): MasterKey {
    return new this(parseKey('master', bytes));
  }

  /** Reads a file that `save` wrote. */
  static load(path: string | URL): Promise<MasterKey> {
    return readKeyFile(path, (bytes, source) => new this(parseKey('master', bytes, source)));
  }

  /** A server's key, whose id shares this key's first 4 bytes. Only 12 bytes of the id are kept. */
  deriveServerKey(options?: DeriveOptions): ServerKey {
    return ServerKey.of(derive(materialOf(this, 'master'), 'server', options));
  }
}
