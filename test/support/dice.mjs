import { createHash } from 'node:crypto';

export const SEED = Number(process.env.SHA3_TEST_SEED ?? 202);

/** Choices that depend on `label` alone, for cases that are too slow or too racy to shrink. */
export function dice(label) {
  let rolls = 0;
  const below = (limit) =>
    createHash('sha256').update(`${label}/${rolls++}`).digest().readUInt32LE() % limit;
  const pick = (choices) => choices[below(choices.length)];
  const shuffle = (items) => {
    const left = [...items];
    return items.map(() => left.splice(below(left.length), 1)[0]);
  };
  return { below, pick, shuffle, oneIn: (count) => below(count) === 0 };
}
