import { createHash } from 'node:crypto';
import * as core from 'sha3-native';
import { importState, KMAC, KPA, QscSponge } from 'sha3-native/qsc';
import { expect, test } from 'vitest';
import { hex, noise, readVectors, thrownBy } from '../../support/bytes.mjs';
import * as model from './model.mjs';

const { states } = readVectors('qsc/states-v1.json');

test.each(states)('a version 1 state of $name still opens', (fixture) => {
  const { name, construction, strength, options, before, squeezed = 0, state } = fixture;
  const expected = (message, length) =>
    hex(
      construction === 'sponge'
        ? model.sponge(Buffer.from(message), { ...options, length })
        : model[construction](strength, Buffer.from(message), { ...options, length }),
    );
  const object = importState(Buffer.from(state, 'hex'));
  expect([object.name, hex(object.exportState())]).toEqual([name, state]);
  if (squeezed > 0)
    expect(object.hexSqueeze(99)).toBe(expected(before, squeezed + 99).slice(2 * squeezed));
  const { length } = options;
  const result = () => (squeezed > 0 ? object.hexdigest(length) : object.hexdigest());
  object.update('!');
  expect(result()).toBe(expected(`${before}!`, length));
  object.reset().update('again');
  expect(result()).toBe(expected('again', length));
});

test('each entry point refuses the algorithms of the other, and says where they belong', () => {
  for (const call of [
    () => importState(new core.Digest().exportState()),
    () => core.importState(new KPA('kpa128', 16, noise(16)).exportState()),
  ]) {
    expect(thrownBy(call).message).toMatch(/entry point that exported it/);
  }
});

test.each([
  ['KPA', new KPA('kpa512', 64, noise(64))],
  ['KMAC', new KMAC('kmac512', 64, 'key', null, { hazardousForgeablePadding: true })],
  ['QscSponge', new QscSponge({ rate: 72, suffix: 1, rounds: 12 })],
])('a changed %s state with a right checksum is refused or usable', (_, object) => {
  object.update(noise(100));
  if (object.digestLength === 0) object.squeeze(1);
  const body = object.exportState().subarray(0, -32);
  const refusals = new Set();
  for (let at = 16; at < body.length; at++) {
    const changed = body.map((byte, i) => (i === at ? byte ^ 0x81 : byte));
    let copy;
    try {
      copy = importState(Buffer.concat([changed, createHash('sha3-256').update(changed).digest()]));
    } catch (error) {
      refusals.add(error.code);
      continue;
    }
    if (copy.digestLength === 0) expect(copy.squeeze(99)).toHaveLength(99);
    else if (copy.digestLength < 1000) expect(copy.update(body).digest()).not.toHaveLength(0);
  }
  expect([...refusals].sort()).toEqual(['ERR_SHA3_STATE_INVALID', 'ERR_SHA3_STATE_VERSION']);
});
