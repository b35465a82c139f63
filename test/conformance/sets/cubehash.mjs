// CubeHash with its parameters spelled out.
import { CubeHash } from 'sha3-native';

export const files = /\/cubehash(\/examples)?\.json$/;

export function run({ text }, tally) {
  for (const [index, { bits, message, digest, ...options }] of JSON.parse(text).entries()) {
    const compute = () => new CubeHash(bits, options).update(message, 'hex').hexdigest();
    tally.check(`case ${index}`, compute, digest);
  }
}
