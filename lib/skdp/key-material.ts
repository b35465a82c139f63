// What all keys are made of: id (16) ‖ secret ‖ LE64(expiry).
import { binaryToBytes, rangeError, Sha3Error, wrongValue } from '../core/extend.js';
import { SkdpError } from './errors.js';
import { join, readUint64 } from './packet.js';
import { type Suite, SUITES } from './suite.js';

export const ID_SIZE = 16;
export const EXPIRY_SIZE = 8;

/** For each kind of key, how many bytes of the id it uses, and how many are its parent's. */
export const KINDS = {
  master: { used: 4, inherited: 0 },
  server: { used: 12, inherited: 4 },
  device: { used: 16, inherited: 8 },
} as const;

export type Kind = keyof typeof KINDS;

export function toId(value: unknown): Buffer {
  if (typeof value === 'string') {
    if (/^[\da-f]{32}$/i.test(value)) return Buffer.from(value, 'hex');
    throw wrongValue('An id given as text must be 32 hex digits');
  }
  const bytes = binaryToBytes(value, 'id', '16 bytes or 32 hex digits');
  if (bytes.length === ID_SIZE) return join(bytes);
  throw rangeError(`id must have ${ID_SIZE} bytes, not ${bytes.length}`);
}

export class KeyMaterial {
  readonly id: Buffer;
  readonly expiry: number;
  readonly #bytes: Buffer;
  #isDestroyed = false;

  /** Takes over `bytes`. */
  constructor(
    readonly kind: Kind,
    readonly suite: Suite,
    bytes: Buffer,
  ) {
    this.#bytes = bytes;
    this.id = join(bytes.subarray(0, ID_SIZE));
    this.expiry = readUint64(bytes, bytes.length - EXPIRY_SIZE);
  }

  get bytes(): Buffer {
    if (!this.#isDestroyed) return this.#bytes;
    throw new Sha3Error('ERR_SHA3_DESTROYED', `This ${this.kind} key was destroyed`);
  }

  get secret(): Buffer {
    return this.bytes.subarray(ID_SIZE, -EXPIRY_SIZE);
  }

  /** Whether a key of `kind` with this id descends from this one. */
  isParentOf(kind: Kind, id: Buffer): boolean {
    const { inherited } = KINDS[kind];
    return id.compare(this.id, 0, inherited, 0, inherited) === 0;
  }

  derive(kind: Kind, id: Buffer): KeyMaterial {
    const { suite } = this;
    const used = id.subarray(0, KINDS[kind].used);
    const secret = suite.expand(this.secret, suite.configuration, used, suite.size);
    return assembleKey(kind, suite, id, secret, this.bytes.subarray(-EXPIRY_SIZE));
  }

  checkUsable(now: number): void {
    if (now < readUint64(this.bytes, ID_SIZE + this.suite.size)) return;
    const date = new Date(this.expiry * 1000).toISOString();
    throw new SkdpError(
      'invalid_input',
      `The ${this.kind} key ${this.id.toString('hex')} expired on ${date}. Issue new keys from a new master key.`,
      { kind: 'KEY_EXPIRED' },
    );
  }

  destroy(): void {
    this.#bytes.fill(0);
    this.#isDestroyed = true;
  }
}

/** Wipes `secret`. */
export function assembleKey(
  kind: Kind,
  suite: Suite,
  id: Buffer,
  secret: Buffer,
  expiry: Buffer,
): KeyMaterial {
  const bytes = join(id, secret, expiry).fill(0, KINDS[kind].used, ID_SIZE);
  secret.fill(0);
  return new KeyMaterial(kind, suite, bytes);
}

export function parseKey(kind: Kind, value: unknown, source = 'This'): KeyMaterial {
  const bytes = binaryToBytes(value, 'key', 'the bytes of a serialized key');
  const refusal = (why: string): Sha3Error =>
    new Sha3Error('ERR_SHA3_SKDP_BAD_KEY', `${source} is not an SKDP ${kind} key: ${why}`);
  const suite = SUITES.find(({ size }) => bytes.length === ID_SIZE + size + EXPIRY_SIZE);
  if (suite === undefined) {
    const size = bytes.length > 88 ? 'more' : `${bytes.length}`;
    throw refusal(
      `a key has 56 or 88 raw bytes, and this has ${size}. Decode hex or base64 first.`,
    );
  }
  if (bytes.subarray(KINDS[kind].used, ID_SIZE).some((byte) => byte !== 0)) {
    const likely = bytes.subarray(KINDS.server.used, ID_SIZE).some(Boolean) ? 'device' : 'server';
    throw refusal(`its id is that of a ${likely} key`);
  }
  return new KeyMaterial(kind, suite, join(bytes));
}
