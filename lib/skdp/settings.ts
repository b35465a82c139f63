// The options of a session, and their checked form.
import { type Options, toInteger, wrongType, wrongValue } from '../core/extend.js';
import { AUTHENTICATED_MODES } from '../qsc/ciphers/checks.js';
import type { RcsMode } from '../qsc/ciphers/options.js';
import { type Clock, type Random, toClock, toFunction, toRandom } from './environment.js';
import type { KeyMaterial } from './key-material.js';
import { type DeviceKey, materialOf, type ServerKey } from './keys.js';
import { ReplayMemory, sharedReplayMemory } from './replay-memory.js';

/** How RCS authenticates packets. It is not negotiated: both ends must name the same. */
export type MacMode = RcsMode;

/** The options that both ends have. */
export interface CommonOptions {
  /** `kmac24` by default. A stock peer needs `qmac`, which is forgeable over a long tunnel. */
  mac?: MacMode | undefined;
  /** Seconds to add to the clock for packet times, for a peer that does not keep UTC. */
  clockOffset?: number | undefined;
  /** Replaces the system's clock. */
  clock?: Clock | undefined;
  /** Replaces the system's random generator. */
  random?: Random | undefined;
}

/** The options of `ClientSession`. */
export interface ClientSessionOptions extends CommonOptions {
  /** It also fixes the strength. */
  key: DeviceKey;
  /** Allows ratchets, our own extension. A server that does not allow them hangs up on one. */
  ratchet?: boolean | undefined;
}

/** The options of `ServerSession`. */
export interface ServerSessionOptions extends CommonOptions {
  /** It also fixes the strength. */
  key: ServerKey;
  /** Answers ratchet requests, our own extension, instead of hanging up on them. */
  ratchet?: boolean | undefined;
  /** Returns true to refuse a device. It gets the id, not yet authenticated, in lowercase hex. */
  deny?: ((deviceId: string) => boolean) | undefined;
  /** By default, all servers in this thread that have the same key share one. */
  replayMemory?: ReplayMemory | undefined;
}

export interface Settings {
  readonly key: KeyMaterial;
  readonly mac: MacMode;
  readonly ratchet: boolean;
  readonly clock: Clock;
  readonly clockOffset: number;
  readonly random: (length: number) => Buffer;
}

export interface ServerSettings extends Settings {
  readonly deny: (deviceId: string) => boolean;
  readonly replayMemory: ReplayMemory;
}

export const CLIENT_OPTIONS = ['key', 'mac', 'ratchet', 'clockOffset', 'clock', 'random'];
export const SERVER_OPTIONS = [...CLIENT_OPTIONS, 'deny', 'replayMemory'];

const DAY = 86_400;

export function pick(options: Options, names: readonly string[]): Options {
  return Object.fromEntries(names.map((name) => [name, options[name]]));
}

export function toFlag(value: unknown, what: string): boolean {
  if (value === undefined || typeof value === 'boolean') return value === true;
  throw wrongType(what, 'true or false', value);
}

export function toSettings(options: Options, kind: 'device' | 'server'): Settings {
  const { mac = 'kmac24', clockOffset = 0 } = options;
  if (!AUTHENTICATED_MODES.includes(mac as MacMode))
    throw wrongValue(`mac must be one of: ${AUTHENTICATED_MODES.join(', ')}`);
  return {
    key: materialOf(options.key, kind),
    mac: mac as MacMode,
    ratchet: toFlag(options.ratchet, 'ratchet'),
    clock: toClock(options.clock),
    clockOffset: toInteger(clockOffset, 'clockOffset', -DAY, DAY),
    random: toRandom(options.random),
  };
}

function toDeny(value: unknown): ServerSettings['deny'] {
  if (value === undefined) return () => false;
  const deny = toFunction(value, 'deny');
  return (deviceId) => {
    const verdict = deny(deviceId);
    if (typeof verdict === 'boolean') return verdict;
    // The connection fails here, so a later rejection must not end the process too.
    if (verdict instanceof Promise) verdict.catch(() => {});
    throw wrongType("deny's result", 'true or false, given at once', verdict);
  };
}

export function toServerSettings(options: Options): ServerSettings {
  const settings = toSettings(options, 'server');
  const { replayMemory = sharedReplayMemory(settings.key.id.toString('hex')) } = options;
  if (!(replayMemory instanceof ReplayMemory))
    throw wrongType('replayMemory', 'a ReplayMemory', replayMemory);
  return { ...settings, deny: toDeny(options.deny), replayMemory };
}

/** The time as packets carry it. */
export function packetTime({ clock, clockOffset }: Settings, now = clock()): number {
  return Math.max(0, now + clockOffset);
}
