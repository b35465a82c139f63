// NIST ACVP's tests of cSHAKE, TupleHash and ParallelHash, with their Monte Carlo chains.
import { CSHAKE, ParallelHash, TupleHash } from 'sha3-native';
import { RAGGED_FIXED_OUTPUT, readTests } from '../acvp.mjs';
import { fromHex, highToLow, squeezeHigh } from '../bits.mjs';
import { checkChain, firstBytes } from '../long-cases.mjs';

export const files = /\/(cSHAKE|TupleHash|ParallelHash)-\d+-1\.0\.json$/;

/** `elements` is the tuple, or else holds the message alone, of which `bits` are hashed. */
function outputOf(family, test, elements, bits) {
  const { algorithm, xof = true, outLen, functionName: name, customization, blockSize } = test;
  const length = xof ? 0 : outLen / 8;
  let hasher;
  if (family === 'TupleHash') {
    hasher = new TupleHash(algorithm, length, { customization });
    for (const element of elements) hasher.update(element);
  } else {
    hasher =
      family === 'cSHAKE'
        ? new CSHAKE(algorithm, length, { name, customization })
        : new ParallelHash(algorithm, length, { blockSize, customization });
    hasher.updateBits(elements[0], bits);
  }
  return xof ? squeezeHigh(hasher, outLen) : hasher.digest();
}

function checkSingle(family, test, tally) {
  const { label, xof = true, msg, tuple, len, outLen, blockSize, answer } = test;
  // Where a last block would hold less than a byte, NIST's answer leaves that block out.
  const isCut = family === 'ParallelHash' && len % (8 * blockSize) < 8;
  const bits = isCut ? len - (len % 8) : len;
  if (family !== 'cSHAKE' && [bits].flat().some((count) => count % 8 !== 0))
    return tally.skip(`${family} takes whole bytes, and the message is not`);
  if (!xof && outLen % 8 !== 0) return tally.skip(RAGGED_FIXED_OUTPUT);
  const elements = tuple?.map(fromHex) ?? [highToLow(fromHex(msg), len)];
  tally.check(label, () => outputOf(family, test, elements, bits).toString('hex'), answer);
}

function nextTuple(previous) {
  const bytes = firstBytes(previous, 36);
  const count = ((bytes[0] >> 5) % 4) + 1;
  const size = bytes.length / count;
  return Array.from({ length: count }, (_, i) => bytes.subarray(i * size, (i + 1) * size));
}

function lastSixteenBits(output, bitLength) {
  return (output.readUIntBE(output.length - 3, 3) >> (8 * output.length - bitLength)) & 0xffff;
}

function chainStep(family, test) {
  const { minOutLen, maxOutLen, outLenIncrement, minBlockSize, maxBlockSize } = test;
  const next = { ...test, outLen: maxOutLen, blockSize: minBlockSize };
  return (previous) => {
    const elements = family === 'TupleHash' ? nextTuple(previous) : [firstBytes(previous, 16)];
    const output = outputOf(family, next, elements, 128);
    const tail = lastSixteenBits(output, next.outLen);
    const extra = tail % (maxOutLen - minOutLen + 1);
    next.outLen = minOutLen + extra - (extra % outLenIncrement);
    next.customization = Buffer.of(...elements[0], tail >> 8, tail).map((x) => 65 + (x % 26));
    if (family === 'ParallelHash')
      next.blockSize = minBlockSize + ((tail & 0xff) % (maxBlockSize - minBlockSize + 1));
    return output;
  };
}

export function run({ path, text }, tally) {
  const [, family] = files.exec(path);
  for (const test of readTests(text)) {
    const { checkpoints, xof = true, outLenIncrement, msg, tuple } = test;
    if (checkpoints === undefined) checkSingle(family, test, tally);
    else if (!xof && outLenIncrement % 8 !== 0)
      checkpoints.forEach(() => tally.skip(RAGGED_FIXED_OUTPUT));
    else checkChain(tally, fromHex(msg ?? tuple[0]), chainStep(family, test), checkpoints);
  }
}
