import type { Algorithm } from './algorithm.js';
import { Catalogue } from './catalogue.js';
import type { AlgorithmName } from './names.js';
import * as rows from './rows.js';

const SIZES = [224, 256, 384, 512];
const STRENGTHS = [128, 256];

function withXofs(row: (strength: number, isXof: boolean) => Algorithm): Algorithm[] {
  return [false, true].flatMap((isXof) => STRENGTHS.map((strength) => row(strength, isXof)));
}

export const table = new Catalogue(
  [
    ...SIZES.map((bits) => rows.plainSponge('sha3-', bits, 0x06)),
    ...[224, 256, 288, 384, 512].map((bits) => rows.plainSponge('keccak-', bits, 0x01)),
    ...STRENGTHS.map((strength) => rows.plainSponge('shake', strength, 0x1f)),
    ...STRENGTHS.map(rows.cshake),
    ...withXofs(rows.kmac),
    ...SIZES.map(rows.hmac),
    ...withXofs(rows.tupleHash),
    ...withXofs(rows.parallelHash),
    ...STRENGTHS.map(rows.turboShake),
    ...STRENGTHS.map(rows.kangarooTwelve),
    ...SIZES.map(rows.cubeHash),
  ],
  { k12: 'kt128' },
);

/** The canonical name of every algorithm that the functions take. */
export function getHashes(): AlgorithmName[] {
  return table.algorithms.map(({ name }) => name as AlgorithmName);
}
