import {
  checkNoSurplus,
  checkOptionNames,
  type Data,
  type Options,
  Sha3Error,
  toBytes,
  toInteger,
  typeError,
} from '../core/extend.js';
import { mac, xorInto } from './derive.js';
import { type Message, toAssociatedData } from './message.js';
import {
  BLOCK,
  type Bytes,
  copyOf,
  COUNTER_END,
  DEVICE_ID_SIZE,
  KSN_SIZE,
  type Parameters,
  type Secret,
  type Settings,
  toCallback,
  toObject,
  toParameters,
  toSized,
  toSizedKey,
} from './parameters.js';
import { destroyedError, refusalError } from './refusals.js';
import { type CounterStore, toCounter } from './store.js';
import { keysFromToken } from './token.js';

/** The options of `Client.open`. */
export interface ClientOptions extends Settings {
  /** The 12-byte identity (DID). */
  deviceId: Bytes;
  /** The key (EDK) that was derived for this identity. */
  deviceKey: Secret;
  /** Where the counter lives. It is advanced before any ciphertext is returned. */
  store: CounterStore;
  /**
   * Sends a KSN to the server and gives its encrypted token; it must not wait for this client. With
   * it, encrypting fetches tokens and passes over an epoch's odd last key by itself.
   */
  fetchToken?: ((ksn: Buffer) => Bytes | Promise<Bytes>) | undefined;
  /** Keys to claim in each write to the store; a restart loses the unused ones. The default is 1. */
  reserve?: number | undefined;
}

const OPTIONS = ['mode', 'multiplier', 'deviceId', 'deviceKey', 'store', 'fetchToken', 'reserve'];
const OPENING = Symbol('opening');

const toPlaintext = (value: unknown): Uint8Array =>
  toSized(toBytes(value, 'plaintext'), 'plaintext', BLOCK);

function toStore(value: unknown): CounterStore {
  const store = toObject(value, 'store');
  for (const method of ['load', 'advance']) toCallback(store[method] ?? null, `store.${method}`);
  return value as CounterStore;
}

/** A device. Calls take effect in the order they were made, and one that fails changes nothing. */
export class Client {
  readonly #parameters: Parameters;
  readonly #deviceId: Buffer;
  readonly #deviceKey: Buffer;
  readonly #store: CounterStore;
  readonly #fetchToken: ((ksn: Buffer) => unknown) | undefined;
  readonly #reserve: number;
  #counter = 0;
  /** What the store holds. The keys from `#counter` up to here are this client's alone. */
  #stored = 0;
  /** The keys of the counter's epoch, with the spent ones zeroed. */
  #cache: Buffer | undefined;
  #isTokenPending = false;
  #isDestroyed = false;
  #queue: Promise<unknown> = Promise.resolve();
  /** Ends the wait for `fetchToken`, which a dead link may never answer. */
  #abandonFetch: ((error: Error) => void) | undefined;

  private constructor(opening: typeof OPENING, options: Options) {
    if (opening !== OPENING)
      throw typeError('ERR_ILLEGAL_CONSTRUCTOR', 'Use "await Client.open(options)"');
    checkOptionNames(options, 'Client', OPTIONS);
    const { deviceId, deviceKey, store, fetchToken, reserve = 1 } = options;
    this.#parameters = toParameters(options);
    this.#store = toStore(store);
    this.#fetchToken = toCallback(fetchToken, 'fetchToken');
    this.#reserve = toInteger(reserve, 'reserve', 1, 2 ** 16);
    this.#deviceId = copyOf(toSized(deviceId, 'deviceId', DEVICE_ID_SIZE));
    this.#deviceKey = copyOf(toSizedKey(deviceKey, 'deviceKey', this.#parameters.keySize));
  }

  /** Resumes at the store's counter, with no keys loaded. */
  static async open(options: ClientOptions): Promise<Client> {
    const client = new this(OPENING, toObject(options, 'options'));
    const { mode, multiplier } = client.#parameters;
    const owner = { device: client.#deviceId.toString('hex'), mode, multiplier };
    try {
      client.#stored = toCounter(await client.#store.load(owner), 'The stored counter');
    } catch (error) {
      client.destroy();
      throw error;
    }
    client.#counter = client.#stored;
    return client;
  }

  /** The number of the next key: 2^32 once all are spent. */
  get counter(): number {
    return this.#counter;
  }

  /** The keys in the cache. A message takes two, or one without a tag. At 0, a token is needed. */
  get keysLeft(): number {
    if (this.#cache === undefined) return 0;
    const { cacheSize } = this.#parameters;
    return Math.min(cacheSize - (this.#counter % cacheSize), COUNTER_END - this.#counter);
  }

  /** Encrypts and authenticates 16 bytes. The server needs the same `associatedData`. */
  async encrypt(plaintext: Data, associatedData?: Data): Promise<Message<Buffer>> {
    const data = copyOf(toAssociatedData(associatedData));
    return this.#encrypt(toPlaintext(plaintext), data);
  }

  /** Encrypts 16 bytes with no tag: anyone can alter or replay the message unnoticed. */
  encryptUnauthenticated(plaintext: Data): Promise<Message<Buffer>>;
  async encryptUnauthenticated(plaintext: Data, ...surplus: unknown[]): Promise<Message<Buffer>> {
    checkNoSurplus(surplus, 'encryptUnauthenticated(plaintext)');
    return this.#encrypt(toPlaintext(plaintext), undefined);
  }

  /** Discards the next key: the way on when an epoch has one left and a message needs two. */
  skipKey(): Promise<void> {
    return this.#inTurn(async () => {
      this.#checkNotPending();
      await this.#claim(this.#counter + 1);
      this.#moveTo(this.#counter + 1, this.#cache);
    });
  }

  /**
   * The KSN to send for a token. The answer verifies only at this counter, so no key can be used
   * until `loadToken` succeeds or `cancelTokenRequest` is called.
   */
  requestToken(): Promise<Buffer> {
    return this.#inTurn(() => {
      const ksn = this.#ksnAt(this.#counter);
      this.#isTokenPending = true;
      return ksn;
    });
  }

  /** Gives up waiting for a token. */
  cancelTokenRequest(): Promise<void> {
    return this.#inTurn(() => {
      this.#isTokenPending = false;
    });
  }

  /** Verifies the server's answer, and fills the cache with the rest of the epoch's keys. */
  async loadToken(encryptedToken: Bytes): Promise<void> {
    const token = this.#toToken(encryptedToken);
    return this.#inTurn(() => {
      this.#moveTo(this.#counter, this.#keysFrom(token, this.#counter));
      this.#isTokenPending = false;
    });
  }

  /** Wipes the device key and the cache. Later calls reject, and so do those still waiting. */
  destroy(): void {
    this.#isDestroyed = true;
    this.#deviceKey.fill(0);
    this.#cache?.fill(0);
    this.#cache = undefined;
    this.#abandonFetch?.(destroyedError());
  }

  /** The same as `destroy`. */
  [Symbol.dispose](): void {
    this.destroy();
  }

  #inTurn<T>(step: () => T | Promise<T>): Promise<T> {
    const result = this.#queue.then(() => {
      this.#checkAlive();
      return step();
    });
    this.#queue = result.catch(() => {});
    return result.then(); // not marked as handled, so that a forgotten failure is reported
  }

  async #encrypt(plaintext: Uint8Array, data: Buffer | undefined): Promise<Message<Buffer>> {
    const ciphertext = Buffer.alloc(data === undefined ? BLOCK : 2 * BLOCK);
    ciphertext.set(plaintext);
    try {
      return { ksn: await this.#inTurn(() => this.#seal(ciphertext, data)), ciphertext };
    } catch (error) {
      ciphertext.fill(0);
      throw error;
    }
  }

  /** Encrypts in place, and returns the KSN. */
  async #seal(message: Buffer, data: Buffer | undefined): Promise<Buffer> {
    this.#checkNotPending();
    const { cacheSize } = this.#parameters;
    const mustSkip = data !== undefined && this.#counter % cacheSize === cacheSize - 1;
    if (mustSkip && this.#fetchToken === undefined) throw refusalError('ERR_SHA3_HKDS_LAST_SLOT');
    const counter = this.#counter + Number(mustSkip);
    const end = counter + message.length / BLOCK;
    checkKeysExist(end);
    const keys = (mustSkip ? undefined : this.#cache) ?? (await this.#fetchKeys(counter));
    try {
      await this.#claim(end);
    } catch (error) {
      if (keys !== this.#cache) keys.fill(0);
      throw error;
    }
    const at = (counter % cacheSize) * BLOCK;
    xorInto(message, keys.subarray(at, at + BLOCK));
    if (data !== undefined) {
      const macKey = keys.subarray(at + BLOCK, at + 2 * BLOCK);
      message.set(mac(this.#parameters, macKey, message.subarray(0, BLOCK), data), BLOCK);
    }
    this.#moveTo(end, keys);
    return this.#ksnAt(counter);
  }

  async #fetchKeys(counter: number): Promise<Buffer> {
    const fetchToken = this.#fetchToken;
    if (fetchToken === undefined) {
      throw new Sha3Error(
        'ERR_SHA3_HKDS_NEEDS_TOKEN',
        'The key cache is empty. Call requestToken() and loadToken(), or open the client with fetchToken.',
      );
    }
    const answer = await new Promise((resolve, reject) => {
      this.#abandonFetch = reject;
      Promise.resolve(fetchToken(this.#ksnAt(counter))).then(resolve, reject);
    });
    this.#checkAlive();
    return this.#keysFrom(this.#toToken(answer), counter);
  }

  /** Makes it durable that every key before `end` is spent. */
  async #claim(end: number): Promise<void> {
    checkKeysExist(end);
    if (end > this.#stored) {
      const to = Math.max(end, Math.min(this.#counter + this.#reserve, COUNTER_END));
      await this.#store.advance(this.#stored, to);
      this.#stored = to;
    }
    // Destroyed meanwhile, the cache is zeros, and a message would leave in the clear.
    this.#checkAlive();
  }

  #moveTo(counter: number, keys: Buffer | undefined): void {
    const slot = counter % this.#parameters.cacheSize;
    const isSpent = (slot === 0 && counter > this.#counter) || counter === COUNTER_END;
    if (keys !== this.#cache) this.#cache?.fill(0);
    keys?.fill(0, 0, isSpent ? keys.length : slot * BLOCK);
    this.#cache = isSpent ? undefined : keys;
    this.#counter = counter;
  }

  #toToken(value: unknown): Buffer {
    return copyOf(toSized(value, 'encryptedToken', this.#parameters.keySize + BLOCK));
  }

  #keysFrom(encryptedToken: Buffer, counter: number): Buffer {
    return keysFromToken(this.#parameters, this.#deviceKey, this.#ksnAt(counter), encryptedToken);
  }

  #ksnAt(counter: number): Buffer {
    checkKeysExist(counter + 1);
    const ksn = Buffer.alloc(KSN_SIZE);
    ksn.set(this.#deviceId);
    ksn.writeUInt32BE(counter, DEVICE_ID_SIZE);
    return ksn;
  }

  #checkAlive(): void {
    if (this.#isDestroyed) throw destroyedError();
  }

  #checkNotPending(): void {
    if (!this.#isTokenPending) return;
    throw new Sha3Error(
      'ERR_SHA3_HKDS_TOKEN_PENDING',
      'A token request is pending. Call loadToken() or cancelTokenRequest() first.',
    );
  }
}

function checkKeysExist(end: number): void {
  if (end <= COUNTER_END) return;
  throw new Sha3Error(
    'ERR_SHA3_HKDS_EXHAUSTED',
    'This device has run out of its 2^32 keys. Give it a new identity and key.',
  );
}
