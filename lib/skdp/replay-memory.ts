import { checkOptionNames, toInteger, toOptions } from '../core/extend.js';
import { SkdpError } from './errors.js';

const DEFAULT_CAPACITY = 2 ** 18;
/** A Set that deletes as it adds needs room to spare below V8's limit of 2^24 entries. */
const LARGEST_CAPACITY = 2 ** 23;

/**
 * The handshakes that a server accepted and that are still fresh, so that a recording of one is
 * refused. When full it refuses new handshakes: forgetting one early would let its replay in.
 */
export class ReplayMemory {
  /** The most handshakes that it holds. Each stays for about a minute, and at most two. */
  readonly capacity: number;
  readonly #seen = new Set<string>();
  readonly #byDeadline = new Map<number, string[]>();
  #latestForgotten = -Infinity;

  /** `capacity` is 262,144 by default. */
  constructor(options?: { capacity?: number | undefined }) {
    const given = toOptions(options);
    checkOptionNames(given, 'ReplayMemory', ['capacity']);
    const { capacity = DEFAULT_CAPACITY } = given;
    this.capacity = toInteger(capacity, 'capacity', 1, LARGEST_CAPACITY);
  }

  /** How many handshakes it holds. Stale ones leave when the next arrives. */
  get size(): number {
    return this.#seen.size;
  }

  /**
   * Remembers an authenticated handshake until `deadline` has passed, or refuses it.
   * @internal
   */
  admit(hash: Buffer, deadline: number, now: number): void {
    this.#forgetStale(now);
    const entry = hash.toString('latin1', 0, 32);
    if (this.#seen.has(entry)) throw replay('The handshake is a replay of an earlier one');
    if (deadline <= this.#latestForgotten)
      throw replay('The clock went back, so the handshake cannot be told from a replay');
    if (this.#seen.size >= this.capacity) {
      throw new SkdpError(
        'connection_failure',
        `The replay memory is full with ${this.capacity} recent handshakes. Wait, or raise its capacity.`,
        { kind: 'REPLAY_MEMORY_FULL' },
      );
    }
    this.#seen.add(entry);
    const entries = this.#byDeadline.get(deadline);
    if (entries === undefined) this.#byDeadline.set(deadline, [entry]);
    else entries.push(entry);
  }

  #forgetStale(now: number): void {
    for (const [deadline, entries] of this.#byDeadline) {
      if (deadline >= now) continue;
      for (const entry of entries) this.#seen.delete(entry);
      this.#byDeadline.delete(deadline);
      this.#latestForgotten = Math.max(this.#latestForgotten, deadline);
    }
  }
}

function replay(message: string): SkdpError {
  return new SkdpError('kex_auth_failure', message, { kind: 'REPLAY' });
}

// These outlive their servers, because a recording stays good across a listener's restart.
const shared = new Map<string, ReplayMemory>();

/** @internal */
export function sharedReplayMemory(serverId: string): ReplayMemory {
  const memory = shared.get(serverId) ?? new ReplayMemory();
  shared.set(serverId, memory);
  return memory;
}
