export type { Cipher } from './cipher.js';
export { CSX } from './csx.js';
export type * from './options.js';
export { QMAC, type QmacOptions } from './qmac.js';
export { RCS } from './rcs.js';
