// The package's entry points. package.json's `exports` says which build of each a program gets.

/** Those that have one folder of lib/ for every platform. */
const EVERYWHERE = { noble: 'noble', ethereum: 'ethereum', merkle: 'merkle', parts: 'parts' };

/** The folder of lib/ that each entry point has on Node. */
export const NODE_ENTRIES = {
  index: 'node',
  asn1: 'asn1',
  hkds: 'hkds',
  qsc: 'qsc',
  register: 'register',
  skdp: 'skdp',
  ...EVERYWHERE,
};

/** The same for browsers and edge workers. */
export const WEB_ENTRIES = { index: 'web', ...EVERYWHERE };
