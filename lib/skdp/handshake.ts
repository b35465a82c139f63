// Three round trips: connect (nonces), exchange (wrapped tokens) and establish (proof of the keys).
import { kernels, NO_BYTES } from '../core/extend.js';
import { Channel, NONCE_SIZE } from './channel.js';
import { type Reason, SkdpError } from './errors.js';
import { ID_SIZE } from './key-material.js';
import {
  blankPacket,
  checkFresh,
  checkLength,
  checkSequence,
  Flag,
  type Header,
  HEADER_SIZE,
  join,
  TIME_WINDOW,
} from './packet.js';
import { packetTime, type ServerSettings, type Settings } from './settings.js';
import type { Suite } from './suite.js';
import { firstChainKey, Tunnel } from './tunnel.js';
import { NEWER_ERROR_FLAG, newerConfigurationIn, newerVersion } from './versions.js';

/** A packet that one side waits for. Its index among the side's steps is its sequence number. */
interface Step {
  readonly flag: number;
  /** The failure if another flag comes. */
  readonly wrongFlag: Reason;
  /** What the peer is told of any failure, where the reference hides the cause. */
  readonly reported?: Reason;
}

const SERVER_STEPS: readonly Step[] = [
  { flag: Flag.connectRequest, wrongFlag: 'connection_failure', reported: 'connection_failure' },
  { flag: Flag.exchangeRequest, wrongFlag: 'establish_failure', reported: 'connection_failure' },
  { flag: Flag.establishRequest, wrongFlag: 'establish_failure' },
];
const CLIENT_STEPS: readonly Step[] = [
  { flag: Flag.connectResponse, wrongFlag: 'connection_failure', reported: 'establish_failure' },
  { flag: Flag.exchangeResponse, wrongFlag: 'connection_failure', reported: 'establish_failure' },
  { flag: Flag.establishResponse, wrongFlag: 'establish_failure' },
];

const CONNECT_LENGTH_HINT =
  '. Do the keys have one strength? If so, the peer may speak a newer version of SKDP.';

function xorInto(target: Buffer, a: Buffer, b: Buffer): void {
  for (let i = 0; i < a.length; i++) target[i] = a[i] ^ b[i];
}

/** What one side contributes: the hash of its connect packet, its token, and the channel it seals. */
interface Side {
  readonly hash: Buffer;
  readonly token: Buffer;
  readonly channel: Channel;
}

export abstract class Handshake<Own extends Settings = Settings> {
  /** Exists once the last step has verified. */
  tunnel: Tunnel | undefined;
  /** Only a claim until then. */
  peerId = '';
  protected readonly suite: Suite;
  protected round = 0;
  // Each of these is set by a step before the one that reads it.
  protected ownHash!: Buffer;
  protected peerHash!: Buffer;
  protected own!: Side;
  protected peer!: Side;
  /** Of our exchange packet. The establish packet repeats it. */
  protected exchangeTime = 0;
  readonly #secrets: Buffer[] = [];
  readonly #channels: Channel[] = [];

  constructor(
    protected readonly settings: Own,
    private readonly steps: readonly Step[],
  ) {
    this.suite = settings.key.suite;
  }

  reportedFor(cause: Reason): Reason {
    return this.steps[this.round].reported ?? cause;
  }

  checkHeader(header: Header): void {
    const { flag, wrongFlag } = this.steps[this.round];
    if (header.flag === NEWER_ERROR_FLAG)
      throw newerVersion('it refused the handshake with the error flag 0x0c');
    checkSequence(header, this.round);
    if (header.flag !== flag)
      throw new SkdpError(wrongFlag, `The handshake got flag ${header.flag} where ${flag} was due`);
    if (this.round > 0) checkLength(header, 2 * this.suite.size);
    else checkLength(header, this.#connectLength, undefined, CONNECT_LENGTH_HINT);
  }

  /** Takes a packet whose header has passed, and returns the answer. */
  advance(header: Header, packet: Buffer, now: number): Uint8Array {
    this.settings.key.checkUsable(now);
    let answer: Uint8Array;
    if (this.round === 0) answer = this.onConnect(packet.subarray(HEADER_SIZE), now);
    else if (this.round === 1) answer = this.onExchange(header, packet, now);
    else answer = this.onEstablish(this.#openProof(header, packet));
    this.round++;
    return answer;
  }

  /** Leaves the channels alone once a tunnel has them. */
  wipe(): void {
    for (const secret of this.#secrets) secret.fill(0);
    if (this.tunnel === undefined) for (const channel of this.#channels) channel.destroy();
  }

  protected abstract onConnect(body: Buffer, now: number): Uint8Array;
  protected abstract onExchange(header: Header, packet: Buffer, now: number): Uint8Array;
  protected abstract onEstablish(text: Buffer): Uint8Array;
  protected abstract get deviceSecret(): Buffer;

  /** Has `bytes` wiped when the handshake ends, however it does. */
  protected secret(bytes: Buffer): Buffer {
    this.#secrets.push(bytes);
    return bytes;
  }

  get #connectLength(): number {
    return ID_SIZE + this.suite.configuration.length + this.suite.size;
  }

  protected writeConnect(flag: number): Buffer {
    const { key, random } = this.settings;
    const body = join(key.id, this.suite.configuration, random(this.suite.size));
    const packet = blankPacket({ flag, length: body.length, sequence: 0, time: 0 });
    packet.set(body, HEADER_SIZE);
    this.ownHash = this.suite.hash(body);
    return packet;
  }

  protected readConnect(body: Buffer): void {
    const { key } = this.settings;
    this.peerId = body.toString('hex', 0, ID_SIZE);
    const configuration = body.subarray(ID_SIZE, -this.suite.size);
    // Before the id, because no other key would help.
    const newer = newerConfigurationIn(configuration);
    if (newer !== undefined) throw newerVersion(`its configuration is ${newer}`);
    if (!key.isParentOf('device', body)) {
      throw new SkdpError(
        'key_not_recognized',
        `The peer's id ${this.peerId} does not share its first 8 bytes with our ${key.id.toString('hex')}`,
      );
    }
    if (!configuration.equals(this.suite.configuration)) {
      throw new SkdpError(
        'unknown_protocol',
        `The peer does not speak SKDP 1.1.0.0 with RCS-${this.suite.strength}`,
      );
    }
    this.peerHash = this.suite.hash(body);
  }

  /** The mask of a token, and the tag of the packet that carries it masked. */
  #wrapping(hash: Buffer): { mask: Buffer; tagOf: (packet: Buffer) => Buffer } {
    const { size } = this.suite;
    const keys = this.secret(this.suite.expand(this.deviceSecret, NO_BYTES, hash, 2 * size));
    return {
      mask: keys.subarray(0, size),
      tagOf: (packet) => {
        const message = join(packet.subarray(HEADER_SIZE, -size), packet.subarray(0, HEADER_SIZE));
        return this.suite.mac(keys.subarray(size), message, hash);
      },
    };
  }

  #side(hash: Buffer, token: Buffer): Side {
    const keyAndNonce = this.suite.expand(token, NO_BYTES, hash, this.suite.size + NONCE_SIZE);
    const channel = new Channel(keyAndNonce, this.settings.mac);
    this.#channels.push(channel);
    return { hash, token, channel };
  }

  protected writeExchange(flag: number, now: number): Buffer {
    const { size } = this.suite;
    const token = this.secret(this.settings.random(size));
    this.exchangeTime = packetTime(this.settings, now);
    const packet = blankPacket({ flag, length: 2 * size, sequence: 1, time: this.exchangeTime });
    const { mask, tagOf } = this.#wrapping(this.ownHash);
    xorInto(packet.subarray(HEADER_SIZE), token, mask);
    packet.set(tagOf(packet), HEADER_SIZE + size);
    this.own = this.#side(this.ownHash, token);
    return packet;
  }

  protected readExchange(header: Header, packet: Buffer, now: number): void {
    const { size } = this.suite;
    checkFresh(header, packetTime(this.settings, now));
    const { mask, tagOf } = this.#wrapping(this.peerHash);
    if (!kernels.equal(tagOf(packet), packet.subarray(-size))) {
      throw new SkdpError(
        'kex_auth_failure',
        `The peer ${this.peerId} failed authentication: its key is wrong, or a packet was changed`,
      );
    }
    const token = this.secret(Buffer.alloc(size));
    xorInto(token, packet.subarray(HEADER_SIZE, -size), mask);
    this.peer = this.#side(this.peerHash, token);
  }

  #openProof(header: Header, packet: Buffer): Buffer {
    const hint = `. Does the peer also use the MAC mode ${this.settings.mac}?`;
    const size = this.peer.channel.open(packet, 0, header.length, hint);
    return packet.subarray(HEADER_SIZE, HEADER_SIZE + size);
  }

  protected establish(client: Side, server: Side): void {
    const { settings } = this;
    const chainKey = settings.ratchet ? firstChainKey(this.suite, client, server) : undefined;
    this.tunnel = new Tunnel(settings, this.own.channel, this.peer.channel, chainKey);
  }
}

export class ClientHandshake extends Handshake {
  #challenge!: Buffer;

  constructor(settings: Settings) {
    super(settings, CLIENT_STEPS);
  }

  protected get deviceSecret(): Buffer {
    return this.settings.key.secret;
  }

  start(): Buffer {
    this.settings.key.checkUsable(this.settings.clock());
    return this.writeConnect(Flag.connectRequest);
  }

  protected onConnect(body: Buffer, now: number): Buffer {
    this.readConnect(body);
    return this.writeExchange(Flag.exchangeRequest, now);
  }

  protected onExchange(header: Header, packet: Buffer, now: number): Buffer {
    this.readExchange(header, packet, now);
    this.#challenge = this.secret(this.settings.random(this.suite.size));
    return this.own.channel.seal(Flag.establishRequest, this.exchangeTime, this.#challenge);
  }

  protected onEstablish(proof: Buffer): Uint8Array {
    if (!kernels.equal(proof, this.suite.hash(this.#challenge)))
      throw new SkdpError('establish_failure', "The server's answer to our challenge is wrong");
    this.establish(this.own, this.peer);
    return NO_BYTES;
  }
}

export class ServerHandshake extends Handshake<ServerSettings> {
  protected deviceSecret!: Buffer;

  constructor(settings: ServerSettings) {
    super(settings, SERVER_STEPS);
  }

  protected onConnect(body: Buffer): Buffer {
    this.readConnect(body);
    if (this.settings.deny(this.peerId)) {
      throw new SkdpError('key_not_recognized', `The device ${this.peerId} is denied`, {
        kind: 'DEVICE_DENIED',
      });
    }
    const device = this.settings.key.derive('device', body.subarray(0, ID_SIZE));
    this.deviceSecret = this.secret(device.secret);
    return this.writeConnect(Flag.connectResponse);
  }

  protected onExchange(header: Header, packet: Buffer, now: number): Buffer {
    this.readExchange(header, packet, now);
    // In true time, because listeners with different offsets may share the memory.
    const deadline = header.time + TIME_WINDOW - this.settings.clockOffset;
    this.settings.replayMemory.admit(this.peerHash, deadline, now);
    return this.writeExchange(Flag.exchangeResponse, now);
  }

  protected onEstablish(challenge: Buffer): Buffer {
    const proof = this.suite.hash(challenge);
    const packet = this.own.channel.seal(Flag.establishResponse, this.exchangeTime, proof);
    this.establish(this.peer, this.own);
    return packet;
  }
}
