import type { ErrorCode } from './error-codes.js';

/**
 * A call that is well typed but cannot be carried out. Bad arguments give a `TypeError` or a
 * `RangeError` instead; all three have a stable `code`.
 */
export class Sha3Error extends Error {
  /** Names the cause: `ERR_SHA3_...`, `ABORT_ERR`, or a system code such as `ENOENT`. */
  readonly code: ErrorCode | (string & {});
  /** The system's number for the error, if the system reported it. */
  declare errno?: number;
  /** The system call that failed, if one did. */
  declare syscall?: string;
  /** The file that could not be read or written, if that is the cause. */
  declare path?: string;

  constructor(code: ErrorCode | (string & {}), message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

// Not in a static block: Safari before 16.4 must parse this, to be told that it has no SIMD.
Sha3Error.prototype.name = 'Sha3Error';

export function typeError(code: string, message: string): TypeError {
  return Object.assign(new TypeError(message), { code });
}

export function rangeError(message: string): RangeError {
  return Object.assign(new RangeError(message), { code: 'ERR_OUT_OF_RANGE' });
}

/** Names a value's type and never its content, which might be a key in the wrong place. */
function describe(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (typeof value !== 'object') return `a ${typeof value}`;
  return ArrayBuffer.isView(value) ? 'bytes' : 'an object';
}

export function wrongType(what: string, expected: string, value: unknown): TypeError {
  return typeError('ERR_INVALID_ARG_TYPE', `${what} must be ${expected}, not ${describe(value)}`);
}

export function wrongValue(message: string): TypeError {
  return typeError('ERR_INVALID_ARG_VALUE', message);
}

/** Quotes a name that was not recognized, short and printable. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}...` : text);
}
