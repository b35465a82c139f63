// Two sessions joined in memory, and packets built from the wire format alone.
import { ClientSession, MasterKey, ReplayMemory, ServerSession } from 'sha3-native/skdp';

export const HEADER = 21;
export const LAST_SEQUENCE = 2 ** 32 - 1;
export const VARIANTS = [256, 512].flatMap((strength) =>
  ['kmac24', 'kmacr12', 'qmac'].map((mac) => ({ strength, mac })),
);

export function makeKeys(options) {
  const master = MasterKey.generate(options);
  const server = master.deriveServerKey();
  return { master, server, device: server.deriveDeviceKey() };
}

export function packet({ flag, sequence = 0, time = 0, body = [], length = body.length }) {
  const header = Buffer.alloc(HEADER);
  header[0] = flag;
  header.writeUInt32LE(length, 1);
  header.writeBigUInt64LE(BigInt(sequence), 5);
  header.writeBigUInt64LE(BigInt(time), 13);
  return Buffer.concat([header, Buffer.from(body)]);
}

export const closePacket = (code) => packet({ flag: 3, sequence: LAST_SEQUENCE, body: [code] });
export const errorPacket = (code) => packet({ flag: 255, sequence: LAST_SEQUENCE, body: [code] });

/** Cuts off the whole packets at the start of `bytes`. */
export function packetsIn(bytes) {
  const packets = [];
  let rest = bytes;
  while (rest.length >= HEADER && rest.length >= HEADER + rest.readUInt32LE(1)) {
    packets.push(rest.subarray(0, HEADER + rest.readUInt32LE(1)));
    rest = rest.subarray(packets.at(-1).length);
  }
  return { packets, rest };
}

export function flipped(bytes, at, bit = 0) {
  const copy = Buffer.from(bytes);
  copy[at < 0 ? copy.length + at : at] ^= 1 << bit;
  return copy;
}

export class Pair {
  now = Math.floor(Date.now() / 1000);
  /** The handshake's packets so far. */
  packets = [];

  /** Any other options go to both ends. */
  constructor({ strength, keys = makeKeys({ strength }), client, server, ...both } = {}) {
    const common = { clock: () => this.now, ...both };
    const replayMemory = new ReplayMemory();
    this.keys = keys;
    this.client = new ClientSession({ key: keys.device, ...common, ...client });
    this.server = new ServerSession({ key: keys.server, replayMemory, ...common, ...server });
  }

  /** The side that takes the last packet. */
  get receiver() {
    return this.packets.length % 2 === 1 ? this.server : this.client;
  }

  /** Runs until `count` packets exist, the last undelivered, or until a side has failed. */
  runTo(count) {
    if (this.packets.length === 0) this.packets.push(this.client.start());
    while (this.packets.length < count) {
      const { reply, error } = this.receiver.receive(this.packets.at(-1));
      this.packets.push(reply);
      if (error) break;
    }
    return this;
  }
}

export function established(options) {
  const pair = new Pair(options).runTo(7);
  const error = pair.server.error ?? pair.client.error;
  if (error) throw error;
  return pair;
}
