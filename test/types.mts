// Compiled by `npm run typecheck`, and never run: return types follow the encoding.
import type { Hash } from 'node:crypto';
import type { CHash, CHashXOF } from '@noble/hashes/utils.js';
import type { CHash as CHash1, CHashXO } from 'noble-hashes-1/utils';
import * as api from 'sha3-native';
import { keccak256 } from 'sha3-native/ethereum';
import * as noble from 'sha3-native/noble';
import * as qsc from 'sha3-native/qsc';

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

is<string>()(api.kmac256('', { key: '', encoding: 'hex' }));
is<Buffer<ArrayBuffer>>()(api.kmac128('', { key: '', length: 16 }));
is<string>()(api.kt128('', 'hex'));
is<Buffer<ArrayBuffer>>()(api.cshake256('', { customization: '' }));
is<Buffer<ArrayBuffer>>()(api.turboshake128('', { domain: 7 }));
// @ts-expect-error -- no key
api.kmac256('');
// @ts-expect-error -- no key
api.kmac256('', 'hex');
// @ts-expect-error -- no key
api.kmac128('', { length: 16 });
// @ts-expect-error -- no key
api.kmac128('', { key: undefined });
// @ts-expect-error -- KT takes no key
api.kt256('', { key: '' });

noble.keccak_256 satisfies CHash;
noble.sha3_512 satisfies CHash1;
noble.shake128 satisfies CHash;
noble.shake256 satisfies CHashXOF<noble.Keccak, noble.ShakeOpts>;
noble.shake256 satisfies CHashXO;
is<Uint8Array<ArrayBuffer>>()(noble.shake128.create().update('').xof(1));
is<Uint8Array<ArrayBuffer>[]>()(['0x00'].map(keccak256));

is<Uint32Array<ArrayBuffer>>()(
  qsc.hashMany('sha3-128', [''], { output: new Uint32Array(4), threads: 2 }),
);
