import { rangeError, Sha3Error, wrongValue } from '../../core/extend.js';

/** What an object's options allow beyond whole messages with one value of associated data each. */
export interface FramingRules {
  readonly chunkSize?: number | undefined;
  readonly isLoose?: boolean;
  readonly hasOneMessage?: boolean;
}

function outOfOrder(message: string): Sha3Error {
  return new Sha3Error('ERR_SHA3_CALL_ORDER', message);
}

export function qmacIsSpent(): Sha3Error {
  return new Sha3Error(
    'ERR_SHA3_QMAC_REUSED',
    'A QMAC state may make one tag, because a chain of them can be forged. Create a new object with ' +
      'a new nonce or, to match a peer regardless, set hazardousChainedQmac: true.',
  );
}

/** A tag does not record how its message was split over calls, so only one split is allowed. */
export class Framing {
  position: 'start' | 'associated' | 'inside' | 'spent' = 'start';

  constructor(readonly rules: FramingRules) {}

  checkAssociatedData(): void {
    if (this.position === 'spent') throw qmacIsSpent();
    if (this.position === 'start' || this.rules.isLoose === true) return;
    throw outOfOrder('A message takes one value of associated data, before any of its text.');
  }

  checkWholeMessage(): void {
    if (this.position === 'spent') throw qmacIsSpent();
    if (this.position !== 'inside') return;
    throw outOfOrder('A message is under way. End it with extendedTransform(data, true).');
  }

  checkChunk(length: number, isFinal: boolean): void {
    if (this.position === 'spent') throw qmacIsSpent();
    const { chunkSize, isLoose } = this.rules;
    if (chunkSize === undefined) {
      if (isFinal || isLoose === true) return;
      throw wrongValue('A message in chunks needs the option chunkSize, the same at both ends');
    }
    if (isFinal ? length <= chunkSize : length === chunkSize) return;
    const rule = isFinal ? 'The last chunk must have at most' : 'Each chunk but the last must have';
    throw rangeError(`${rule} ${chunkSize} bytes of text (chunkSize), not ${length}`);
  }

  noteAssociatedData(): void {
    if (this.position === 'start') this.position = 'associated';
  }

  noteChunk(isFinal: boolean): void {
    if (isFinal) this.position = this.rules.hasOneMessage === true ? 'spent' : 'start';
    else this.position = 'inside';
  }
}
