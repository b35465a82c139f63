import type { AddressInfo, Socket, SocketReadyState } from 'node:net';
import { Duplex } from 'node:stream';
import { wrongValue } from '../core/extend.js';
import { asSkdpError, SkdpError } from './errors.js';
import type { Listening } from './listening.js';
import type { ControlPacket } from './machine.js';
import { RatchetSchedule } from './ratchet-schedule.js';
import { ClientSession, ratchetIsOff, ServerSession, Session } from './session.js';
import type { SocketSettings } from './socket-options.js';
import { type Callback, networkError, slicesOf, Transport } from './transport.js';

/** The events of a socket that have arguments. */
interface SocketEvents {
  data: [chunk: Buffer];
  error: [error: Error];
  close: [hadError: boolean];
  control: [packet: ControlPacket];
}

/** The events of the connection that are the tunnel's too, for as long as the tunnel lives. */
const TCP_EVENTS = [
  'lookup',
  'connectionAttempt',
  'connectionAttemptFailed',
  'connectionAttemptTimeout',
  'connect',
  'ready',
  'timeout',
];

/**
 * One read can cause several events. What a listener throws is uncaught as usual, but only after the
 * others, so that a process that survives it has lost neither data nor the end of the stream.
 */
function deferringThrow(emit: () => unknown): void {
  try {
    emit();
  } catch (error) {
    process.nextTick(() => {
      throw error;
    });
  }
}

const lengthOf = (writes: readonly { chunk: Buffer }[]): number =>
  writes.reduce((sum, { chunk }) => sum + chunk.length, 0);

/**
 * An encrypted stream, made by `connect` or a server. It delivers only authenticated bytes, but its
 * `'end'` is not authenticated. Writes made before the handshake ends wait for it.
 */
export class SkdpSocket extends Duplex {
  declare on: Listening<SocketEvents, this>;
  declare once: Listening<SocketEvents, this>;
  /** Bytes of data received. */
  bytesRead = 0;
  /** Bytes of data that have left the stream's queue. */
  #bytesTaken = 0;
  readonly #transport: Transport;
  readonly #tcp: Socket;
  readonly #session: Session;
  readonly #keepAliveInterval: number;
  readonly #schedule: RatchetSchedule | undefined;
  /** The handshake's deadline, and later the keep-alives. */
  #timer: NodeJS.Timeout;
  #afterHandshake: (() => void) | undefined;

  /** @internal */
  constructor(tcp: Socket, session: Session, settings: SocketSettings) {
    if (!(session instanceof Session)) throw wrongValue('Sockets come from connect or a server');
    super({ allowHalfOpen: settings.allowHalfOpen });
    this.#tcp = tcp;
    this.#transport = new Transport(tcp, settings.gap);
    this.#session = session;
    this.#keepAliveInterval = settings.keepAliveInterval ?? 0;
    if (session instanceof ClientSession && settings.ratchet !== undefined) {
      this.#schedule = new RatchetSchedule(session, settings.ratchet, () => {
        this.#attempt(() => {
          this.#transport.reply(session.ratchet());
        });
      });
    }
    this.#timer = setTimeout(() => {
      const message = `The handshake took more than ${settings.handshakeTimeout} ms`;
      this.destroy(new SkdpError('connection_failure', message, { kind: 'HANDSHAKE_TIMEOUT' }));
    }, settings.handshakeTimeout).unref();

    tcp.setNoDelay(true);
    tcp.on('data', (chunk) => {
      this.#onData(chunk);
    });
    for (const event of ['end', 'close']) {
      tcp.on(event, () => {
        this.#onEnd();
      });
    }
    // After the peer's close, only a write that fails has lost anything, and that one reports it.
    tcp.on('error', (error) => session.canReceive && this.destroy(networkError(error)));
    for (const event of TCP_EVENTS)
      tcp.on(event, (...args: unknown[]) => this.destroyed || this.emit(event, ...args));
  }

  /** @internal */
  override emit(event: string | symbol, ...args: unknown[]): boolean {
    // A plain stream's 'close' has no argument.
    if (event === 'close' && args.length === 0) return super.emit(event, this.errored !== null);
    return super.emit(event, ...args);
  }

  /** Bytes of data written, queued ones included, as in node:net. */
  get bytesWritten(): number {
    const { writableBuffer } = this as unknown as { writableBuffer: { chunk: Buffer }[] };
    return this.#bytesTaken + lengthOf(writableBuffer);
  }

  set bytesWritten(count: number) {
    this.#bytesTaken += count - this.bytesWritten;
  }

  /** The id of the peer's key in hex, once the handshake has proved it. */
  get peerId(): string | undefined {
    return this.#session.peerId;
  }

  /** How many ratchets are complete. */
  get ratchets(): number {
    return this.#session.ratchets;
  }

  /** As in node:net: it is about the connection, not the handshake. */
  get connecting(): boolean {
    return this.#tcp.connecting;
  }

  /** As in node:net. */
  get pending(): boolean {
    return this.destroyed || this.#tcp.pending;
  }

  /** As in node:net. */
  get readyState(): SocketReadyState {
    if (this.connecting) return 'opening';
    if (this.readable) return this.writable ? 'open' : 'readOnly';
    return this.writable ? 'writeOnly' : 'closed';
  }

  /** What `setTimeout` last set, as in node:net. */
  get timeout(): number | undefined {
    return this.#tcp.timeout;
  }

  /** As in node:net. */
  get localAddress(): string | undefined {
    return this.address().address;
  }

  /** As in node:net. */
  get localPort(): number | undefined {
    return this.address().port;
  }

  /** As in node:net. */
  get localFamily(): string | undefined {
    return this.address().family;
  }

  /** As in node:net. */
  get remoteAddress(): string | undefined {
    return this.#tcp.remoteAddress;
  }

  /** As in node:net. */
  get remotePort(): number | undefined {
    return this.#tcp.remotePort;
  }

  /** As in node:net. */
  get remoteFamily(): string | undefined {
    return this.#tcp.remoteFamily;
  }

  /** The local address, as in node:net. */
  address(): Partial<AddressInfo> {
    return this.destroyed ? {} : this.#tcp.address();
  }

  /** Emits `'timeout'` after so many idle milliseconds, as in node:net. Keep-alives are activity. */
  setTimeout(milliseconds: number, listener?: () => void): this {
    if (this.destroyed) return this;
    this.#tcp.setTimeout(milliseconds);
    if (listener === undefined) return this;
    return milliseconds === 0 ? this.off('timeout', listener) : this.once('timeout', listener);
  }

  /** As in node:net, but on by default. */
  setNoDelay(noDelay?: boolean): this {
    this.#tcp.setNoDelay(noDelay);
    return this;
  }

  /** TCP's own probes, as in node:net. They have nothing to do with the protocol's keep-alives. */
  setKeepAlive(enable?: boolean, initialDelay?: number): this {
    this.#tcp.setKeepAlive(enable, initialDelay);
    return this;
  }

  /** Ends the socket, and destroys it once all is written, as in node:net. */
  destroySoon(): void {
    if (this.writable) this.end();
    if (this.writableFinished) this.destroy();
    else this.once('finish', () => this.destroy());
  }

  /** As in node:net. */
  ref(): this {
    this.#tcp.ref();
    return this;
  }

  /** As in node:net. */
  unref(): this {
    this.#tcp.unref();
    return this;
  }

  /** Replaces the keys of both directions, and resolves when the server's answer has been read. */
  ratchet(): Promise<void> {
    return this.#schedule?.demand() ?? Promise.reject(ratchetIsOff());
  }

  /** Unlike other streams, reading to the end leaves the socket open for what is still to be sent. */
  override async *[Symbol.asyncIterator](): NodeJS.AsyncIterator<Buffer> {
    try {
      yield* this.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>;
    } finally {
      if (!this.readableEnded) this.destroy();
    }
  }

  /** A failure of the caller's clock or generator ends this tunnel, never the process. */
  #attempt(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.destroy(asSkdpError(error));
    }
  }

  #onData(chunk: Buffer): void {
    const session = this.#session;
    if (!session.canReceive) return;
    const { peerId, ratchets } = session;
    const { reply, data, control, error } = session.receive(chunk);
    // First of all, because any listener below may write.
    this.#attempt(() => {
      this.#transport.reply(reply);
    });
    if (session.peerId !== peerId) this.#onEstablished();
    this.bytesRead += data.length;
    deferringThrow(() => {
      if (data.length > 0 && !this.destroyed && !this.push(data)) this.#pause();
    });
    for (let done = ratchets; done < session.ratchets; done++)
      deferringThrow(() => this.emit('ratchet'));
    for (const packet of control) deferringThrow(() => this.emit('control', packet));
    if (error === undefined) this.#afterReceiving(data.length);
    else this.destroy(error);
  }

  #onEnd(): void {
    if (!this.#session.canReceive) return;
    const error = this.#session.receiveEnd();
    if (error === undefined) this.#afterReceiving(0);
    else this.destroy(error);
  }

  #afterReceiving(bytes: number): void {
    this.#schedule?.update(bytes);
    if (this.#session.canReceive || this.destroyed) return;
    deferringThrow(() => this.push(null));
    // As in node:net, a socket with nothing left to read ends even if nobody is reading.
    this.read(0);
    this.#tcp.resume();
  }

  #onEstablished(): void {
    const session = this.#session;
    clearTimeout(this.#timer);
    if (this.destroyed) return;
    if (session instanceof ServerSession && this.#keepAliveInterval > 0 && session.canReceive) {
      const keepAlive = (): void => {
        this.#attempt(() => {
          this.#transport.reply(session.keepAlive());
          if (session.error !== undefined) this.destroy(session.error);
        });
      };
      // None goes at once: it would arrive with a greeting, and a stock client would drop that.
      this.#timer = setInterval(keepAlive, this.#keepAliveInterval).unref();
    }
    deferringThrow(() => {
      this.#releaseWrite();
    });
    deferringThrow(() => this.emit('secureConnect'));
  }

  #pause(): void {
    this.#tcp.pause();
    this.#attempt(() => {
      this.#session.pause();
    });
  }

  /** @internal */
  override _read(): void {
    if (!this.#tcp.isPaused()) return;
    this.#attempt(() => {
      this.#session.resume();
    });
    this.#tcp.resume();
  }

  /** Runs `action` after the handshake, unless the socket is destroyed first. */
  #whenEstablished(callback: Callback, action: () => void): void {
    const run = (): void => {
      if (this.destroyed) callback(this.#failure);
      else action();
    };
    if (this.peerId === undefined && !this.destroyed) this.#afterHandshake = run;
    else run();
  }

  get #failure(): Error {
    return this.errored ?? new SkdpError('channel_down', 'The socket was destroyed');
  }

  /** @internal */
  override _writev(writes: { chunk: Buffer }[], callback: Callback): void {
    this.#bytesTaken += lengthOf(writes);
    const slices = slicesOf(writes.map(({ chunk }) => chunk));
    const sendNext: Callback = (error) => {
      const { value: slice } = slices.next();
      if (error || slice === undefined) callback(error);
      else if (this.destroyed) callback(this.#failure);
      else this.#send(slice, sendNext);
    };
    this.#whenEstablished(callback, sendNext);
  }

  #send(slice: Buffer, callback: Callback): void {
    try {
      this.#transport.write(this.#session.send(slice), callback);
    } catch (error) {
      callback(this.#session.error ?? asSkdpError(error));
      return;
    }
    this.#schedule?.update(slice.length);
  }

  /** @internal */
  override _final(callback: Callback): void {
    this.#whenEstablished(callback, () => {
      if (this.#session.error !== undefined) callback(this.#session.error);
      else this.#transport.end(this.#session.close(), callback);
    });
  }

  /** @internal */
  override _destroy(error: Error | null, callback: Callback): void {
    const session = this.#session;
    clearTimeout(this.#timer);
    this.#schedule?.stop(error ?? undefined);
    // A stream that was cut short must not look complete to the peer.
    if (error === null && this.writableLength === 0) this.#transport.hangUp(session.close());
    else if (error instanceof SkdpError) this.#transport.hangUp(session.abort(error.reason));
    else this.#transport.hangUp(session.abort(error ? 'general_failure' : 'transmit_failure'));
    session.destroy();
    this.#releaseWrite();
    callback(error);
  }

  #releaseWrite(): void {
    const held = this.#afterHandshake;
    this.#afterHandshake = undefined;
    held?.();
  }
}
