import { isUtf8 } from 'node:buffer';
import { fileURLToPath } from 'node:url';
import { wrongValue } from '../../core/extend.js';
import { toPath } from '../../node/extend.js';

export function toDestination(value: unknown): string {
  const path = toPath(value);
  if (Buffer.isBuffer(path) && !isUtf8(path)) throw wrongValue('destination must be valid UTF-8');
  const text =
    typeof path === 'string' || Buffer.isBuffer(path) ? String(path) : fileURLToPath(path);
  if (text === '') throw wrongValue('destination must not be empty');
  return text;
}
