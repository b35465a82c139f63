import { isIP, Socket, type SocketConnectOpts } from 'node:net';
import {
  abortError,
  checkOptionNames,
  type Options,
  toInteger,
  toOptions,
  toSignal,
  whenAborted,
  wrongType,
  wrongValue,
} from '../core/extend.js';
import { toFunction } from './environment.js';
import { asSkdpError } from './errors.js';
import { toRatchetPolicy } from './ratchet-schedule.js';
import { ClientSession } from './session.js';
import { CLIENT_OPTIONS, type ClientSessionOptions, pick } from './settings.js';
import { SkdpSocket } from './socket.js';
import {
  type RatchetPolicy,
  DEFAULT_HOST,
  DEFAULT_PORT,
  type SocketOptions,
  SOCKET_OPTIONS,
  toSocketSettings,
} from './socket-options.js';

/** The options of `connect`. */
export interface ConnectOptions extends Omit<ClientSessionOptions, 'ratchet'>, SocketOptions {
  /** A name, or an IPv4 or IPv6 address. `127.0.0.1` by default. */
  host?: string | undefined;
  /** 2201 by default. */
  port?: number | undefined;
  /** Resolves `host` to this version of IP only. */
  family?: 4 | 6 | undefined;
  /** The address to connect from. */
  localAddress?: string | undefined;
  /** A Unix socket or Windows pipe to connect to, instead of a host and port. */
  path?: string | undefined;
  /** Allows ratchets, our own extension: `true` for on demand only. The server must allow them too. */
  ratchet?: boolean | RatchetPolicy | undefined;
}

const TARGET_OPTIONS = ['host', 'port', 'family', 'localAddress', 'path'];

function toText(value: unknown, what: string): string {
  if (typeof value !== 'string') throw wrongType(what, 'a string', value);
  if (value === '') throw wrongValue(`${what} must not be empty`);
  return value;
}

function toTarget(options: Options): SocketConnectOpts {
  const { host = DEFAULT_HOST, port = DEFAULT_PORT, family, localAddress, path } = options;
  if (path !== undefined) {
    const other = TARGET_OPTIONS.find((name) => name !== 'path' && options[name] !== undefined);
    if (other !== undefined) throw wrongValue(`Pass either path or ${other}, not both`);
    return { path: toText(path, 'path') };
  }
  if (family !== undefined && family !== 4 && family !== 6)
    throw wrongValue('family must be the number 4 or 6');
  if (localAddress !== undefined && isIP(toText(localAddress, 'localAddress')) === 0)
    throw wrongValue('localAddress must be an IPv4 or IPv6 address');
  return {
    host: toText(host, 'host'),
    port: toInteger(port, 'port', 1, 65_535),
    family,
    localAddress: localAddress as string | undefined,
  };
}

/** Gathers the forms `(options)`, `(port, options)` and `(port, host, options)`. */
function toConnectOptions(args: unknown[]): Options {
  const positional: Record<string, unknown> = {};
  if (typeof args[0] === 'number') positional.port = args.shift();
  if ('port' in positional && typeof args[0] === 'string') positional.host = args.shift();
  const options = toOptions(args.shift());
  checkOptionNames(options, 'connect', CLIENT_OPTIONS, [...SOCKET_OPTIONS, ...TARGET_OPTIONS]);
  for (const name in positional)
    if (options[name] !== undefined) throw wrongValue(`${name} is given twice`);
  return { ...options, ...positional };
}

/**
 * Opens a tunnel, as `tls.connect` does. The socket emits `'secureConnect'` when the server has
 * proved its key, and `'error'` if anything fails, an expired key included.
 */
export function connect(options: ConnectOptions, onSecureConnect?: () => void): SkdpSocket;
/** The same, with the port first. */
export function connect(
  port: number,
  options: ConnectOptions,
  onSecureConnect?: () => void,
): SkdpSocket;
/** The same, with the port and host first. */
export function connect(
  port: number,
  host: string,
  options: ConnectOptions,
  onSecureConnect?: () => void,
): SkdpSocket;
export function connect(...args: unknown[]): SkdpSocket {
  const options = toConnectOptions(args);
  const listener = args[0] === undefined ? undefined : toFunction(args[0], 'The listener');
  const target = toTarget(options);
  const signal = toSignal(options.signal);
  const ratchet = toRatchetPolicy(options.ratchet);
  const settings = { ...toSocketSettings(options), ratchet };
  const sessionOptions = { ...pick(options, CLIENT_OPTIONS), ratchet: ratchet !== undefined };
  const session = new ClientSession(sessionOptions as ClientSessionOptions);

  const tcp = new Socket({ allowHalfOpen: true });
  const socket = new SkdpSocket(tcp, session, settings);
  if (listener !== undefined) socket.once('secureConnect', listener);
  if (signal !== undefined) {
    const abort = (): SkdpSocket => socket.destroy(abortError(signal));
    if (signal.aborted) return abort();
    socket.once('close', whenAborted(signal, abort));
  }
  try {
    const request = session.start();
    tcp.connect(target).write(request);
  } catch (error) {
    socket.destroy(asSkdpError(error));
  }
  return socket;
}
