import type { Socket } from 'node:net';
import { wrongValue } from '../core/extend.js';
import { asSkdpError, SkdpError } from './errors.js';
import type { Listening } from './listening.js';
import type { ControlPacket } from './machine.js';
import { NetLikeSocket } from './net-like.js';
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

/**
 * An encrypted stream, made by `connect` or a server. It delivers only authenticated bytes, but its
 * `'end'` is not authenticated. Writes made before the handshake ends wait for it.
 */
export class SkdpSocket extends NetLikeSocket {
  declare on: Listening<SocketEvents, this>;
  declare once: Listening<SocketEvents, this>;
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
    super(tcp, settings.allowHalfOpen);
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
  }

  /** The id of the peer's key in hex, once the handshake has proved it. */
  get peerId(): string | undefined {
    return this.#session.peerId;
  }

  /** How many ratchets are complete. */
  get ratchets(): number {
    return this.#session.ratchets;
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
    this.countTaken(writes);
    const chunks = writes.map(({ chunk }) => chunk);
    const sizes = chunks.map(({ byteLength }) => byteLength);
    const slices = slicesOf(chunks, sizes);
    const sendNext: Callback = (error) => {
      let slice;
      try {
        slice = slices.next().value;
      } catch (lost) {
        callback(asSkdpError(lost));
        return;
      }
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
    // A caller can tell from a count of 0 that it is safe to send the data again.
    if (error instanceof SkdpError && this.peerId === undefined) this.forgetTaken();
    session.destroy();
    this.#releaseWrite();
    super._destroy(error, callback);
  }

  #releaseWrite(): void {
    const held = this.#afterHandshake;
    this.#afterHandshake = undefined;
    held?.();
  }
}
