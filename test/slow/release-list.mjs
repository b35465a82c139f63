/** Tests of what users cannot reach: the raw addon, and a release's own build scripts. */
export const NOT_PUBLIC = /(^|\/)addon\..*test\.mjs$|^package\/.*\.test\.mjs$/;

const FILE_RANGES = {
  'Refusal lifted: a file can be hashed from `start`': [
    "core/arguments.once.test.mjs > () => new Digest().fileSync('a', { start: 5 }) is refused",
  ],
};

/**
 * Each release, and those of its tests that are meant to fail today, under the reason why. A test
 * belongs here if it asserts a refusal since lifted or a fault since corrected. Add a new release
 * as `'commit': {}`, and a test by the name that releases.mjs prints.
 */
export const RELEASES = {
  c9c0093: {
    ...FILE_RANGES,
    'Refusal lifted: blocking calls take `threads`': [
      "core/arguments.once.test.mjs > () => sha3_256('', { threads: 2 }) is refused",
    ],
    'Refusal lifted: a DEFAULT that is written out is read, and listed as a deviation': [
      'asn1/certificates.once.test.mjs > the certificate schema > refuses an encoded version 1',
      'asn1/certificates.once.test.mjs > the certificate schema > refuses an encoded critical FALSE',
      'asn1/certificates.once.test.mjs > the certificate schema > refuses an encoded cA FALSE',
    ],
    'Refusal lifted: lists may be in base64': [
      'cli/peers.once.test.mjs > RHash > its list with --base64 é is refused with the cause',
    ],
    'Refusal lifted: `wasm` is a back end': [
      'core/loading.once.test.mjs > SHA3_NATIVE_BACKEND picks a back end, or is an error',
      'core/loading.once.test.mjs > every back end that the processor supports is offered',
    ],
    "Fault corrected: a keep-alive sent at once cost the reference's programs their greeting": [
      'skdp/socket.once.test.mjs > streams > idle time and keep-alives are reported',
      'skdp/faults.once.test.mjs > an echo that is changed is bad_keep_alive',
    ],
    'Neither, but no result depends on it: node:stream is loaded with the package': [
      'core/loading.once.test.mjs > loading is silent, and leaves streams, workers and the other entry points alone',
    ],
  },
  '7a7fa13': FILE_RANGES,
};
