import { wrongValue } from '../core/extend.js';
import { errorAt } from './errors.js';
import { PartEngine, replay } from './part-engine.js';

function checkNeighbour(whole: PartEngine, { scheme, offset, size }: PartEngine): void {
  const difference = scheme.differenceFrom(whole.scheme);
  if (difference !== undefined) {
    const message = `The part at offset ${offset} does not belong with the one at ${whole.offset}: its ${difference}`;
    throw errorAt(offset, 'ERR_SHA3_PARTS_DIFFER', message);
  }
  const end = whole.offset + whole.size;
  if (offset > end) {
    const message = `The parts leave a gap from offset ${end}, and the next starts at ${offset}`;
    throw errorAt(end, 'ERR_SHA3_PARTS_DO_NOT_MEET', message);
  }
  if (offset < end && size > 0) {
    const message = `The parts overlap: one starts at offset ${offset}, but those before it reach ${end}`;
    throw errorAt(offset, 'ERR_SHA3_PARTS_DO_NOT_MEET', message);
  }
}

/** A new engine, which shares the digests of the others. It hashes only the leaves at the cuts. */
export function join(engines: PartEngine[]): PartEngine {
  const first = engines.sort((a, b) => a.offset - b.offset).shift();
  if (first === undefined) throw wrongValue('parts is empty. An empty message is one empty Part.');
  const whole = new PartEngine(first.scheme, first.offset);
  whole.restore(first);
  for (const engine of engines) {
    checkNeighbour(whole, engine);
    replay(engine.contents(), whole);
  }
  return whole;
}
