// Draws one case as plain data. It leaves out only what Node itself makes meaningless.
import { dice } from '../../support/dice.mjs';
import { BODY, KiB, MiB } from './body.mjs';
import { INPUTS } from './inputs.mjs';

const SIZES = [0, 1, 1000, 2049, 16 * KiB, 16 * KiB + 1, 70_001, 300_000, 700_000];
const CHUNK_SIZES = [1, 137, 2048, 5000, 16 * KiB, 64 * KiB, 200_000];
const MOST_CHUNKS = 200;
/** Readers that have no say in how fast a stream flows. */
const PASSIVE = ['a watcher', 'an unread copy'];
const OVER = ['spent', 'destroyed'];

export const TAPS = ['hashThrough in a pipeline', 'hashThrough by pipe', 'HashTransformStream'];

/** Keeps out pairs of readers for which Node gives no backpressure, or no data, whatever we do. */
function callsFor(input, other) {
  const calls = ['hashAsync', 'hashAsync', 'updateAsync'];
  if (PASSIVE.includes(other)) return calls;
  return [...calls, ...input.taps];
}

function drawHash({ pick, oneIn }, calls, size) {
  const call = pick(calls);
  // The reference for KMAC is too slow for a long body.
  const mac = size > 100 * KiB ? 'hmac-sha3-256' : 'kmac256';
  return {
    call,
    algorithm: pick(['sha3-256', 'sha3-256', mac, 'kt128']),
    usesObject: call === 'updateAsync' || (TAPS.includes(call) && oneIn(2)),
    hasAlso: oneIn(4),
    expected: call === 'updateAsync' ? 'none' : pick(['none', 'none', 'none', 'right', 'wrong']),
    reportsProgress: size > MiB || oneIn(2),
  };
}

export function drawPlan(seed, index) {
  const roll = dice(`${seed}/${index}`);
  const { below, pick, oneIn, shuffle } = roll;
  const kind = pick(Object.keys(INPUTS));
  const input = INPUTS[kind];

  // Only a body that is well past the bounds on memory can show that they hold.
  const isLong = oneIn(5);
  const longSize = oneIn(10) ? BODY.length : 3 * MiB;
  const size = isLong ? longSize : pick(SIZES);
  const chunkSize = pick(CHUNK_SIZES.filter((each) => each * MOST_CHUNKS >= size));

  const past = oneIn(2) ? 'nothing' : pick(input.befores);
  const before = isLong && OVER.includes(past) ? 'nothing' : past;
  const isOver = OVER.includes(before);
  const ending = isOver || isLong || oneIn(2) ? 'whole' : pick(input.endings);
  // A producer that never ends sends a part, or even all, and then holds still.
  const neverEnds = ['cut', 'failed', 'aborted'].includes(ending);
  const sent = neverEnds ? pick([0, below(size + 1), below(size + 1), size]) : size;

  const setters = input.others.filter((each) => !PASSIVE.includes(each));
  const other = pick(isLong && setters.length > 0 ? setters : ['nobody', ...input.others]);
  const calls = callsFor(input, other);
  const hashes = Array.from({ length: pick([1, 1, 1, 2, 2, 3]) }, () =>
    drawHash(roll, calls, size),
  );
  const [subject] = hashes;
  subject.hasSignal = ending.startsWith('aborted') || oneIn(4);
  const readers = shuffle([...hashes, ...(other === 'nobody' ? [] : [{ other }])]);
  // A call that is locked out has no stream to abort.
  if (input.sharing === 'the first reader gets all' && ending.startsWith('aborted'))
    readers.unshift(...readers.splice(readers.indexOf(subject), 1));
  for (const [i, reader] of readers.entries()) {
    reader.joins = i === 0 ? 'at once' : pick(['at once', 'at once', 'a microtask later', 'late']);
    reader.stallsAt = below(Math.min(size, MiB) + 1);
    // Nothing tells the far end of a web pipe that its source was spent or cancelled.
    if (reader.call === 'HashTransformStream' && (isOver || i > 0))
      Object.assign(reader, { call: 'hashAsync', usesObject: false });
    // A wrong message fails a pipeline, which then closes the stream under the other readers.
    if (readers.length > 1 && reader.expected === 'wrong') reader.expected = 'right';
  }

  return {
    kind,
    size,
    chunkSize,
    pace: pick(['flat out', 'flat out', 'a chunk a turn']),
    before,
    header: before === 'partly read' ? Math.min(sent, pick([1, 100, 5000])) : 0,
    // Whether the producer gets time to do all that it can before anyone reads.
    isEarly: oneIn(3),
    readers,
    ending,
    neverEnds,
    sent,
    turnsBeforeEnding: pick([0, 1, 5]),
    // Picks among the ways that an input has of being set up, and of being cut.
    variant: below(12),
  };
}
