import { quote, Sha3Error, wrongType, wrongValue } from '../core/extend.js';

/** The protocol's error codes, by the reference's names. */
const WIRE_CODES = {
  none: 0x00,
  cipher_auth_failure: 0x01,
  kex_auth_failure: 0x02,
  bad_keep_alive: 0x03,
  channel_down: 0x04,
  connection_failure: 0x05,
  establish_failure: 0x06,
  invalid_input: 0x07,
  keep_alive_expired: 0x08,
  key_not_recognized: 0x09,
  random_failure: 0x0a,
  receive_failure: 0x0b,
  transmit_failure: 0x0c,
  unknown_protocol: 0x0d,
  unsequenced: 0x0e,
  packet_expired: 0x0f,
  general_failure: 0xff,
} as const;

/** The protocol's name for a failure. */
export type Reason = Exclude<keyof typeof WIRE_CODES, 'none'>;

const REASONS = Object.keys(WIRE_CODES).slice(1) as Reason[];

export const wireCodeOf = (reason: Reason): number => WIRE_CODES[reason];

export function toReason(value: unknown): Reason {
  if (typeof value !== 'string') throw wrongType('reason', 'a string', value);
  if (REASONS.includes(value as Reason)) return value as Reason;
  throw wrongValue(`Unknown reason ${quote(value)}. Use one of: ${REASONS.join(', ')}`);
}

interface Details {
  /** Ends `code`, where the protocol's reason is too broad to act on. */
  readonly kind?: string;
  readonly cause?: unknown;
  /** The byte in the peer's close or error packet. */
  readonly peerCode?: number;
}

/** Why a key was refused or a tunnel ended. Its `code` starts with `ERR_SHA3_SKDP_`. */
export class SkdpError extends Sha3Error {
  /** The protocol's name for the failure. */
  readonly reason: Reason;
  /** The protocol's number for the failure, or the very byte that the peer sent. */
  readonly wireCode: number;
  /** Whether a close or error packet reported it. Those are unauthenticated: anyone can forge one. */
  readonly fromPeer: boolean;

  /** @internal */
  constructor(reason: Reason, message: string, details: Details = {}) {
    const { kind = reason.toUpperCase(), cause, peerCode } = details;
    super(`ERR_SHA3_SKDP_${kind}`, message, cause === undefined ? undefined : { cause });
    this.reason = reason;
    this.wireCode = peerCode ?? WIRE_CODES[reason];
    this.fromPeer = peerCode !== undefined;
  }

  static {
    this.prototype.name = 'SkdpError';
  }
}

/** The error that a peer's packet reports. Even code 0 is a failure here. */
export function peerError(peerCode: number, inHandshake: boolean): SkdpError {
  const reason = REASONS.find((name) => WIRE_CODES[name] === peerCode) ?? 'general_failure';
  const caveat = '(an unauthenticated report)';
  const failure = (message: string): SkdpError => new SkdpError(reason, message, { peerCode });
  if (!inHandshake) return failure(`The peer ended the tunnel with ${reason} ${caveat}`);
  if (peerCode === WIRE_CODES.none)
    return failure(`The peer closed the connection during the handshake ${caveat}`);
  return failure(
    `The peer refused the handshake with ${reason} ${caveat}. Only the peer knows the cause: ` +
      'check that both ends agree on the key, strength, MAC mode and time.',
  );
}

/** Wraps what a caller's hook threw, so that it ends one tunnel like any other failure. */
export function asSkdpError(error: unknown): SkdpError {
  if (error instanceof SkdpError) return error;
  const detail = error instanceof Error ? `: ${error.message}` : '';
  return new SkdpError('general_failure', `The tunnel failed${detail}`, { cause: error });
}
