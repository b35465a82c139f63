// NIST CAVP's response files for SHA-3 and SHAKE, both byte and bit oriented.
import { Digest, hash } from 'sha3-native';
import { fromHex, squeezeLow } from '../bits.mjs';
import { checkChain, firstBytes } from '../long-cases.mjs';
import { readRecords } from '../records.mjs';

export const files = /\/(SHA3_\d+|SHAKE\d+)(ShortMsg|LongMsg|VariableOut|Monte)\.rsp$/;

function shakeStep(algorithm, headers) {
  const [least, most] = ['Minimum', 'Maximum'].map(
    (end) => headers[`${end} Output Length (bits)`] / 8,
  );
  let length = most;
  return (previous) => {
    const output = hash(algorithm, firstBytes(previous, 16), { length });
    length = least + (output.readUInt16BE(length - 2) % (most - least + 1));
    return output;
  };
}

export function run({ path, text }, tally) {
  const [, algorithm, kind] = files.exec(path);
  const isXof = algorithm.startsWith('SHAKE');
  const records = [...readRecords(text)];
  if (kind === 'Monte' && records.length > 0) {
    const [first] = records;
    const step = isXof ? shakeStep(algorithm, first) : (previous) => hash(algorithm, previous);
    checkChain(tally, fromHex(first.Seed ?? first.Msg), step, records);
    return;
  }
  for (const { label, Msg, Len = 4 * Msg.length, Outputlen, answer } of records) {
    const compute = () => {
      const hasher = new Digest(algorithm).updateBits(fromHex(Msg), Number(Len));
      return isXof ? squeezeLow(hasher, Number(Outputlen)).toString('hex') : hasher.hexdigest();
    };
    tally.check(label, compute, answer);
  }
}
