import { loadSecondBinary } from '../node/extend.js';

/** The second binary's functions for the back end in use. Each user declares those that it calls. */
export const qscNative: unknown = loadSecondBinary();
