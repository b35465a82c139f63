// The algorithms that the page offers.

/**
 * @typedef {object} Algorithm
 * @property {string} name What sha3-native calls it.
 * @property {string} label What people call it.
 * @property {number} bytes The usual length of its digest.
 * @property {boolean} [isXof] Whether a digest may have any other length too.
 */

/** @type {Algorithm[]} */
export const ALGORITHMS = [
  { name: 'sha3-256', label: 'SHA3-256', bytes: 32 },
  { name: 'sha3-224', label: 'SHA3-224', bytes: 28 },
  { name: 'sha3-384', label: 'SHA3-384', bytes: 48 },
  { name: 'sha3-512', label: 'SHA3-512', bytes: 64 },
  { name: 'keccak-256', label: 'Keccak-256', bytes: 32 },
  { name: 'shake128', label: 'SHAKE128', bytes: 16, isXof: true },
  { name: 'shake256', label: 'SHAKE256', bytes: 32, isXof: true },
  { name: 'kt128', label: 'KT128', bytes: 32, isXof: true },
  { name: 'kt256', label: 'KT256', bytes: 64, isXof: true },
];

/**
 * An XOF's shorter digests are the start of its longer ones. So the page asks for this many bytes
 * once, and a pasted digest of another length needs no second read of the file.
 */
export const XOF_BYTES = 4096;

/** Others that a pasted digest may turn out to be, with their lengths in bytes. */
export const OTHERS = {
  MD5: 16,
  'SHA-1': 20,
  'SHA-224': 28,
  'SHA-256': 32,
  'SHA-384': 48,
  'SHA-512': 64,
};

/** @param {string} name */
const bare = (name) => name.toLowerCase().replace(/[-_/ ]/g, '');

/**
 * The algorithm that a tag such as `SHA3-256`, `sha3_256` or `SHAKE128-256` names, if it is offered.
 * @param {string} tag
 * @param {number} bytes The length of the digest beside it.
 */
export function algorithmOf(tag, bytes) {
  const wanted = bare(tag).replace(/^(k12|kangarootwelve)/, 'kt128');
  const bits = 8 * bytes;
  return ALGORITHMS.find(({ name, isXof }) =>
    isXof ? wanted.startsWith(bare(name)) : [wanted, wanted + bits].includes(bare(name)),
  );
}
