import { badArgument, fault } from './errors.js';
import type { Header } from './structure.js';

export const TIME_TYPES = ['UTCTime', 'GeneralizedTime'] as const;
const DAYS_IN_MONTH = [0, 31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];

/** A moment in UTC, to the second. */
export class Time {
  readonly type: 'UTCTime' | 'GeneralizedTime';
  /** In full: a UTCTime lies from 1950 to 2049. */
  readonly year: number;
  /** From 1 to 12. */
  readonly month: number;
  readonly day: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: number;

  /** @internal */
  constructor(
    { input, contents, end }: Pick<Header, 'input' | 'contents' | 'end'>,
    type: Time['type'],
  ) {
    const shape = type === 'UTCTime' ? 'YYMMDDhhmmssZ' : 'YYYYMMDDhhmmssZ';
    let isShaped = end - contents === shape.length && input[end - 1] === 0x5a;
    for (let at = contents; isShaped && at < end - 1; at++)
      isShaped = input[at] >= 0x30 && input[at] <= 0x39;
    if (!isShaped) throw fault('INVALID_ENCODING', contents, `A ${type} must be exactly ${shape}`);

    const pair = (fromEnd: number): number =>
      10 * (input[end - fromEnd] & 15) + (input[end - fromEnd + 1] & 15);
    const century = type === 'UTCTime' ? 19 + Number(pair(13) < 50) : pair(15);
    this.type = type;
    this.year = 100 * century + pair(13);
    this.month = pair(11);
    this.day = pair(9);
    this.hour = pair(7);
    this.minute = pair(5);
    this.second = pair(3);
    if (!exists(this)) throw fault('OUT_OF_RANGE', contents, `There is no time ${this.toString()}`);
  }

  /** −1, 0 or 1 as this is before, at or after `other`, whatever their types. */
  compare(other: Time): -1 | 0 | 1 {
    if (!isTime(other)) throw badArgument('other must be a Time');
    return Math.sign(this.toDate().getTime() - other.toDate().getTime()) as -1 | 0 | 1;
  }

  /** The same moment as a Date. */
  toDate(): Date {
    const date = new Date(Date.UTC(2000, 0, 1, this.hour, this.minute, this.second));
    date.setUTCFullYear(this.year, this.month - 1, this.day); // Date.UTC takes year 99 for 1999
    return date;
  }

  /** `YYYY-MM-DDThh:mm:ssZ`. */
  toString(): string {
    const two = (value: number): string => String(value).padStart(2, '0');
    const date = `${String(this.year).padStart(4, '0')}-${two(this.month)}-${two(this.day)}`;
    return `${date}T${two(this.hour)}:${two(this.minute)}:${two(this.second)}Z`;
  }

  /** As `toString`. */
  toJSON(): string {
    return this.toString();
  }
}

function isTime(value: unknown): boolean {
  return value instanceof Time;
}

function exists({ year, month, day, hour, minute, second }: Time): boolean {
  const isLeap = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
  const days = month > 12 ? 0 : DAYS_IN_MONTH[month] + Number(month === 2 && isLeap);
  return day >= 1 && day <= days && hour < 24 && minute < 60 && second < 60;
}
