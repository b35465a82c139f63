// A packet is flag ‖ LE32(body length) ‖ LE64(sequence) ‖ LE64(time), then the body.
import { SkdpError } from './errors.js';

export const HEADER_SIZE = 21;
export const LONGEST_BODY = 1045;
/** The sequence number of close and error packets. */
export const LAST_SEQUENCE = 2 ** 32 - 1;
/** How many seconds a packet's time may differ from the receiver's. */
export const TIME_WINDOW = 60;

export const Flag = {
  connectRequest: 0x01,
  connectResponse: 0x02,
  close: 0x03,
  data: 0x04,
  exchangeRequest: 0x05,
  exchangeResponse: 0x06,
  establishRequest: 0x07,
  establishResponse: 0x08,
  keepAlive: 0x0a,
  ratchetRequest: 0x20,
  ratchetResponse: 0x21,
  error: 0xff,
} as const;

/** A sequence or time above 2^53 is rounded, and stays far from any that is expected. */
export interface Header {
  readonly flag: number;
  readonly length: number;
  readonly sequence: number;
  readonly time: number;
}

export function readUint64(bytes: Buffer, at: number): number {
  return bytes.readUInt32LE(at) + bytes.readUInt32LE(at + 4) * 2 ** 32;
}

export function writeUint64(bytes: Buffer, at: number, value: number): void {
  bytes.writeUInt32LE(value >>> 0, at);
  bytes.writeUInt32LE(Math.floor(value / 2 ** 32), at + 4);
}

export function readHeader(bytes: Buffer, at: number): Header {
  return {
    flag: bytes[at],
    length: bytes.readUInt32LE(at + 1),
    sequence: readUint64(bytes, at + 5),
    time: readUint64(bytes, at + 13),
  };
}

export function writeHeader(bytes: Buffer, at: number, header: Header): void {
  bytes[at] = header.flag;
  bytes.writeUInt32LE(header.length, at + 1);
  writeUint64(bytes, at + 5, header.sequence);
  writeUint64(bytes, at + 13, header.time);
}

/** A packet whose body is still zero. */
export function blankPacket(header: Header): Buffer {
  const packet = Buffer.alloc(HEADER_SIZE + header.length);
  writeHeader(packet, 0, header);
  return packet;
}

/** A close or error packet. */
export function lastPacket(flag: number, code: number): Buffer {
  return blankPacket({ flag, length: 1, sequence: LAST_SEQUENCE, time: 0 }).fill(code, HEADER_SIZE);
}

/** Unlike `Buffer.concat`, keeps out of Node's shared pool. */
export function joinAll(parts: readonly Uint8Array[]): Buffer {
  const joined = Buffer.allocUnsafeSlow(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

export const join = (...parts: readonly Uint8Array[]): Buffer => joinAll(parts);

export function checkLength({ length }: Header, least: number, most = least, hint = ''): void {
  if (length >= least && length <= most) return;
  const wanted = least === most ? `${least}` : `${least} to ${most}`;
  throw new SkdpError(
    'invalid_input',
    `A packet announces a body of ${length} bytes where ${wanted} are allowed${hint}`,
  );
}

export function checkSequence({ sequence }: Header, expected: number): void {
  if (sequence === expected) return;
  throw new SkdpError('unsequenced', `Packet ${sequence} arrived where ${expected} was due`);
}

/** `grace` is how many seconds the packet may have waited because we were not reading. */
export function checkFresh({ time }: Header, now: number, grace = 0): void {
  if (time <= now + TIME_WINDOW && time >= now - TIME_WINDOW - grace) return;
  throw new SkdpError(
    'packet_expired',
    `A packet's time is ${Math.abs(now - time)} s ${time < now ? 'behind' : 'ahead of'} ours, and ` +
      `${TIME_WINDOW} s are allowed. It was held up, or the clocks differ: set them, or use clockOffset.`,
  );
}
