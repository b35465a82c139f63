// The protocol with no I/O and no timers: bytes go in, and bytes to send come out.
import {
  binaryToBytes,
  checkOptionNames,
  type Data,
  type Options,
  Sha3Error,
  toBytes,
  toOptions,
} from '../core/extend.js';
import { asSkdpError, type Reason, SkdpError, toReason } from './errors.js';
import { ClientHandshake, ServerHandshake } from './handshake.js';
import { Machine, type Received } from './machine.js';
import { join } from './packet.js';
import {
  CLIENT_OPTIONS,
  type ClientSessionOptions,
  packetTime,
  SERVER_OPTIONS,
  type ServerSessionOptions,
  toServerSettings,
  toSettings,
} from './settings.js';
import type { Tunnel } from './tunnel.js';

/** `closing` is a tunnel that one end has closed, while the other may still send. */
export type SessionState = 'handshake' | 'established' | 'closing' | 'closed';

const machines = new WeakMap<Session, Machine>();
const machineOf = (session: Session): Machine => machines.get(session) as Machine;

function sendingTunnel({ tunnel, canSend }: Machine): Tunnel {
  if (tunnel !== undefined && canSend) return tunnel;
  const why = canSend ? 'The handshake is not complete yet' : 'The tunnel is closed';
  throw new SkdpError('channel_down', why);
}

function toSessionOptions(value: unknown, owner: string, names: readonly string[]): Options {
  const options = toOptions(value);
  checkOptionNames(options, owner, names);
  return options;
}

const outOfTurn = (message: string): Sha3Error => new Sha3Error('ERR_SHA3_SKDP_STATE', message);

/**
 * One end of a tunnel, for any ordered, reliable transport. Send all bytes that its methods return,
 * in the order they were returned. What the peer does never throws: it ends the session and sets `error`.
 */
export abstract class Session {
  /** @internal */
  constructor(machine: Machine) {
    machines.set(this, machine);
  }

  /** Where the session stands. When it is `closed`, all its secrets have been wiped. */
  get state(): SessionState {
    const { canSend, canReceive, tunnel } = machineOf(this);
    if (canSend !== canReceive) return 'closing';
    if (!canSend) return 'closed';
    return tunnel === undefined ? 'handshake' : 'established';
  }

  /** The id of the peer's key in hex, from the moment that the handshake has proved it. */
  get peerId(): string | undefined {
    return machineOf(this).peerId;
  }

  /** Whether more data may come: false after the peer's close, and after any failure. */
  get canReceive(): boolean {
    return machineOf(this).canReceive;
  }

  /** The failure that ended the session, if one did. */
  get error(): SkdpError | undefined {
    return machineOf(this).error;
  }

  /** How many ratchets are complete. */
  get ratchets(): number {
    return machineOf(this).tunnel?.ratchets ?? 0;
  }

  /** Takes the next bytes from the peer, cut anywhere. Call it as they arrive: packets go stale. */
  receive(bytes: ArrayBufferView | ArrayBuffer): Received {
    return machineOf(this).receive(binaryToBytes(bytes, 'bytes', 'a Buffer or other binary data'));
  }

  /** Says that the transport has ended. Returns an error if that cut the session short. */
  receiveEnd(): SkdpError | undefined {
    return machineOf(this).receiveEnd();
  }

  /** Seals data of any size into packets. Empty data gives one empty packet. */
  send(data: Data): Buffer {
    const machine = machineOf(this);
    const now = packetTime(machine.settings);
    return sendingTunnel(machine).seal(toBytes(data, 'data'), now);
  }

  /** Says that you have stopped reading the transport, so the wait is not held against the peer. */
  pause(): void {
    const { liveness, settings } = machineOf(this);
    liveness.pause(settings.clock());
  }

  /** Says that you are reading the transport again. */
  resume(): void {
    const { liveness, settings } = machineOf(this);
    liveness.resume(settings.clock());
  }

  /**
   * Returns a close packet, and sends nothing more. Without a reason, the peer's data is still
   * received until it closes too; with one, the session is over.
   */
  close(reason?: Reason): Buffer {
    return machineOf(this).close(reason === undefined ? undefined : toReason(reason));
  }

  /** Ends the session, and returns an error packet for the peer. */
  abort(reason: Reason = 'general_failure'): Buffer {
    const error = new SkdpError(toReason(reason), `The session was aborted with ${reason}`);
    return machineOf(this).fail(error);
  }

  /** Ends the session and wipes its secrets, telling nobody. */
  destroy(): void {
    machineOf(this).destroy();
  }

  /** The same as `destroy`. */
  [Symbol.dispose](): void {
    this.destroy();
  }
}

/** The device's end. It speaks first, with `start`. */
export class ClientSession extends Session {
  #unstarted: ClientHandshake | undefined;

  constructor(options: ClientSessionOptions) {
    const given = toSessionOptions(options, 'A client session', CLIENT_OPTIONS);
    const settings = toSettings(given, 'device');
    const handshake = new ClientHandshake(settings);
    super(new Machine(settings, handshake));
    this.#unstarted = handshake;
  }

  /** Returns the first packet. Throws if the key has expired. */
  start(): Buffer {
    if (this.#unstarted === undefined || this.state !== 'handshake')
      throw outOfTurn('A session starts only once. Make a new one for each connection.');
    const packet = this.#unstarted.start();
    this.#unstarted = undefined;
    return packet;
  }

  /** As for any session, once `start` has been called. */
  override receive(bytes: ArrayBufferView | ArrayBuffer): Received {
    if (this.#unstarted !== undefined) throw outOfTurn('Call start before receive');
    return super.receive(bytes);
  }

  /** Whether a ratchet request still awaits its response. */
  get isRatcheting(): boolean {
    return machineOf(this).tunnel?.isRatcheting ?? false;
  }

  /** Returns a ratchet request. Data can go on meanwhile, but only one request may be outstanding. */
  ratchet(): Buffer {
    const machine = machineOf(this);
    if (!machine.settings.ratchet) throw ratchetIsOff();
    const now = packetTime(machine.settings);
    const tunnel = sendingTunnel(machine);
    if (!machine.canReceive) throw new SkdpError('channel_down', 'The server has closed');
    if (tunnel.isRatcheting) throw outOfTurn('The last ratchet request has no response yet');
    return tunnel.sealRatchet(now);
  }
}

/** @internal */
export function ratchetIsOff(): Sha3Error {
  return outOfTurn('Only a client can ask for a ratchet, and both ends need the ratchet option');
}

/** The server's end of one connection. */
export class ServerSession extends Session {
  constructor(options: ServerSessionOptions) {
    const settings = toServerSettings(
      toSessionOptions(options, 'A server session', SERVER_OPTIONS),
    );
    super(new Machine(settings, new ServerHandshake(settings)));
  }

  /**
   * Call it at intervals once the handshake is complete (the protocol has 300 s). Returns the bytes
   * to send. If the last one had no echo, the session ends with `keep_alive_expired` in `error`.
   */
  keepAlive(): Buffer {
    const machine = machineOf(this);
    if (!machine.canReceive) return join();
    if (machine.tunnel === undefined) sendingTunnel(machine);
    const now = packetTime(machine.settings);
    try {
      return machine.liveness.next(now, machine.canSend) ?? join();
    } catch (error) {
      return machine.fail(asSkdpError(error));
    }
  }
}
