import { type AddressInfo, Socket, type SocketReadyState } from 'node:net';
import { Duplex } from 'node:stream';
import type { Callback } from './transport.js';

/** The events of the connection that are the stream's too, for as long as the stream lives. */
const TCP_EVENTS = [
  'lookup',
  'connectionAttempt',
  'connectionAttemptFailed',
  'connectionAttemptTimeout',
  'connect',
  'ready',
  'timeout',
];

const lengthOf = (writes: readonly { chunk: Buffer }[]): number =>
  writes.reduce((sum, { chunk }) => sum + chunk.length, 0);

/** A stream over a connection, with the events, state and counters of node:net's sockets. */
export abstract class NetLikeSocket extends Duplex {
  /** Bytes of data received. */
  bytesRead = 0;
  /** Bytes of data that have left the stream's queue. */
  #bytesTaken = 0;
  #hadError = false;
  readonly #tcp: Socket;
  /** The socket that times `'timeout'`. */
  #idleTimer: Socket;

  /** @internal */
  constructor(tcp: Socket, allowHalfOpen: boolean) {
    super({ allowHalfOpen });
    this.#tcp = tcp;
    this.#idleTimer = tcp;
    for (const event of TCP_EVENTS)
      tcp.on(event, (...args: unknown[]) => this.destroyed || this.emit(event, ...args));
    // Unread data keeps the stream open after the connection, whose timer has then stopped.
    tcp.on('close', () => {
      if (this.destroyed) return;
      this.#idleTimer = new Socket().on('timeout', () => this.emit('timeout'));
      if (tcp.timeout !== undefined) this.#idleTimer.setTimeout(tcp.timeout);
    });
  }

  /** @internal */
  override emit(event: string | symbol, ...args: unknown[]): boolean {
    // A plain stream's 'close' has no argument.
    if (event === 'close' && args.length === 0) return super.emit(event, this.#hadError);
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

  /** As in node:net: it is about the connection, not the handshake. */
  get connecting(): boolean {
    return this.#tcp.connecting;
  }

  /** As in node:net. */
  get pending(): boolean {
    return this.destroyed || this.connecting;
  }

  /** As in node:net. */
  get readyState(): SocketReadyState {
    if (this.connecting) return 'opening';
    if (this.readable) return this.writable ? 'open' : 'readOnly';
    return this.writable ? 'writeOnly' : 'closed';
  }

  /** What `setTimeout` last set, as in node:net. */
  get timeout(): number | undefined {
    return this.#idleTimer.timeout;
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
    this.#idleTimer.setTimeout(milliseconds);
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

  /** @internal */
  protected countTaken(writes: readonly { chunk: Buffer }[]): void {
    this.#bytesTaken += lengthOf(writes);
  }

  /** @internal */
  protected forgetTaken(): void {
    this.#bytesTaken = 0;
  }

  /** @internal */
  override _destroy(error: Error | null, callback: Callback): void {
    // Not `errored`, which a write that this call cancels also sets.
    this.#hadError = error !== null;
    if (this.#idleTimer !== this.#tcp) this.#idleTimer.destroy();
    callback(error);
  }
}
