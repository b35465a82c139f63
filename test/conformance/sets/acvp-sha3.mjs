// NIST ACVP's tests of SHA-3: single messages, Monte Carlo chains and large messages.
import { Digest, hash } from 'sha3-native';
import { readTests } from '../acvp.mjs';
import { fromHex, highToLow } from '../bits.mjs';
import { checkChain, checkRepeated } from '../long-cases.mjs';

export const files = /\/SHA3-\d+-2\.0\.json$/;

export function run({ text, large }, tally) {
  for (const { algorithm, label, msg, len, largeMsg, checkpoints, answer } of readTests(text)) {
    const hasher = new Digest(algorithm);
    if (checkpoints !== undefined) {
      checkChain(tally, fromHex(msg), (previous) => hash(algorithm, previous), checkpoints);
    } else if (largeMsg !== undefined) {
      const [unit, length] = [fromHex(largeMsg.content), largeMsg.fullLength / 8];
      checkRepeated(tally, { label, hasher, unit, length, answer, large });
    } else {
      const compute = () => hasher.updateBits(highToLow(fromHex(msg), len), len).hexdigest();
      tally.check(label, compute, answer);
    }
  }
}
