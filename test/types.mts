// Compiled by `npm run typecheck`, and never run: return types follow the encoding.
import type { Hash } from 'node:crypto';
import * as api from 'sha3-native';

type Same<A, B> = [A, B] extends [B, A] ? true : false;
const is =
  <Expected,>() =>
  <Actual,>(_: Actual, ...__: Same<Actual, Expected> extends true ? [] : [never]) => {};
declare const encoding: api.Encoding | undefined;

is<Buffer<ArrayBuffer>>()(api.sha3_256(''));
is<string>()(api.shake128('', 'hex'));
is<string>()(api.hash('kmac128', '', { key: '', encoding: 'base64' }));
is<Buffer<ArrayBuffer> | string>()(api.hash('kt128', '', encoding));
is<Uint32Array<ArrayBuffer>>()(api.keccak256('', { output: new Uint32Array(8) }));
is<Buffer<ArrayBuffer>>()(api.hashMany('sha3-256', { data: '', size: 1 }));
is<string[]>()(api.hashMany('sha3-256', [''], 'hex'));
is<string[]>()(await api.hashManyAsync('sha3-256', [''], 'hex'));
is<string>()(await api.hashAsync('sha3-256', new Blob([]), 'hex'));
is<Buffer<ArrayBuffer>>()(await api.hashFile('sha3-256', 'path', { threads: 1 }));
is<string>()(await api.hashFile('sha3-256', 'path', 'hex'));
is<string>()(new api.Digest.SHAKE_128().update('').digest(4, 'hex'));
for await (const result of api.hashFiles('sha3-256', ['path'], 'hex')) {
  if (result.error === undefined) is<string>()(result.digest);
}

api.createHash('sha3-256') satisfies Hash;

// @ts-expect-error -- digest takes no data
new api.Digest().digest('text');
// @ts-expect-error -- not an encoding
api.hashMany('sha3-256', [], 'text');
// @ts-expect-error -- SHA-3 has no length to choose
api.sha3_256('', { length: 4 });
