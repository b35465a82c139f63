// Checks on the values that QSC's constructions take.
import { rangeError, toInteger, typeError } from '../../core/extend.js';

/** The rate at each of QSC's strengths. */
export const RATES: Readonly<Record<number, number>> = { 128: 168, 256: 136, 512: 72 };

export const SPONGE_RANGES = { rate: [72, 168], suffix: [0x01, 0x7f], rounds: [12, 48] } as const;

export function toRounds(value: unknown): number {
  const rounds = toInteger(value, 'rounds', ...SPONGE_RANGES.rounds);
  if (rounds % 2 === 0) return rounds;
  throw rangeError(`rounds must be even, not ${rounds}`);
}

export function toRate(value: number | undefined): number {
  if (value === undefined) throw typeError('ERR_MISSING_ARGS', 'This sponge needs a rate');
  if (Object.values(RATES).includes(value)) return value;
  throw rangeError(`rate must be 72, 136 or 168, not ${value}`);
}

/** In QSC the key's length selects the variant, so another length would not interoperate. */
export function checkKpaKey(strength: number, key: Uint8Array, what: string): void {
  if (8 * key.length === strength) return;
  throw rangeError(
    `${what} must have ${strength / 8} bytes for kpa${strength}, not ${key.length}. ` +
      'KPA-128, KPA-256 and KPA-512 take 16, 32 and 64.',
  );
}
