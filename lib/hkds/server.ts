import {
  ASYNC_OPTIONS,
  type AsyncOptions,
  checkNoSurplus,
  checkOptionNames,
  Task,
  toOptions,
} from '../core/extend.js';
import { Batch, BatchResult, type Hire, runNow, runOnPool } from './batch.js';
import { deriveDeviceKey, type MasterKey } from './identity.js';
import { type Context, deviceKeyWorker, TokenWorker } from './key-workers.js';
import { checkMessage, type Message, type ReceivedMessage } from './message.js';
import { MessageBatch, MessageWorker } from './message-worker.js';
import {
  BLOCK,
  type Bytes,
  copyOf,
  KSN_SIZE,
  type Secret,
  type Settings,
  toObject,
  toParameters,
  toSized,
  toSizedKey,
} from './parameters.js';
import { Policy, POLICY_OPTIONS, type ReplayGuard } from './policy.js';
import { destroyedError, type Refusal, refusalError } from './refusals.js';
import { SingleDecryptor } from './single.js';
import { sealToken } from './token.js';

/** A token request. Nothing in it is authenticated. */
export interface TokenRequest {
  /** The identity in lowercase hex. */
  device: string;
  counter: number;
  epoch: number;
}

/** The options of `new Server`. */
export interface ServerOptions extends Settings {
  masterKey: MasterKey<Secret>;
  /** Refuses an authenticated message unless its counter is its device's highest so far. */
  replayGuard?: ReplayGuard | undefined;
  /** Decides whether to answer a token request. Without it, all are answered. */
  authorizeToken?: ((request: TokenRequest) => boolean) | undefined;
  /**
   * Names the devices, by identity in lowercase hex, that send messages without a tag. Anyone can
   * alter or replay those. Such a device can send no other kind, and the rest cannot send this kind.
   * `true` names every device.
   */
  unsafeUnauthenticatedDevices?: boolean | ((device: string) => boolean) | undefined;
}

/** How many verified messages the replay guard sees between looks at the clock. */
const REPLAY_STEP = 256;

function throwIfRefused(refusal: Refusal | undefined): void {
  if (refusal !== undefined) throw refusalError(refusal);
}

function toTask(value: unknown): Task {
  const options = toOptions(value);
  checkOptionNames(options, 'A batch', ASYNC_OPTIONS);
  return new Task(options);
}

/**
 * The side that holds a master key, and derives each device's keys again when it needs them.
 *
 * Every operation has a `…Many` form, which runs any number of requests on the SIMD lanes, and a
 * `…ManyAsync` form off the event loop. Leave the requests unchanged until that one settles.
 */
export class Server {
  #keys: { context: Context; single: SingleDecryptor } | undefined;
  /** Resolves once the async batches so far are done with the replay guard. */
  #guardQueue: Promise<void> = Promise.resolve();

  constructor(options: ServerOptions) {
    const given = toObject(options, 'options');
    checkOptionNames(given, 'Server', ['mode', 'multiplier', 'masterKey'], POLICY_OPTIONS);
    const parameters = toParameters(given);
    const policy = new Policy(given, parameters.cacheSize);
    const { bdk, stk } = toObject(given.masterKey, 'masterKey');
    const masterKey = {
      bdk: copyOf(toSizedKey(bdk, 'masterKey.bdk', parameters.keySize)),
      stk: copyOf(toSizedKey(stk, 'masterKey.stk', parameters.keySize)),
    };
    this.#keys = {
      context: { parameters, masterKey, policy },
      single: new SingleDecryptor(parameters, masterKey),
    };
  }

  /** Read again after every call to the user's code, which may have destroyed the server. */
  get #live(): { context: Context; single: SingleDecryptor } {
    if (this.#keys === undefined) throw destroyedError();
    return this.#keys;
  }

  /** The key (EDK) to install on a device. */
  deviceKey(deviceId: Bytes): Buffer {
    const { parameters, masterKey } = this.#live.context;
    return deriveDeviceKey(parameters.mode, masterKey.bdk, deviceId);
  }

  /** Answers a token request. The answer is good only at the counter in `ksn`. */
  encryptToken(ksn: Bytes): Buffer {
    const serial = copyOf(toSized(ksn, 'ksn', KSN_SIZE));
    throwIfRefused(this.#live.context.policy.beforeToken(serial));
    const { parameters, masterKey } = this.#live.context;
    return sealToken(parameters, masterKey, serial);
  }

  /** Verifies a message and returns its 16 bytes. Throws a `Sha3Error` if it is refused. */
  decrypt(message: ReceivedMessage): Buffer;
  decrypt(message: unknown, surplus?: unknown): Buffer {
    checkNoSurplus([surplus], 'decrypt({ ksn, ciphertext, associatedData })');
    const { ksn, ciphertext, data } = checkMessage(message, true);
    const { policy } = this.#live.context;
    throwIfRefused(policy.beforeMessage(ksn, true));
    const plaintext = this.#live.single.verify(ksn, ciphertext, data);
    if (plaintext === undefined) throw refusalError('ERR_SHA3_HKDS_AUTHENTICATION');
    const replay = policy.afterVerifying(ksn);
    if (replay !== undefined) plaintext.fill(0);
    throwIfRefused(replay);
    return plaintext;
  }

  /** Decrypts a message without a tag, from one of the `unsafeUnauthenticatedDevices`. */
  decryptUnauthenticated(message: Message): Buffer {
    const { ksn, ciphertext } = checkMessage(message, false);
    throwIfRefused(this.#live.context.policy.beforeMessage(ksn, false));
    return this.#live.single.decrypt(ksn, ciphertext);
  }

  /** `deviceKey` for each identity. */
  deviceKeyMany(deviceIds: readonly Bytes[]): BatchResult {
    return this.#now(...this.#deviceKeys(deviceIds));
  }

  /** `encryptToken` for each KSN. */
  encryptTokenMany(ksns: readonly Bytes[]): BatchResult {
    return this.#now(...this.#tokens(ksns));
  }

  /** `decrypt` for each message, in order. One that is refused does not affect the others. */
  decryptMany(messages: readonly ReceivedMessage[]): BatchResult {
    const [batch, hire] = this.#messages(messages, true);
    runNow(batch, hire);
    const { policy } = this.#live.context;
    if (policy.refusesReplays) batch.refuseReplays(policy, 0, batch.count);
    return new BatchResult(batch);
  }

  /** `decryptUnauthenticated` for each message. */
  decryptUnauthenticatedMany(messages: readonly Message[]): BatchResult {
    return this.#now(...this.#messages(messages, false));
  }

  /** `deviceKeyMany` off the event loop. */
  async deviceKeyManyAsync(
    deviceIds: readonly Bytes[],
    options?: AsyncOptions,
  ): Promise<BatchResult> {
    return this.#later(...this.#deviceKeys(deviceIds), toTask(options));
  }

  /** `encryptTokenMany` off the event loop. */
  async encryptTokenManyAsync(
    ksns: readonly Bytes[],
    options?: AsyncOptions,
  ): Promise<BatchResult> {
    return this.#later(...this.#tokens(ksns), toTask(options));
  }

  /**
   * `decryptMany` off the event loop. Calls reach the replay guard in the order they were made, and
   * one that is aborted has not touched it.
   */
  async decryptManyAsync(
    messages: readonly ReceivedMessage[],
    options?: AsyncOptions,
  ): Promise<BatchResult> {
    const [batch, hire] = this.#messages(messages, true);
    const task = toTask(options);
    if (!this.#live.context.policy.refusesReplays) return this.#later(batch, hire, task);
    // A short batch that overtook a long one would make all of that one look like replays.
    const earlier = this.#guardQueue;
    const result = this.#laterGuarded(batch, hire, task, earlier);
    this.#guardQueue = Promise.allSettled([earlier, result]).then(() => {});
    return result;
  }

  /** `decryptUnauthenticatedMany` off the event loop. */
  async decryptUnauthenticatedManyAsync(
    messages: readonly Message[],
    options?: AsyncOptions,
  ): Promise<BatchResult> {
    return this.#later(...this.#messages(messages, false), toTask(options));
  }

  #deviceKeys(deviceIds: unknown): [Batch, Hire] {
    const batch = new Batch(deviceIds, 'deviceIds', this.#live.context.parameters.keySize);
    return [batch, (capacity) => deviceKeyWorker(this.#live.context, batch, capacity)];
  }

  #tokens(ksns: unknown): [Batch, Hire] {
    const batch = new Batch(ksns, 'ksns', this.#live.context.parameters.keySize + BLOCK);
    return [batch, (capacity) => new TokenWorker(this.#live.context, batch, capacity)];
  }

  #messages(messages: unknown, isAuthenticated: boolean): [MessageBatch, Hire] {
    if (this.#keys === undefined) throw destroyedError();
    const batch = new MessageBatch(messages, isAuthenticated);
    return [batch, (capacity) => new MessageWorker(this.#live.context, batch, capacity)];
  }

  #now(batch: Batch, hire: Hire): BatchResult {
    runNow(batch, hire);
    return new BatchResult(batch);
  }

  async #later(batch: Batch, hire: Hire, task: Task): Promise<BatchResult> {
    await runOnPool(batch, hire, task, () => this.#live);
    return new BatchResult(batch);
  }

  async #laterGuarded(
    batch: MessageBatch,
    hire: Hire,
    task: Task,
    earlier: Promise<void>,
  ): Promise<BatchResult> {
    await runOnPool(batch, hire, task, () => this.#live);
    await earlier;
    task.check();
    const { policy } = this.#live.context;
    for (let i = 0; i < batch.count; i += REPLAY_STEP) {
      batch.refuseReplays(policy, i, Math.min(i + REPLAY_STEP, batch.count));
      while (task.pacer.isDue) await task.pacer.nextTurn;
    }
    return new BatchResult(batch);
  }

  /** Wipes the server's copy of the master key. Later calls throw, and so do batches under way. */
  destroy(): void {
    if (this.#keys === undefined) return;
    const { context, single } = this.#keys;
    this.#keys = undefined;
    context.masterKey.bdk.fill(0);
    context.masterKey.stk.fill(0);
    single.wipe();
  }

  /** The same as `destroy`. */
  [Symbol.dispose](): void {
    this.destroy();
  }
}
