import { Sha3Error, wrongValue } from '../core/extend.js';
import { type PartEngine, replay } from './part-engine.js';

/** Has the place as `offset`, for a caller that wants to ask for those bytes again. */
function refusal(code: Sha3Error['code'], offset: number, message: string): Sha3Error {
  return Object.assign(new Sha3Error(code, message), { offset });
}

function checkNeighbour(whole: PartEngine, { scheme, offset, size }: PartEngine): void {
  const difference = scheme.differenceFrom(whole.scheme);
  if (difference !== undefined) {
    const message = `The part at offset ${offset} does not belong with the one at ${whole.offset}: its ${difference}`;
    throw refusal('ERR_SHA3_PARTS_DIFFER', offset, message);
  }
  const end = whole.offset + whole.size;
  if (offset > end) {
    const message = `The parts leave a gap from offset ${end}, and the next starts at ${offset}`;
    throw refusal('ERR_SHA3_PARTS_DO_NOT_MEET', end, message);
  }
  if (offset < end && size > 0) {
    const message = `The parts overlap: one starts at offset ${offset}, but those before it reach ${end}`;
    throw refusal('ERR_SHA3_PARTS_DO_NOT_MEET', offset, message);
  }
}

/** A new engine, which shares the digests of the others. It hashes only the leaves at the cuts. */
export function join(engines: PartEngine[]): PartEngine {
  const first = engines.sort((a, b) => a.offset - b.offset).shift();
  if (first === undefined) throw wrongValue('parts is empty. An empty message is one empty Part.');
  const whole = first.clone() as PartEngine;
  for (const engine of engines) {
    checkNeighbour(whole, engine);
    replay(engine.contents(), whole);
  }
  return whole;
}
