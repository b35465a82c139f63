import { type Options, toInteger } from '../core/extend.js';
import { toFlag } from './settings.js';
import { STOCK_GAP_MS } from './spacing.js';

/** The options that sockets have at both ends. */
export interface SocketOptions {
  /** Milliseconds for connecting and the whole handshake. 10,000 by default. */
  handshakeTimeout?: number | undefined;
  /** Whether writing may go on after the peer has closed, as in node:net. False by default. */
  allowHalfOpen?: boolean | undefined;
  /** Destroys a client's socket with an `AbortError`; closes a server and all its connections. */
  signal?: AbortSignal | undefined;
}

/** When a client ratchets by itself. With both, whichever comes first. */
export interface RatchetPolicy {
  /** After this many bytes of data, sent and received together. */
  bytes?: number | undefined;
  /** After this many milliseconds. */
  interval?: number | undefined;
}

export interface SocketSettings {
  readonly handshakeTimeout: number;
  readonly allowHalfOpen: boolean;
  /** Milliseconds between a control packet and its neighbours. */
  readonly gap: number;
  /** A server's. */
  readonly keepAliveInterval?: number;
  /** A client's. */
  readonly ratchet?: RatchetPolicy | undefined;
}

export const SOCKET_OPTIONS = ['handshakeTimeout', 'allowHalfOpen', 'signal'];
export const DEFAULT_HOST = '127.0.0.1';
export const DEFAULT_PORT = 2201;

/** Node's timers fire at once on anything longer. */
const LONGEST_DELAY = 2 ** 31 - 1;

export function toDelay(value: unknown, what: string, least = 1): number {
  return toInteger(value, what, least, LONGEST_DELAY);
}

export function toSocketSettings(options: Options): SocketSettings {
  const { handshakeTimeout = 10_000, allowHalfOpen } = options;
  return {
    handshakeTimeout: toDelay(handshakeTimeout, 'handshakeTimeout'),
    allowHalfOpen: toFlag(allowHalfOpen, 'allowHalfOpen'),
    // Only a stock peer is a reason to choose qmac, and other tunnels should not wait.
    gap: options.mac === 'qmac' ? STOCK_GAP_MS : 0,
  };
}
