// The ways in which Perl's sha3sum can turn a file into a message.
import { isUtf8 } from 'node:buffer';

/** As written between a line's digest and name: text, binary, universal newlines, bits. */
export type Mode = ' ' | '*' | 'U' | '^';

export const isMode = (character: string): character is Mode => /^[ *U^]$/.test(character);
export const keepsBytes = (mode: Mode): boolean => mode === ' ' || mode === '*';

/** How much of a file Perl looks at to tell text from binary. */
export const TEXT_SAMPLE = 512;

const CR = 0x0d;
const LF = 0x0a;

/** Perl's `-T`: UTF-8 beyond ASCII, or no NUL and at most a third of odd bytes. */
function looksLikeText(start: Buffer): boolean {
  const sample = start.toString('latin1', 0, TEXT_SAMPLE);
  const cutCharacter = /(?:[\xc2-\xdf]|[\xe0-\xef][\x80-\xbf]?|[\xf0-\xf4][\x80-\xbf]{0,2})$/;
  const whole = start.subarray(0, sample.replace(cutCharacter, '').length);
  if (/[\x80-\xff]/.test(sample) && isUtf8(whole)) return true;
  // eslint-disable-next-line no-control-regex
  const odd = sample.replace(/[ -~\b\t\n\f\r\x1b]/g, '');
  return !odd.includes('\0') && 3 * odd.length <= sample.length;
}

/** Turns a file's chunks into the message's. It may overwrite them. */
export interface Filter {
  apply(chunk: Buffer): Buffer;
  /** The bits after the last whole byte, as a number. */
  readonly rest?: { value: number; count: number };
}

class UniversalNewlines implements Filter {
  private isText: boolean | undefined;
  private previous = 0;

  apply(chunk: Buffer): Buffer {
    if (!(this.isText ??= looksLikeText(chunk))) return chunk;
    let length = 0;
    for (let i = 0; i < chunk.length; i++) {
      const byte = chunk[i];
      if (byte !== LF || this.previous !== CR) chunk[length++] = byte === CR ? LF : byte;
      this.previous = byte;
    }
    return chunk.subarray(0, length);
  }
}

class Bits implements Filter {
  readonly rest = { value: 0, count: 0 };

  apply(chunk: Buffer): Buffer {
    const { rest } = this;
    let length = 0;
    for (let i = 0; i < chunk.length; i++) {
      const bit = chunk[i] - 0x30;
      if (bit !== 0 && bit !== 1) continue;
      rest.value = (rest.value << 1) | bit;
      if (++rest.count < 8) continue;
      chunk[length++] = rest.value;
      rest.value = rest.count = 0;
    }
    return chunk.subarray(0, length);
  }
}

export function filterFor(mode: Mode): Filter | undefined {
  if (keepsBytes(mode)) return undefined;
  return mode === 'U' ? new UniversalNewlines() : new Bits();
}
