// What a server decides about a request, apart from the cryptography.
import { type Options, toInteger, typeError, wrongType } from '../core/extend.js';
import { counterOf, deviceOf } from './identity.js';
import { copyOf, COUNTER_END, toBinary, toCallback, toObject } from './parameters.js';
import type { Refusal } from './refusals.js';

/** The highest counter seen from each device. Only messages that have verified reach it. */
export interface ReplayGuard {
  /**
   * If `counter` is above the device's record, or it has none, records it and returns true.
   * `device` is the identity in lowercase hex. This must not return a promise.
   */
  accept(device: string, counter: number): boolean;
}

/** A replay guard for one process. Save its entries, or a restart forgets them. */
export class MemoryReplayGuard implements ReplayGuard {
  readonly #highest = new Map<string, number>();

  /** @param entries - What iterating over an earlier guard gave. */
  constructor(entries: Iterable<readonly [device: string, counter: number]> = []) {
    if (!(Symbol.iterator in Object(entries))) throw wrongType('entries', 'an iterable', entries);
    for (const entry of entries) {
      if (!(Symbol.iterator in Object(entry)))
        throw wrongType('An entry', '[device, counter]', entry);
      const [device, counter] = entry;
      if (typeof device !== 'string' || !/^[0-9a-f]{24}$/i.test(device))
        throw typeError(
          'ERR_INVALID_ARG_TYPE',
          "An entry's device must be a string of 24 hex digits",
        );
      this.accept(device.toLowerCase(), toInteger(counter, 'A counter', 0, COUNTER_END - 1));
    }
  }

  /** See {@link ReplayGuard.accept}. */
  accept(device: string, counter: number): boolean {
    // A Map compares Buffers by identity, so with parseKsn's `deviceId` every replay would pass.
    const key = ArrayBuffer.isView(device)
      ? copyOf(toBinary(device, 'device')).toString('hex')
      : device;
    const isNew = counter > (this.#highest.get(key) ?? -1);
    if (isNew) this.#highest.set(key, counter);
    return isNew;
  }

  /** Each device with its highest counter. */
  [Symbol.iterator](): IterableIterator<[device: string, counter: number]> {
    return this.#highest.entries();
  }
}

/** A promise is truthy, so taking any value for an answer would let everything through. */
function toAnswer(value: unknown, who: string): boolean {
  if (typeof value === 'boolean') return value;
  throw wrongType(`The result of ${who}`, 'true or false, at once', value);
}

export const POLICY_OPTIONS = ['replayGuard', 'authorizeToken', 'unsafeUnauthenticatedDevices'];

export class Policy {
  private readonly accept;
  private readonly authorize;
  private readonly isUnauthenticated;

  constructor(
    { replayGuard, authorizeToken, unsafeUnauthenticatedDevices }: Options,
    private readonly cacheSize: number,
  ) {
    if (replayGuard !== undefined) {
      const { accept } = toObject(replayGuard, 'replayGuard');
      this.accept = toCallback(accept ?? null, 'replayGuard.accept')?.bind(replayGuard);
    }
    this.authorize = toCallback(authorizeToken, 'authorizeToken');
    this.isUnauthenticated =
      typeof unsafeUnauthenticatedDevices === 'boolean'
        ? unsafeUnauthenticatedDevices
        : (toCallback(unsafeUnauthenticatedDevices, 'unsafeUnauthenticatedDevices') ?? false);
  }

  get refusesReplays(): boolean {
    return this.accept !== undefined;
  }

  beforeToken(ksn: Uint8Array): Refusal | undefined {
    if (this.authorize === undefined) return undefined;
    const counter = counterOf(ksn);
    const request = { device: deviceOf(ksn), counter, epoch: Math.floor(counter / this.cacheSize) };
    return toAnswer(this.authorize(request), 'authorizeToken')
      ? undefined
      : 'ERR_SHA3_HKDS_TOKEN_DENIED';
  }

  beforeMessage(ksn: Uint8Array, isAuthenticated: boolean): Refusal | undefined {
    const isUnauthenticated =
      typeof this.isUnauthenticated === 'boolean'
        ? this.isUnauthenticated
        : toAnswer(this.isUnauthenticated(deviceOf(ksn)), 'unsafeUnauthenticatedDevices');
    if (isAuthenticated === isUnauthenticated) return 'ERR_SHA3_HKDS_KIND';
    const isLastSlot = counterOf(ksn) % this.cacheSize === this.cacheSize - 1;
    return isAuthenticated && isLastSlot ? 'ERR_SHA3_HKDS_LAST_SLOT' : undefined;
  }

  afterVerifying(ksn: Uint8Array): Refusal | undefined {
    if (this.accept === undefined) return undefined;
    return toAnswer(this.accept(deviceOf(ksn), counterOf(ksn)), 'replayGuard.accept')
      ? undefined
      : 'ERR_SHA3_HKDS_REPLAY';
  }
}
