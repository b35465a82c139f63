// `sha3-native/parts`: one message hashed in many places, and any range of it checked.
export { Outline } from './outline.js';
export { Part, type PartOptions } from './part.js';
export type { OutlineOptions, PartAlgorithm } from './scheme.js';
