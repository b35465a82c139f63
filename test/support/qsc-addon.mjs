import { createRequire } from 'node:module';
import { backend } from 'sha3-native';
import 'sha3-native/qsc';

const { cache } = createRequire(import.meta.url);
const binary = cache[Object.keys(cache).find((path) => /sha3_qsc.*\.node$/.test(path))].exports;

/** The second binary's raw functions, for the back end in use. */
export const qscFunctions = binary.available.find(({ name }) => name === backend.name);
