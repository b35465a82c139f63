// What the library promises about a plan, and the ways in which a play of it broke those promises.
import { createHash } from 'node:crypto';
import { BODY, digestOf, MiB } from './body.mjs';
import { INPUTS } from './inputs.mjs';
import { TAPS } from './plan.mjs';
import { TOO_LATE } from './readers.mjs';

const PREMATURE = 'ERR_STREAM_PREMATURE_CLOSE';
const SPENT = 'ERR_SHA3_INPUT_SPENT';

/** The most bytes that may have left the producer and not yet been consumed. */
const MOST_LAG = 1.5 * MiB;
/** A tree hash also has a slice under way on each thread. */
const MOST_TREE_LAG = 8 * MiB;

/** A tap that is piped from a spent stream fails, and its plumbing destroys the stream with that error. */
const hasSpentTap = ({ size }, { seen }) =>
  size > 0 && seen.some(({ reader, start }) => TAPS.includes(reader.call) && start === size);

/** Whether a hash may give its digest, and the codes that it may fail with. Each has a cause. */
function allowedFor(plan, { reader, start, hadEnded }, record) {
  const { kind, size, before, ending, readers } = plan;
  const { sharing } = INPUTS[kind];
  const isOwn = sharing === 'each reader has its own';
  const codes = [];
  let mayGiveDigest = true;
  const may = (...more) => codes.push(...more);
  const must = (...more) => {
    may(...more);
    mayGiveDigest = false;
  };

  if (sharing === 'the first reader gets all' && reader !== readers[0]) {
    const isUntouched = start === size || ending === 'aborted before the call';
    (isUntouched ? may : must)(SPENT);
  }
  if (before === 'destroyed') {
    // A web stream that was cancelled looks like one that was read.
    const signs = kind === 'web stream' ? [SPENT] : [PREMATURE, 'E_MODEL'];
    (size === 0 ? may : must)(...signs);
  }
  // Between its last byte and its end, a stream is as much spent as it is empty.
  if (!isOwn && size > 0 && start === size) (hadEnded ? must : may)(SPENT);
  // A web stream shows that it was read, but not whether that gave any bytes.
  if (kind === 'web stream' && before === 'spent') may(SPENT);
  if (hasSpentTap(plan, record)) may(SPENT);

  if (ending === 'cut') must(PREMATURE, ...record.cutCodes);
  if (ending === 'failed') {
    if (isOwn) must('NotReadableError', 'ERR_SHA3_INPUT_CHANGED');
    else must('E_MODEL', ...(kind.startsWith('HTTP/2') ? [PREMATURE] : []));
  }
  if (ending.startsWith('aborted')) {
    const isRace = ending === 'aborted at its end';
    if (reader.hasSignal) (isRace ? may : must)('ABORT_ERR');
    else if (!isOwn) (ending === 'aborted' ? must : may)('ABORT_ERR', PREMATURE, 'ECONNRESET');
  }
  if (reader.expected === 'wrong' && mayGiveDigest) must('ERR_SHA3_MISMATCH');
  return { mayGiveDigest, codes };
}

const codeOf = (error) => (error instanceof DOMException ? error.name : error?.code);

function* faultsOfHash(plan, seen, record) {
  const { reader, start, outcome, object, also, consumer, plumbing } = seen;
  const { algorithm, usesObject } = reader;
  const { mayGiveDigest, codes } = allowedFor(plan, seen, record);
  const hasFailed = 'error' in outcome;
  const due = plan.size - start;

  if (hasFailed && !codes.includes(codeOf(outcome.error)))
    yield `failed with ${codeOf(outcome.error)} (${outcome.error}), but may only give: ${[...(mayGiveDigest ? ['its digest'] : []), ...codes].join(', ')}`;
  if (!hasFailed && !mayGiveDigest) yield `gave a digest, but must fail with: ${codes.join(', ')}`;
  else if (!hasFailed && outcome.value !== digestOf(algorithm, start, plan.size, usesObject))
    yield `gave a wrong digest of the ${due} bytes from ${start}`;

  // A tap keeps what it has hashed, and a call that fails keeps nothing.
  const kept = hasFailed ? (seen.bytesHashed ?? 0) : due;
  if (seen.bytesHashed !== undefined && seen.bytesHashed !== kept)
    yield `counts ${seen.bytesHashed} bytes as hashed, of ${due}`;
  if (object && object.hexdigest() !== digestOf(algorithm, start, start + kept, true))
    yield `left its object with something other than ${kept} more bytes`;
  if (also && also.ours.hexdigest() !== digestOf('sha3-256', start, start + kept, true))
    yield `left our object in \`also\` with something other than ${kept} more bytes`;
  const sha256 = () => createHash('sha256').update(BODY.subarray(start, plan.size)).digest();
  if (also && !hasFailed && !also.sha256.digest().equals(sha256()))
    yield 'gave the wrong bytes to the SHA-256 in `also`';

  if (plumbing === undefined) return;
  if (!consumer.isIntact) yield 'passed on wrong bytes';
  if (plumbing.status === 'fulfilled' && hasFailed) yield 'failed, but its pipes did not';
  if (plumbing.status === 'fulfilled' && consumer.count !== due)
    yield `passed on ${consumer.count} of ${due} bytes, with no error`;
  if (plumbing.status === 'rejected' && !hasFailed && codes.length === 0)
    yield `gave its digest, but its pipes failed with ${plumbing.reason}`;
  if (reader.expected === 'wrong' && due > 0 && consumer.count === due)
    yield 'let a wrong message arrive whole';
}

function* faultsOfOther(plan, { reader, start, consumer, outcome }, record) {
  const { kind, size, before, ending, readers } = plan;
  if (reader.other === 'a watcher' || outcome.value === TOO_LATE) return;
  const { sharing } = INPUTS[kind];
  const isLockedOut = sharing === 'the first reader gets all' && reader !== readers[0];
  const isDisturbed =
    sharing === 'each reader has its own' ? ending === 'failed' : ending !== 'whole';
  if (!consumer.isIntact) yield 'got wrong bytes';
  if (isLockedOut || before === 'destroyed') return;
  if ('error' in outcome) {
    if (!isDisturbed && !hasSpentTap(plan, record))
      yield `failed for no cause, with ${outcome.error}`;
  } else if (consumer.count !== size - start && !(ending === 'cut' && outcome.admitsCut)) {
    yield `got ${consumer.count} of ${size - start} bytes, and no error`;
  }
}

function* faultsOfMemory({ readers }, { reader, lag }) {
  const mostFor = ({ algorithm }) => (algorithm === 'kt128' ? MOST_TREE_LAG : MOST_LAG);
  const isTap = ({ call }) => TAPS.includes(call);
  // An unread copy holds the whole body, as its author chose. Any pipe's 'drain' undoes a pause.
  const isExempt =
    reader.other === 'an unread copy' ||
    (reader.other === 'a listener that pauses' && readers.some(isTap));
  if (lag.hash > mostFor(reader)) yield `let ${lag.hash} bytes wait to be hashed`;
  if (lag.consumer > mostFor(reader) && !isExempt)
    yield `had ${lag.consumer} bytes waiting for its consumer`;
}

/** A sentence for each broken promise. */
export function faultsOf(plan, record) {
  const faults = plan.readers.flatMap((reader, i) => {
    const seen = record.seen[i];
    const found =
      seen?.outcome === undefined
        ? [seen ? 'never settled' : 'never got to join']
        : [
            ...(reader.call ? faultsOfHash(plan, seen, record) : faultsOfOther(plan, seen, record)),
            ...faultsOfMemory(plan, seen),
          ];
    return found.map((fault) => `Reader ${i}, ${reader.call ?? reader.other}, ${fault}`);
  });
  if (plan.ending === 'aborted' && record.isClosed === false)
    faults.push('The abort left the stream open');
  return faults;
}
