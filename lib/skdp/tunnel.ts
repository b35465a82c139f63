// The sealed packets that follow the handshake: data, and the ratchet.
import { type Channel, NONCE_SIZE } from './channel.js';
import { SkdpError } from './errors.js';
import {
  checkFresh,
  checkLength,
  checkSequence,
  Flag,
  type Header,
  HEADER_SIZE,
  join,
  LONGEST_BODY,
} from './packet.js';
import type { Settings } from './settings.js';
import type { Suite } from './suite.js';

const FIRST_DATA_SEQUENCE = 4;
const RATCHET_NAME = Buffer.from('SKDP-ratchet');
/** A ratchet binds the flag, length and sequence of its packet. */
const BOUND_HEADER_SIZE = 13;

type Contribution = Readonly<{ token: Buffer; hash: Buffer }>;

export function firstChainKey(suite: Suite, client: Contribution, server: Contribution): Buffer {
  const tokens = join(client.token, server.token);
  const chainKey = suite.expand(tokens, RATCHET_NAME, join(client.hash, server.hash), suite.size);
  tokens.fill(0);
  return chainKey;
}

export class Tunnel {
  /** How many ratchets are complete. */
  ratchets = 0;
  /** From a ratchet's request until its response has gone to the peer, or come from it. */
  isRatcheting = false;
  readonly #suite: Suite;
  readonly #isClient: boolean;

  /** Without a `chainKey`, ratchet packets are unknown. */
  constructor(
    private readonly settings: Settings,
    private readonly outgoing: Channel,
    private readonly incoming: Channel,
    private readonly chainKey: Buffer | undefined,
  ) {
    this.#suite = settings.key.suite;
    this.#isClient = settings.key.kind === 'device';
    outgoing.sequence = incoming.sequence = FIRST_DATA_SEQUENCE;
  }

  knows(flag: number): boolean {
    if (flag === Flag.data) return true;
    const isRatchet = flag === Flag.ratchetRequest || flag === Flag.ratchetResponse;
    return isRatchet && this.chainKey !== undefined;
  }

  checkHeader(header: Header): void {
    const { size } = this.#suite;
    if (header.flag === Flag.data) checkLength(header, size, LONGEST_BODY);
    else this.#checkRatchet(header);
    checkSequence(header, this.incoming.sequence);
  }

  #checkRatchet(header: Header): void {
    const isResponse = header.flag === Flag.ratchetResponse;
    if (isResponse !== this.#isClient || isResponse !== this.isRatcheting) {
      const kind = isResponse ? 'response' : 'request';
      throw new SkdpError('invalid_input', `The peer sent a ratchet ${kind} out of turn`);
    }
    checkLength(header, 2 * this.#suite.size);
  }

  seal(text: Uint8Array, now: number): Buffer {
    return this.outgoing.seal(Flag.data, now, text);
  }

  /** Decrypts in place a packet whose header has passed. Returns the length of its text. */
  open(header: Header, bytes: Buffer, at: number, now: number, grace: number): number {
    checkFresh(header, now, grace);
    const size = this.incoming.open(bytes, at, header.length);
    if (header.flag !== Flag.data) {
      const body = at + HEADER_SIZE;
      this.#turn(this.incoming, bytes.subarray(at), bytes.subarray(body, body + size));
      this.isRatcheting = !this.#isClient;
      if (this.#isClient) this.ratchets++;
    }
    return size;
  }

  /** The client's request, or the server's response. */
  sealRatchet(now: number): Buffer {
    const entropy = this.settings.random(this.#suite.size);
    const flag = this.#isClient ? Flag.ratchetRequest : Flag.ratchetResponse;
    const packet = this.outgoing.seal(flag, now, entropy);
    this.#turn(this.outgoing, packet, entropy);
    if (this.#isClient) this.isRatcheting = true;
    else this.ratchets++;
    return packet;
  }

  /** Moves the chain key on and rekeys one direction. Wipes `entropy`. */
  #turn(channel: Channel, packet: Buffer, entropy: Buffer): void {
    const chainKey = this.chainKey as Buffer;
    const { size } = this.#suite;
    const seed = join(chainKey, entropy);
    const bound = packet.subarray(0, BOUND_HEADER_SIZE);
    const keys = this.#suite.expand(seed, RATCHET_NAME, bound, 2 * size + NONCE_SIZE);
    keys.copy(chainKey, 0, 0, size);
    channel.rekey(keys.subarray(size));
    for (const secret of [entropy, seed, keys]) secret.fill(0);
  }

  stopSending(): void {
    this.outgoing.destroy();
  }

  stopReceiving(): void {
    this.incoming.destroy();
    this.chainKey?.fill(0);
  }
}
