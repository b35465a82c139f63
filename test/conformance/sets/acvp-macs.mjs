// NIST ACVP's tests of HMAC, KMAC and SP 800-108's key derivation.
import { createHmac, HMAC, KMAC, kmacKdf } from 'sha3-native';
import { RAGGED_FIXED_OUTPUT, readTests } from '../acvp.mjs';
import { fromHex, highToLow, squeezeHigh } from '../bits.mjs';

export const files = /\/(HMAC-SHA3-\d+-2\.0|KMAC-\d+-1\.0|KDF-KMAC-Sp800-108r1)\.json$/;

function checkHmac({ algorithm, label, key, msg, macLen, answer }, tally) {
  const tags = () =>
    [new HMAC(algorithm, fromHex(key)), createHmac(algorithm, key, { encoding: 'hex' })]
      .map((hmac) =>
        hmac
          .update(msg, 'hex')
          .digest()
          .toString('hex', 0, macLen / 8),
      )
      .join();
  tally.check(label, tags, `${answer},${answer}`);
}

function checkKmac(test, tally) {
  const { algorithm, xof, key, keyLen, msg, msgLen, macLen, customization, answer } = test;
  if (keyLen % 8 !== 0) return tally.skip('the key is not whole bytes');
  if (!xof && macLen % 8 !== 0) return tally.skip(RAGGED_FIXED_OUTPUT);
  const matches = () => {
    const kmac = new KMAC(algorithm, xof ? 0 : macLen / 8, fromHex(key), customization);
    kmac.updateBits(highToLow(fromHex(msg), msgLen), msgLen);
    return xof ? squeezeHigh(kmac, macLen).toString('hex') === answer : kmac.verify(answer);
  };
  tally.check(test.label, matches, test.testPassed ?? true);
}

function checkDerivation(test, tally) {
  const { macMode, context, derivedKeyLength, keyDerivationKey: key, kdfLabel } = test;
  const derive = () =>
    kmacKdf(macMode, fromHex(key), {
      label: fromHex(kdfLabel),
      context: fromHex(context),
      length: derivedKeyLength / 8,
      encoding: 'hex',
    });
  tally.check(test.label, derive, test.answer);
}

const checks = { HMAC: checkHmac, KMAC: checkKmac, KDF: checkDerivation };

export function run({ text }, tally) {
  for (const test of readTests(text)) checks[test.algorithm.split('-')[0]](test, tally);
}
