// The rules of DER and RFC 5280 that certificates in use break, and readers that let them.
import type { Element, Fields } from './element.js';
import { fault } from './errors.js';
import { normalTime } from './loose-time.js';
import type { Time } from './time.js';

const DEVIATIONS = {
  'serial-not-positive': ['OUT_OF_RANGE', 'The serial number is not positive'],
  'serial-too-long': ['OUT_OF_RANGE', 'The serial number has over 20 bytes'],
  'generalized-time-before-2050': ['INVALID_TAG', 'A date from 1950 to 2049 must be a UTCTime'],
  'key-usage-trailing-zeros': ['INVALID_ENCODING', 'The key usage has trailing zero bits'],
  'version-default-encoded': ['INVALID_ENCODING', 'Version 1 is the DEFAULT, and is written out'],
  'critical-default-encoded': [
    'INVALID_ENCODING',
    'critical FALSE is the DEFAULT, and is written out',
  ],
  'ca-default-encoded': ['INVALID_ENCODING', 'cA FALSE is the DEFAULT, and is written out'],
  'true-not-ff': ['INVALID_ENCODING', 'A BOOLEAN must be 00 or ff'],
  'extensions-empty': ['INVALID_LENGTH', 'The list of extensions is empty'],
  'set-not-sorted': ['INVALID_ENCODING', 'The children of a SET are not in ascending order'],
  'time-not-canonical': ['INVALID_ENCODING', 'A date must end in whole seconds and Z'],
} as const;

/** A breach of the rules that certificates in use have, and that leaves only one reading. */
export type Deviation = keyof typeof DEVIATIONS;

export type Report = (deviation: Deviation, at: { readonly offset: number }) => void;

/** Makes a `Report` that adds to `found`, or that throws if `isStrict`. */
export function reporter(found: Set<Deviation>, isStrict: boolean): Report {
  return (deviation, { offset }) => {
    const [status, problem] = DEVIATIONS[deviation];
    if (isStrict) throw fault(status, offset, problem);
    found.add(deviation);
  };
}

/** Reads a BOOLEAN DEFAULT FALSE. `ifFalse` is the deviation of writing that value out. */
export function readFlag(fields: Fields, ifFalse: Deviation, report: Report): boolean {
  const field = fields.optional('BOOLEAN');
  if (field === undefined) return false;
  try {
    if (field.boolean()) return true;
  } catch (error) {
    if (field.contents.length !== 1) throw error;
    report('true-not-ff', { offset: field.offset + 2 });
    return true;
  }
  report(ifFalse, field);
  return false;
}

function readAnyTime(field: Element, report: Report): Time {
  try {
    return field.time();
  } catch (error) {
    const { type } = field;
    const isTime = type === 'UTCTime' || type === 'GeneralizedTime';
    const normal = isTime ? normalTime(field.contents, type) : undefined;
    if (normal === undefined) throw error;
    report('time-not-canonical', { offset: field.offset + 2 });
    return normal;
  }
}

export function readDate(field: Element, report: Report): Time {
  const time = readAnyTime(field, report);
  if (time.type === 'GeneralizedTime' && time.year >= 1950 && time.year < 2050)
    report('generalized-time-before-2050', field);
  return time;
}
