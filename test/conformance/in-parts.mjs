import { Part } from 'sha3-native/parts';

/** Passes on a tree hash's result, if saved parts of the message give the same when they are joined. */
export function alsoInParts(result, algorithm, message, options) {
  if (!/^(kt|parallelhash)/i.test(algorithm)) return result;
  const starts = [0, 1, 3, 6].map((sevenths) => Math.floor((sevenths * message.length) / 7));
  const saved = starts.map((offset, i) =>
    new Part(algorithm, { ...options, offset, length: result.length })
      .update(message.subarray(offset, starts[i + 1]))
      .exportState(),
  );
  if (Part.join(saved.reverse().map(Part.importState)).digest().equals(result)) return result;
  throw new Error('its parts give another result');
}
