// The layout that NIST's ACVP files share.
import { fromHex } from './bits.mjs';

/** Every test with its group's fields beneath its own, and with its answers in lower case. */
export function* readTests(text) {
  const { algorithm, testGroups } = JSON.parse(text);
  for (const { tests, ...group } of testGroups) {
    for (const test of tests) {
      const label = `tcId ${test.tcId}`;
      yield {
        ...group,
        ...test,
        algorithm,
        label,
        kdfLabel: test.label,
        answer: (test.md ?? test.mac ?? test.derivedKey)?.toLowerCase(),
        customization: group.hexCustomization ? fromHex(test.customizationHex) : test.customization,
        checkpoints: test.resultsArray?.map(({ md }, i) => ({
          label: `${label}, checkpoint ${i}`,
          answer: md.toLowerCase(),
        })),
      };
    }
  }
}

export const RAGGED_FIXED_OUTPUT = 'the output length is hashed, and is not whole bytes';
