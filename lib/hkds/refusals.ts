import { Sha3Error } from '../core/extend.js';

const REASONS = {
  ERR_SHA3_HKDS_AUTHENTICATION:
    'The message is not authentic: it or its associated data was altered, or the keys, mode or multiplier differ.',
  ERR_SHA3_HKDS_LAST_SLOT:
    'An authenticated message needs two keys of one epoch, and this counter has only one left. A client goes on with skipKey().',
  ERR_SHA3_HKDS_KIND:
    'This device may not send this kind of message. unsafeUnauthenticatedDevices fixes the kind for each device.',
  ERR_SHA3_HKDS_REPLAY:
    'The message is a replay: this one or a later one from its device has been accepted.',
  ERR_SHA3_HKDS_TOKEN_DENIED: 'authorizeToken denied this token request.',
};

/** Why a server turned a request down: the `code` of a `Sha3Error`. */
export type Refusal = keyof typeof REASONS;

export function refusalError(refusal: Refusal): Sha3Error {
  return new Sha3Error(refusal, REASONS[refusal]);
}

export function destroyedError(): Sha3Error {
  return new Sha3Error('ERR_SHA3_DESTROYED', 'This object was destroyed. Create a new one.');
}
