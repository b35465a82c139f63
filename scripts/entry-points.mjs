// The package's entry points. package.json's `exports` says which build of each a program gets.

/** The folder of lib/ that each entry point has on Node. */
export const NODE_ENTRIES = { index: 'node', asn1: 'asn1', hkds: 'hkds', qsc: 'qsc', skdp: 'skdp' };

/** The same for browsers and edge workers. */
export const WEB_ENTRIES = { index: 'web' };
