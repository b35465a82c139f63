import { type DropArgument, type ListenOptions, Server, type Socket } from 'node:net';
import {
  checkOptionNames,
  type Options,
  toInteger,
  toOptions,
  toSignal,
  whenAborted,
} from '../core/extend.js';
import { toFunction } from './environment.js';
import { SkdpError } from './errors.js';
import type { Listening } from './listening.js';
import { ServerSession } from './session.js';
import { pick, SERVER_OPTIONS, type ServerSessionOptions, toServerSettings } from './settings.js';
import { SkdpSocket } from './socket.js';
import {
  DEFAULT_HOST,
  DEFAULT_PORT,
  SOCKET_OPTIONS,
  type SocketOptions,
  type SocketSettings,
  toDelay,
  toSocketSettings,
} from './socket-options.js';

/** The options of `createServer`. */
export interface ServerOptions extends ServerSessionOptions, SocketOptions {
  /** More connections than this, handshakes included, are dropped at once. 10,000 by default. */
  maxConnections?: number | undefined;
  /** Milliseconds between keep-alives, and so the time to answer one. 300,000 by default; 0 for none. */
  keepAliveInterval?: number | undefined;
}

/** The events of a server that have arguments. */
interface ServerEvents {
  secureConnection: [socket: SkdpSocket];
  clientError: [error: Error, socket: SkdpSocket];
  connection: [tcp: Socket];
  drop: [peer?: DropArgument];
  error: [error: Error];
}

const LISTENER_OPTIONS = [...SOCKET_OPTIONS, 'maxConnections', 'keepAliveInterval'];

/** Turns the positional forms of `listen` into its options. */
function toListenOptions([first, ...rest]: unknown[]): Options {
  if (typeof first === 'object' && first !== null) return first as Options;
  const backlog = rest.find((argument) => typeof argument === 'number');
  if (typeof first === 'string' && Number.isNaN(Number(first))) return { path: first, backlog };
  return { port: first, host: typeof rest[0] === 'string' ? rest[0] : undefined, backlog };
}

function withDefaultAddress(options: Options): Options {
  const { port, host, ...others } = options;
  const { path, fd, handle, _handle: inner } = options;
  if ((fd ?? handle ?? inner) !== undefined) return options;
  if (path !== undefined && port === undefined) return others;
  // Node takes any false host, the empty string included, for every interface.
  return { ...others, port: port ?? DEFAULT_PORT, host: host || DEFAULT_HOST };
}

/**
 * A node:net server whose connections are tunnels. It emits `'secureConnection'` for each client
 * that has proved its key, and `'clientError'` for each connection that fails, then or later.
 */
export class SkdpServer extends Server {
  declare on: Listening<ServerEvents, this>;
  declare once: Listening<ServerEvents, this>;
  readonly #sessionOptions: ServerSessionOptions;
  readonly #settings: SocketSettings;
  readonly #signal: AbortSignal | undefined;
  readonly #sockets = new Set<SkdpSocket>();

  /** The same as `createServer`. */
  constructor(options: ServerOptions, onSecureConnection?: (socket: SkdpSocket) => void) {
    super({ allowHalfOpen: true });
    const given = toOptions(options);
    checkOptionNames(given, 'createServer', SERVER_OPTIONS, LISTENER_OPTIONS);
    const { maxConnections = 10_000, keepAliveInterval = 300_000 } = given;
    const sessionOptions = pick(given, SERVER_OPTIONS);
    const { key, clock } = toServerSettings(sessionOptions);
    key.checkUsable(clock());
    this.#sessionOptions = sessionOptions as unknown as ServerSessionOptions;
    this.#settings = {
      ...toSocketSettings(given),
      keepAliveInterval: toDelay(keepAliveInterval, 'keepAliveInterval', 0),
    };
    this.#signal = toSignal(given.signal);
    this.maxConnections = toInteger(maxConnections, 'maxConnections', 1, Number.MAX_SAFE_INTEGER);
    if (onSecureConnection !== undefined)
      this.on('secureConnection', toFunction(onSecureConnection, 'The listener'));
    this.on('connection', (tcp) => {
      this.#accept(tcp);
    });
    this.on('listening', () => {
      this.#obeySignal();
    });
  }

  /** As in node:net, but the host is `127.0.0.1` and the port 2201 unless they are given. */
  override listen(port?: number, host?: string, backlog?: number, listener?: () => void): this;
  override listen(port?: number, hostOrBacklog?: string | number, listener?: () => void): this;
  override listen(where?: number | string | ListenOptions, listener?: () => void): this;
  override listen(pathOrHandle: string | object, backlog?: number, listener?: () => void): this;
  override listen(listener: () => void): this;
  override listen(...args: unknown[]): this {
    const listener = typeof args.at(-1) === 'function' ? (args.pop() as () => void) : undefined;
    return super.listen(withDefaultAddress(toListenOptions(args)), listener);
  }

  /** Cuts every connection, as in node:http. Peers are told `channel_down`. */
  closeAllConnections(): void {
    for (const socket of this.#sockets)
      socket.destroy(new SkdpError('channel_down', 'The server closed all its connections'));
  }

  #accept(tcp: Socket): void {
    const socket = new SkdpSocket(tcp, new ServerSession(this.#sessionOptions), this.#settings);
    this.#sockets.add(socket);
    socket.once('close', () => this.#sockets.delete(socket));
    // With this listener, no peer can end the process through a socket that lacks one of its own.
    socket.on('error', (error) => this.emit('clientError', error, socket));
    socket.once('secureConnect', () => this.emit('secureConnection', socket));
  }

  #obeySignal(): void {
    const signal = this.#signal;
    if (signal === undefined) return;
    const stop = (): void => {
      if (this.listening) this.close();
      this.closeAllConnections();
    };
    if (signal.aborted) stop();
    else this.once('close', whenAborted(signal, stop));
  }
}

/** Makes a server, as `tls.createServer` does. Throws if the key has expired. */
export function createServer(
  options: ServerOptions,
  onSecureConnection?: (socket: SkdpSocket) => void,
): SkdpServer {
  return new SkdpServer(options, onSecureConnection);
}
