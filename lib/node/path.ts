import { Buffer } from 'node:buffer';
import type { PathLike } from 'node:fs';
import { Sha3Error, wrongType } from '../core/errors.js';

/** A path as node:fs takes it. */
export type FilePath = string | Uint8Array | URL;

export function toPath(value: unknown): PathLike {
  if (typeof value === 'string') return value;
  if (ArrayBuffer.isView(value))
    return Buffer.from(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
  if (typeof value === 'object' && value !== null && 'href' in value && 'protocol' in value)
    return value as URL;
  throw wrongType('path', 'a string, Buffer or file: URL', value);
}

/** Makes a system error a Sha3Error with the same code. It gains the path, which `read` omits. */
export function fileError(error: unknown, path: PathLike): unknown {
  const { code, errno, syscall, message, path: named } = Object(error) as NodeJS.ErrnoException;
  if (error instanceof Sha3Error || code === undefined || syscall === undefined) return error;
  const full = named === undefined ? `${message} '${String(path)}'` : message;
  return Object.assign(new Sha3Error(code, full, { cause: error }), {
    errno,
    syscall,
    path: String(path),
  });
}
