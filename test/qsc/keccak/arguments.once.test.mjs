import { execFileSync } from 'node:child_process';
import { inspect } from 'node:util';
import * as qsc from 'sha3-native/qsc';
import { expect, test } from 'vitest';
import { noise, thrownBy } from '../../support/bytes.mjs';

const { CSHAKE, Digest, hash, hashMany, KMAC, KPA, qscPermute, QscSponge } = qsc;
const { HazardousCshakeGenerator, HazardousKeyedSponge, HazardousKPA } = qsc;
const key = noise(32);
const state = new Uint8Array(200);
const forgeable = { hazardousForgeablePadding: true };

test.each(
  Object.entries({
    ERR_OUT_OF_RANGE: [
      [() => new KPA('kpa256', 32, ''), /key must have 32 bytes/],
      [() => new KPA('kpa512', 64, key), /key must have 64 bytes/],
      [() => hash('kpa128', 'm', { key }), /key must have 16 bytes/],
      [() => qsc.createHash('kpa128', { key: '' }), /key must have 16 bytes/],
      [() => hashMany('kpa256', ['a', 'b'], { key: [key, ''] }), /key\[1\] must have 32/],
      [() => new HazardousKPA(''), /key cannot be empty/],
      [() => new KPA('kpa256', 0, key), /no XOF mode/],
      [() => new KMAC('kmac512', 0, key, null, forgeable), /no XOF mode/],
      [() => new KPA('kpa256', 3, key), /at least 4/],
      [() => hash('kmac512', 'm', { key, length: 3, ...forgeable }), /at least 4/],
      [() => qscPermute(state, 10), /12 to 48/],
      [() => qscPermute(state, 50), /12 to 48/],
      [() => qscPermute(state, 13), /even/],
      [() => qscPermute(state.subarray(1)), /200 bytes/],
      [() => new QscSponge({ rate: 104, suffix: 1 }), /72, 136 or 168/],
      [() => new QscSponge({ rate: 72, suffix: 0x80 }), /suffix/],
      [() => new HazardousKeyedSponge({ rate: 72, key, rounds: 23 }), /even/],
      [() => new HazardousKPA(key).finish(-1), /length/],
      [() => new HazardousCshakeGenerator('cshake512', 's').squeezeBlocks(0.5), /count/],
    ],
    ERR_MISSING_ARGS: [
      [() => hash('kpa256', 'm'), /needs a key/],
      [() => new KPA('kpa256', 32), /needs a key/],
      [() => new HazardousKeyedSponge({ rate: 72 }), /needs a key/],
      [() => new HazardousKeyedSponge({ key }), /needs a rate/],
      [() => new QscSponge({ rate: 72 }), /needs a suffix/],
    ],
    ERR_INVALID_ARG_TYPE: [
      [() => hash('kmac512', 'm', { key, hazardousForgeablePadding: 'no' }), /a boolean/],
      [() => new CSHAKE('cshake512', 0, { hazardousEmptyPrefix: 1 }), /a boolean/],
      [() => new KPA('kpa256', 32, 5), /key/],
      [() => hash('kpa256', 'm', { key: [key] }), /key/],
      [() => hashMany('kpa256', ['m'], { key: [null] }), /key\[0\]/],
      [() => new HazardousKPA(key).update(null), /data/],
      [() => new HazardousCshakeGenerator('cshake512'), /seed/],
      [() => qscPermute('a'.repeat(200)), /state/],
    ],
    ERR_SHA3_UNKNOWN_OPTION: [
      [() => hash('kpa256', 'm', { key, ...forgeable }), /hazardousForgeablePadding/],
      [() => hash('shake512', 'm', { hazardousEmptyPrefix: true }), /hazardousEmptyPrefix/],
      [() => new KMAC('kmac512', 64, key, null, { customization: 'S' }), /customization/],
      [() => new HazardousCshakeGenerator('cshake512', 's', { length: 5 }), /length/],
    ],
    ERR_SHA3_UNKNOWN_ALGORITHM: [
      [() => hash('kpa384', 'm', { key }), /kpa128/],
      [() => hash('qsc-kmac512', 'm', { key }), /Unknown/],
      [() => new Digest('kpa256'), /use the class KPA/],
    ],
    ERR_SHA3_TOO_MANY_ARGUMENTS: [
      [() => new KPA('kpa256', 32, key, 'S', {}), /new KPA/],
      [() => new HazardousKPA(key).update('00', 'hex'), /update\(data\)/],
    ],
    ERR_SHA3_UNSUPPORTED: [[() => new KPA('kpa256', 32, key).updateBits('a', 3), /whole bytes/]],
  }),
)('%s', (code, cases) => {
  for (const [call, message] of cases) {
    expect(thrownBy(call), String(call)).toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  }
});

test('async functions reject a bad key, and do not throw', async () => {
  for (const name of ['hashAsync', 'hashManyAsync', 'hashFile'])
    await expect(qsc[name]('kpa512', [], { key })).rejects.toThrow(/key must have 64 bytes/);
});

test('the hazardous classes show nothing, and refuse calls once destroyed', () => {
  for (const [object, use] of [
    [new HazardousKPA(key), (kpa) => kpa.finish(32)],
    [new HazardousKeyedSponge({ rate: 72, key }), (sponge) => sponge.update('m')],
    [new HazardousCshakeGenerator('cshake512', key), (generator) => generator.squeezeBlocks(1)],
  ]) {
    expect(inspect(object, { showHidden: true })).toMatch(/^Hazardous\w+ \{\}$/);
    object[Symbol.dispose]();
    object.destroy();
    expect(thrownBy(() => use(object)).code).toBe('ERR_SHA3_DESTROYED');
  }
});

test('bundling keeps the names of the classes', () => {
  const hazardous = { HazardousCshakeGenerator, HazardousKeyedSponge, HazardousKPA };
  for (const [name, Class] of Object.entries({
    CSHAKE,
    Digest,
    KMAC,
    KPA,
    QscSponge,
    ...hazardous,
  }))
    expect(Class.name).toBe(name);
});

test('only this entry point loads the second binary', () => {
  const script = `
    const loaded = () => Object.keys(require.cache).some((path) => path.includes('sha3_qsc'));
    require('sha3-native').hashMany('sha3-256', ['a']);
    const before = loaded();
    require('sha3-native/qsc');
    console.log(JSON.stringify([before, loaded()]));`;
  const output = execFileSync(process.execPath, ['-e', script], { cwd: import.meta.dirname });
  expect(JSON.parse(output)).toEqual([false, true]);
});

test.each(['Digest', 'CSHAKE', 'KMAC', 'KPA'])(
  '%s, given no name, suggests one of its own',
  (family) => {
    const { message } = thrownBy(() => new qsc[family](5));
    const [, example] = /such as "(.+?)"/.exec(message);
    const [length, key] = [32, Buffer.alloc(16)];
    const args = { Digest: [], CSHAKE: [length] }[family] ?? [length, key];
    expect(new qsc[family](example, ...args)).toBeInstanceOf(qsc[family]);
  },
);

test.each([
  ['sha3-288', 'new Sponge({ rate: 128, suffix: 6 })'],
  ['SHA3_256', "import from 'sha3-native'"],
  ['shake128', "import from 'sha3-native'"],
])('the error for %s says where to get it', (name, advice) => {
  expect(() => hash(name, '')).toThrow(advice);
  expect(() => new Digest(name)).toThrow(advice);
});
