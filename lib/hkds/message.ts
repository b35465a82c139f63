import { type Data, NO_BYTES, rangeError, toBytes } from '../core/extend.js';
import { BLOCK, type Bytes, KSN_SIZE, toObject, toSized } from './parameters.js';

/** What a client sends. */
export interface Message<Binary = Bytes> {
  /** The key serial number: 12 bytes of identity and 4 of counter. */
  ksn: Binary;
  /** 16 bytes, followed by the 16 of the tag if the message is authenticated. */
  ciphertext: Binary;
}

/** A message as a server takes it. */
export interface ReceivedMessage extends Message {
  /** What the client passed to `encrypt`. Absent is the same as empty. */
  associatedData?: Data | undefined;
}

export interface CheckedMessage extends Message<Uint8Array> {
  data: Uint8Array;
}

export function toAssociatedData(value: unknown): Uint8Array {
  return value === undefined ? NO_BYTES : toBytes(value, 'associatedData');
}

export function checkMessage(message: unknown, isAuthenticated: boolean): CheckedMessage {
  const { ksn, ciphertext, associatedData } = toObject(message, 'message');
  const data = toAssociatedData(associatedData);
  if (!isAuthenticated && data.length > 0)
    throw rangeError('associatedData must be empty: without a tag, nothing would check it');
  return {
    ksn: toSized(ksn, 'ksn', KSN_SIZE),
    ciphertext: toSized(ciphertext, 'ciphertext', isAuthenticated ? 2 * BLOCK : BLOCK),
    data,
  };
}
