// A packet is its type, the mode's byte, a sequence number and its total length, then a payload.
import { Sha3Error, toInteger, wrongType, wrongValue } from '../core/extend.js';
import {
  BLOCK,
  type Bytes,
  copyOf,
  KSN_SIZE,
  type Mode,
  toBinary,
  toMode,
  toObject,
  toSized,
} from './parameters.js';

/** A packet's contents. Only a token and an authenticated message protect themselves. */
export type Packet<Binary = Bytes> =
  | { type: 'token-request'; ksn: Binary }
  | { type: 'token-response'; encryptedToken: Binary }
  /** A ciphertext of 16 bytes has no tag, and travels with zeros in its place. */
  | { type: 'message-request'; ksn: Binary; ciphertext: Binary }
  /** 16 bytes, whose meaning is the application's. */
  | { type: 'message-response'; body: Binary }
  /** 2 bytes, of which one is by convention an `AdministrativeCode`. */
  | { type: 'administrative'; body: Binary }
  /** An `ErrorCode` and 16 bytes. */
  | { type: 'error'; code: number; body: Binary };

/** The codes of error packets. */
export const ErrorCode = Object.freeze({
  generalFailure: 0x1f,
  aborted: 0x21,
  linkLost: 0x22,
  refused: 0x23,
  badFormat: 0x24,
  tooManyRetries: 0x25,
  connectionFailure: 0x26,
  unknown: 0xff,
});

/** The codes of administrative packets. Anyone can send them: never reset a counter for one. */
export const AdministrativeCode = Object.freeze({
  badToken: 0x01,
  badTokenAnswer: 0x02,
  tooManyTokenFailures: 0x03,
  remoteReset: 0x04,
  diagnostics: 0x05,
});

const HEADER_SIZE = 4;

interface Layout {
  readonly type: Packet['type'];
  /** Undefined where the byte carries an error code. */
  readonly sequence: number | undefined;
  readonly fields: readonly (readonly [name: string, size: number])[];
}

/** In the order of their type bytes, from 1. */
function layouts(keySize: number): Layout[] {
  const ksn = ['ksn', KSN_SIZE] as const;
  return [
    { type: 'token-request', sequence: 1, fields: [ksn] },
    { type: 'token-response', sequence: 2, fields: [['encryptedToken', keySize + BLOCK]] },
    { type: 'message-request', sequence: 1, fields: [ksn, ['ciphertext', 2 * BLOCK]] },
    { type: 'message-response', sequence: 2, fields: [['body', BLOCK]] },
    { type: 'administrative', sequence: 1, fields: [['body', 2]] },
    { type: 'error', sequence: undefined, fields: [['body', BLOCK]] },
  ];
}

const sizeOf = ({ fields }: Layout): number =>
  fields.reduce((total, [, size]) => total + size, HEADER_SIZE);

const malformed = (problem: string): Sha3Error =>
  new Sha3Error('ERR_SHA3_HKDS_PACKET', `Malformed HKDS packet: ${problem}`);

function readHeader(mode: Mode, bytes: Uint8Array): Layout {
  const { keySize, modeByte } = toMode(mode);
  const [type, theirMode, sequence, length] = bytes;
  const layout = layouts(keySize)[type - 1] as Layout | undefined;
  if (layout === undefined) throw malformed(`there is no type ${type}`);
  if (theirMode !== modeByte)
    throw malformed(`its mode byte is ${theirMode}, and that of mode ${mode} is ${modeByte}`);
  if (sequence !== (layout.sequence ?? sequence))
    throw malformed(`a ${layout.type} cannot have the sequence number ${sequence}`);
  if (length !== sizeOf(layout))
    throw malformed(`a ${layout.type} has ${sizeOf(layout)} bytes, but its header says ${length}`);
  return layout;
}

/** Writes a packet. */
export function encodePacket(mode: Mode, packet: Packet): Buffer {
  const { keySize, modeByte } = toMode(mode);
  const given = toObject(packet, 'packet');
  const all = layouts(keySize);
  const index = all.findIndex(({ type }) => type === given.type);
  if (index < 0) throw wrongValue(`type must be one of: ${all.map(({ type }) => type).join(', ')}`);
  const layout = all[index];
  const bytes = Buffer.alloc(sizeOf(layout));
  const sequence = layout.sequence ?? toInteger(given.code, 'code', 0, 255);
  bytes.set([index + 1, modeByte, sequence, bytes.length]);
  let at = HEADER_SIZE;
  for (const [name, size] of layout.fields) {
    const value = toBinary(given[name], name);
    const lacksTag = name === 'ciphertext' && value.length === BLOCK;
    bytes.set(lacksTag ? value : toSized(value, name, size), at);
    at += size;
  }
  return bytes;
}

/** Reads exactly one packet, and checks its type, mode, sequence number and length. */
export function decodePacket(mode: Mode, packet: Bytes): Packet<Buffer> {
  const bytes = toBinary(packet, 'packet');
  if (bytes.length < HEADER_SIZE) throw malformed(`${bytes.length} bytes do not hold a header`);
  const layout = readHeader(mode, bytes);
  if (bytes.length !== sizeOf(layout))
    throw malformed(`a ${layout.type} has ${sizeOf(layout)} bytes, not ${bytes.length}`);
  const result: Record<string, unknown> = { type: layout.type };
  if (layout.sequence === undefined) result.code = bytes[2];
  let at = HEADER_SIZE;
  for (const [name, size] of layout.fields) {
    const field = bytes.subarray(at, (at += size));
    const lacksTag = name === 'ciphertext' && field.subarray(BLOCK).every((byte) => byte === 0);
    result[name] = copyOf(lacksTag ? field.subarray(0, BLOCK) : field);
  }
  return result as Packet<Buffer>;
}

/** The packets in a byte stream such as a socket. Throws at a bad header, or an end inside a packet. */
export async function* readPackets(
  mode: Mode,
  source: AsyncIterable<Bytes> | Iterable<Bytes>,
): AsyncGenerator<Packet<Buffer>, void> {
  toMode(mode);
  const isIterable = Symbol.asyncIterator in Object(source) || Symbol.iterator in Object(source);
  if (!isIterable) throw wrongType('source', 'a stream or an iterable of chunks', source);
  let pending = Buffer.alloc(0);
  for await (const chunk of source) {
    pending = Buffer.concat([pending, toBinary(chunk, 'A chunk')]);
    while (pending.length >= HEADER_SIZE) {
      const size = sizeOf(readHeader(mode, pending));
      if (pending.length < size) break;
      yield decodePacket(mode, pending.subarray(0, size));
      pending = pending.subarray(size);
    }
  }
  if (pending.length > 0) throw malformed(`the stream ends after ${pending.length} of its bytes`);
}
