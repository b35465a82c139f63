import { X509Certificate } from 'node:crypto';
import { rootCertificates } from 'node:tls';
import { expect } from 'vitest';
import { Asn1Error, decode } from 'sha3-native/asn1';
import { thrownBy } from '../support/bytes.mjs';

export const bytes = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex');
export const parse = (text) => decode(bytes(text));
export const roots = rootCertificates.map((pem) => new X509Certificate(pem));

/** Writes an element of under 64 KiB. Its parts are hex or bytes. */
export function element(tag, ...parts) {
  const contents = Buffer.concat(
    parts.map((part) => (typeof part === 'string' ? bytes(part) : part)),
  );
  const size = contents.length;
  const length = size < 128 ? [size] : size < 256 ? [0x81, size] : [0x82, size >> 8, size & 255];
  return Buffer.from([tag, ...length, ...contents]);
}

export function fails(call, status, offset) {
  const error = thrownBy(call);
  expect(error).toBeInstanceOf(Asn1Error);
  expect(error).toMatchObject(offset === undefined ? { status } : { status, offset });
  return error;
}

/** An element's value by its own type, or undefined for a type that has no reader. */
export function valueOf(item) {
  const { type } = item;
  if (type === 'BOOLEAN') return item.boolean();
  if (type === 'INTEGER') return item.integer();
  if (type === 'NULL') return item.null();
  if (type === 'OBJECT IDENTIFIER') return String(item.largeOid());
  if (type === 'OCTET STRING') return item.octetString().toString('hex');
  if (type === 'BIT STRING')
    return `${item.bitString().unusedBits} ${item.bitString().data.toString('hex')}`;
  if (type?.endsWith('Time')) return item.time().toDate();
  return type?.endsWith('String') ? item.unicodeString() : undefined;
}
