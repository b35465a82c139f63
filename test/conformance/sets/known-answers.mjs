// Files in the SHA-3 competition's layout: XKCP's for FIPS 202, Keccak's and CubeHash's.
import { CubeHash, Digest } from 'sha3-native';
import { fromHex, highToLow } from '../bits.mjs';
import { readRecords } from '../records.mjs';

export const files =
  /\/(?:(keccak|cubehash)\/(?:Short|Long)MsgKAT_(\d+)|ShortMsgKAT_(SHA3-\d+|SHAKE\d+))\.txt$/;

export function run({ path, text }, tally) {
  const [, family, bits, standardName] = files.exec(path);
  for (const { label, Msg, Len, answer } of readRecords(text)) {
    const compute = () => {
      const length = Number(Len);
      const message = family === 'keccak' ? highToLow(fromHex(Msg), length) : fromHex(Msg);
      const hasher =
        family === 'cubehash'
          ? new CubeHash(Number(bits))
          : new Digest(standardName ?? `keccak-${bits}`);
      hasher.updateBits(message, length);
      return hasher.hexdigest(standardName?.startsWith('SHAKE') ? 512 : undefined);
    };
    tally.check(label, compute, answer);
  }
}
