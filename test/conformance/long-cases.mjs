// The two kinds of case that take many calls: Monte Carlo chains and repeated messages.

const STEPS_A_CHECKPOINT = 1000;
const SMALLEST_LARGE_MESSAGE = 2 ** 30;
const PIECE = 2 ** 20;

/**
 * Checks each checkpoint of a chain as one case.
 * @param {(previous: Buffer) => Buffer} step
 * @param {{ label: string, answer: string }[]} checkpoints
 */
export function checkChain(tally, seed, step, checkpoints) {
  let output = seed;
  for (const { label, answer } of checkpoints) {
    const advance = () => {
      for (let i = 0; i < STEPS_A_CHECKPOINT; i++) output = step(output);
      return output.toString('hex');
    };
    tally.check(label, advance, answer);
  }
}

/** The first `length` bytes, padded with zeros. */
export const firstBytes = (bytes, length) => Buffer.concat([bytes], length);

/** Checks the digest of `unit` repeated and cut to `length` bytes. */
export function checkRepeated(tally, { label, hasher, unit, length, answer, large }) {
  if (length >= SMALLEST_LARGE_MESSAGE && !large) {
    tally.skip('the message has 1 GiB or more; pass --large');
    return;
  }
  const compute = () => {
    for (let left = length, piece; left > 0; left -= piece.length) {
      piece ??= Buffer.alloc(unit.length * Math.ceil(PIECE / unit.length), unit);
      hasher.update(piece.subarray(0, left));
    }
    return hasher.hexdigest();
  };
  tally.check(label, compute, answer);
}
