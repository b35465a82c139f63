// Nothing in this folder imports the core, which would load the addon.

/** The statuses, numbered as in QSC's `asn1.h`. */
export const Status = Object.freeze({
  SUCCESS: 0,
  FAILURE: -1,
  INVALID_INPUT: -2,
  INVALID_TAG: -3,
  INVALID_LENGTH: -4,
  INVALID_ENCODING: -5,
  BUFFER_TOO_SMALL: -6,
  OUT_OF_RANGE: -7,
  NOT_FOUND: -8,
  UNSUPPORTED: -9,
});

/** The name of any status but success. */
export type ErrorStatus = Exclude<keyof typeof Status, 'SUCCESS'>;

/** The only error that this entry point throws. */
export class Asn1Error extends Error {
  /** `Status[error.status]` is its number. */
  readonly status: ErrorStatus;
  /** The status, in the style of Node's codes. */
  readonly code: `ERR_ASN1_${ErrorStatus}`;
  /** Where the fault lies, from the start of the input. 0 for a bad argument. */
  readonly offset: number;

  constructor(status: ErrorStatus, message: string, offset = 0) {
    super(message);
    this.status = status;
    this.code = `ERR_ASN1_${status}`;
    this.offset = offset;
  }

  static {
    this.prototype.name = 'Asn1Error';
  }
}

export function fault(status: ErrorStatus, offset: number, problem: string): Asn1Error {
  return new Asn1Error(status, `${problem} (${status} at byte ${offset})`, offset);
}

export function badArgument(problem: string): Asn1Error {
  return new Asn1Error('INVALID_INPUT', problem);
}
