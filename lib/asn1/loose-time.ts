import { Asn1Error } from './errors.js';
import { Time } from './time.js';

/** Seconds may be absent or, in a GeneralizedTime, have a fraction. An offset may stand for the Z. */
const LOOSE_FORMS = {
  UTCTime: /^(\d{10})(\d\d)?(?:Z|([+-])([01]\d|2[0-3])([0-5]\d))$/,
  GeneralizedTime: /^(\d{12})(?:(\d\d)(?:\.\d+)?)?(?:Z|([+-])([01]\d|2[0-3])([0-5]\d))$/,
};
const LONGEST_LOOSE_FORM = 40;

function timeOf(text: string, type: Time['type']): Time {
  return new Time({ input: Buffer.from(text), contents: 0, end: text.length }, type);
}

/** A time in a form that RFC 5280 forbids, less any fraction. Undefined for any other contents. */
export function normalTime(contents: Buffer, type: Time['type']): Time | undefined {
  if (contents.length > LONGEST_LOOSE_FORM) return undefined;
  const text = contents.toString('latin1');
  const match = LOOSE_FORMS[type].exec(text);
  if (match === null) return undefined;
  const [, start, seconds = '00', sign = '+', hours = '0', minutes = '0'] = match as (
    string | undefined
  )[];
  const local = `${start ?? ''}${seconds}Z`;
  if (local === text) return undefined;
  try {
    const date = timeOf(local, type).toDate();
    date.setUTCMinutes(date.getUTCMinutes() - Number(sign + hours) * 60 - Number(sign + minutes));
    const digits = date.toISOString().replace(/[-T:]|\.000/g, '');
    const time = timeOf(type === 'UTCTime' ? digits.slice(2) : digits, type);
    // An offset can carry a time out of the years that its type holds.
    return time.toDate().getTime() === date.getTime() ? time : undefined;
  } catch (error) {
    if (error instanceof Asn1Error) return undefined;
    throw error;
  }
}
