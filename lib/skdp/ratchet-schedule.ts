import { checkOptionNames, toInteger, toOptions } from '../core/extend.js';
import { SkdpError } from './errors.js';
import type { ClientSession } from './session.js';
import { toFlag } from './settings.js';
import { type RatchetPolicy, toDelay } from './socket-options.js';

/** Undefined if the ratchet is off. */
export function toRatchetPolicy(value: unknown): RatchetPolicy | undefined {
  if (typeof value !== 'object') return toFlag(value, 'ratchet') ? {} : undefined;
  const options = toOptions(value, 'true, false or an object for ratchet');
  checkOptionNames(options, 'ratchet', ['bytes', 'interval']);
  const { bytes, interval } = options;
  return {
    bytes: bytes === undefined ? bytes : toInteger(bytes, 'bytes', 1, Number.MAX_SAFE_INTEGER),
    interval: interval === undefined ? interval : toDelay(interval, 'interval'),
  };
}

type Waiter = Readonly<{ resolve: () => void; reject: (error: Error) => void }>;

function refuse(waiters: Waiter[], cause?: Error): void {
  for (const { reject } of waiters.splice(0))
    reject(cause ?? new SkdpError('channel_down', 'The tunnel closed before the ratchet ended'));
}

/** Asks for ratchets one at a time, when a caller, the byte count or the timer wants one. */
export class RatchetSchedule {
  /** Those who asked during a ratchet wait for the next, whose keys are newer than their call. */
  #waitingForNext: Waiter[] = [];
  #waitingForThis: Waiter[] = [];
  #bytes = 0;
  #isTime = false;
  #timer: NodeJS.Timeout | undefined;

  /** `request` sends a ratchet request. */
  constructor(
    private readonly session: ClientSession,
    private readonly policy: RatchetPolicy,
    private readonly request: () => void,
  ) {}

  demand(): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#waitingForNext.push({ resolve, reject });
      this.update(0);
    });
  }

  /** Called whenever the session has moved on, with the bytes of data that passed. */
  update(bytes: number): void {
    const { session, policy } = this;
    this.#bytes += bytes;
    if (!session.isRatcheting) for (const { resolve } of this.#waitingForThis.splice(0)) resolve();
    if (!session.canReceive) this.stop();
    // After our close an answer can still come, but no request can go.
    else if (session.state === 'closing') refuse(this.#waitingForNext);
    if (session.state !== 'established' || session.isRatcheting) return;
    if (policy.interval !== undefined) {
      this.#timer ??= setTimeout(() => {
        this.#isTime = true;
        this.update(0);
      }, policy.interval).unref();
    }
    const isDue = this.#isTime || this.#bytes >= (policy.bytes ?? Infinity);
    if (!isDue && this.#waitingForNext.length === 0) return;
    this.#waitingForThis = this.#waitingForNext.splice(0);
    this.#bytes = 0;
    this.#isTime = false;
    this.#timer?.refresh();
    this.request();
  }

  stop(cause?: Error): void {
    clearTimeout(this.#timer);
    refuse(this.#waitingForThis, cause);
    refuse(this.#waitingForNext, cause);
  }
}
