// `sha3-native/web`: the main entry point without what needs Node.
export * from '../core/index.js';
