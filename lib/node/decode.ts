import { Buffer } from 'node:buffer';

/** Unlike `Buffer.from`, leaves no copy of what may be a key in Node's shared pool. */
export function decode(text: string, name: string): Uint8Array {
  const encoding = name as BufferEncoding;
  const bytes = Buffer.alloc(Buffer.byteLength(text, encoding));
  bytes.write(text, encoding);
  return bytes;
}
