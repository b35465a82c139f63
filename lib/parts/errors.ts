import { Sha3Error } from '../core/extend.js';

/** Has the place in the message as `offset`, for a caller that wants to ask for those bytes again. */
export function errorAt(offset: number, code: Sha3Error['code'], message: string): Sha3Error {
  return Object.assign(new Sha3Error(code, message), { offset });
}
