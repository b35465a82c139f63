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

// A MAC's name needs options, and whatever might hold a key or name no MAC still compiles.
declare const algorithmOptions: api.AlgorithmOptions | undefined;
declare const anyOptions: Parameters<typeof api.hash>[2];
declare const anyName: Parameters<typeof api.hash>[0];
declare const signalOnly: api.AsyncOptions;
declare const parsed: ReturnType<typeof JSON.parse>;
// @ts-expect-error -- no key
api.hash('kmac256', '');
// @ts-expect-error -- no key
api.hash('hmac-sha3-256', '', 'hex');
// @ts-expect-error -- no key
api.hash(encoding ? 'kmac128' : 'kmacxof256', '', encoding);
// @ts-expect-error -- no key
api.hashMany('kmac_128', ['']);
// @ts-expect-error -- no key
await api.hashAsync('kmac256', '', 'hex');
// @ts-expect-error -- no key
await api.hashManyAsync('kmac256', ['']);
// @ts-expect-error -- no key
await api.hashFile('kmac256', 'path');
// @ts-expect-error -- no key
api.hashFiles('kmac256', ['path'], 'hex');
// @ts-expect-error -- no key
api.hashThrough('kmac256');
// @ts-expect-error -- no key
api.createHash('kmac256');
// @ts-expect-error -- a misspelt option
api.hash('kmac256', '', { key: '', customisation: '' });
is<Buffer<ArrayBuffer>>()(api.hash('kmac256', '', algorithmOptions));
is<Buffer<ArrayBuffer> | string>()(api.hash('kmac256', '', anyOptions));
is<string>()(api.hash('kmac256', '', { key: process.env.KEY, encoding: 'hex' }));
is<string>()(api.hash(anyName, '', 'hex'));
is<string>()(api.hash(encoding ? 'kmac128' : 'sha3-256', '', 'hex'));
is<string[]>()(api.getHashes().map((name) => api.hash(name, '', 'hex')));
is<Buffer>()(api.hash<Buffer>('sha3-256', '', { output: Buffer.alloc(32) }));
await api.hashAsync('kmac256', '', signalOnly);
api.hash(parsed, '');
api.hash('kmac256', '', parsed);
api.hash('kmac256', '', {} as object);
api.hashFiles<string>('sha3-256', ['path']);
api.hash<Buffer> satisfies object;
api.hash.call(undefined, 'kmac256', '', { key: '' });
api.createHash.bind(undefined, 'kmac256')({ key: '' });
['sha3-256'].map((name) => api.createHash(name));
api.hash satisfies (name: string, data: string, encoding: 'hex') => string;
api.createHash satisfies (name: string) => Hash;
((name, options) => api.createHash(name, options)) satisfies typeof api.createHash;
((name: string, options?: api.HashStreamOptions) =>
  api.createHash(name, options)) satisfies typeof api.createHash;
((...args: Parameters<typeof api.hashFile>) => api.hashFile(...args)) satisfies object;
(<Name extends api.AlgorithmName>(name: Name) => api.hash(name, '', 'hex')) satisfies object;
(<Name extends string>(name: Name) => api.createHash(name)) satisfies object;
(<Bits extends 256 | 512>(name: `sha3-${Bits}`) => api.hash(name, '')) satisfies object;
(<Options extends api.AlgorithmOptions>(options: Options) =>
  api.hash('kmac256', '', options)) satisfies object;
(<Key extends api.Key>(key: Key) => api.hash('kmac256', '', { key })) satisfies object;
await api.hashFile('kt128', 'path', { onProgress: (bytes) => is<number>()(bytes) });

declare const error: api.Sha3Error;
is<number | undefined>()(error.errno);
is<string | undefined>()(error.syscall ?? error.path);
error satisfies NodeJS.ErrnoException;
is<boolean>()(error.code === 'ENOENT' || error.code === new api.Sha3Error('MINE', '').code);
'ERR_SHA3_MISMATCH' satisfies api.ErrorCode;
// @ts-expect-error -- a misspelt code
'ERR_SHA3_MISMACH' satisfies api.ErrorCode;
api.createHmac('sha3-256', '', { encoding: 'hex' }) satisfies import('node:crypto').Hmac;
is<string>()(api.hkdf('sha3-256', '', { salt: '', encoding: 'hex' }));
is<Buffer<ArrayBuffer>>()(api.kmacKdf('kmac256', '', { label: '', length: 32 }));
// @ts-expect-error -- hkdf calls it info
api.hkdf('sha3-256', '', { label: '' });

const { createHash: nodeHash } = await import('node:crypto');
declare const header: string | undefined;
declare const handle: import('node:fs/promises').FileHandle;
const resumed = new api.Digest();
is<api.Digest>()(await resumed.updateAsync(new Blob([]), { also: [nodeHash('sha256')] }));
is<string>()(await api.hashFile('kt128', handle, { start: 1, expected: header, encoding: 'hex' }));
is<string>()(await api.hashThrough(resumed, 'hex').digest());
is<number>()(api.hashThrough('kt128', { also: [resumed] }).bytesHashed);
const webTap = new api.HashTransformStream(resumed, { encoding: 'hex' });
await new Response(new Blob([]).stream().pipeThrough(webTap)).text();
is<string>()(await webTap.digest());
is<boolean[]>()([''].map(resumed.verify, resumed));
resumed.verify('', 'base64url');
// @ts-expect-error -- only a call that gives a result can check it
resumed.updateAsync('', { expected: '' });
