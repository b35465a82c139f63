// The Keccak team's trace of Keccak-f[1600]. Keccak-p with n rounds is the last n of them, so the
// state before each round must lead to the final state. A round's inner steps are not in the API.
import { keccakP1600 } from 'sha3-native';
import { fromHex } from '../bits.mjs';

export const files = /\/KeccakF-1600-IntermediateValues\.txt$/;

const ROUNDS = 24;

/** The hex under each `heading`, as bytes in the order printed. */
const statesUnder = (heading, text) =>
  Array.from(
    text.matchAll(new RegExp(`${heading}:\\s+((?:[0-9A-F]{2,16}(?:\\s+|$))+)`, 'g')),
    (match) => fromHex(match[1].replace(/\s/g, '')),
  );

export function run({ text }, tally) {
  for (const [example, trace] of text.split('+++ Example').slice(1).entries()) {
    const [input] = statesUnder('Input of permutation', trace);
    const [output] = statesUnder('State after permutation', trace);
    const afterRounds = statesUnder('After iota', trace).map((lanes) => lanes.swap64());
    if (afterRounds.length !== ROUNDS) throw new Error(`example ${example} lacks some rounds`);
    for (const [round, state] of [input, ...afterRounds.slice(0, -1)].entries()) {
      const label = `example ${example}, from round ${round}`;
      tally.check(label, () => keccakP1600(state, ROUNDS - round), output);
    }
  }
}
