// KPA, whose variant follows from the key's length.
import { hash, hashMany, HazardousKPA, KPA } from 'sha3-native/qsc';
import { checkLists } from './qsc-keccak-wide.mjs';

export const files = /\/kpa\.json$/;

function continued({ key, custom, steps }) {
  const kpa = new HazardousKPA(Buffer.from(key, 'hex'), Buffer.from(custom, 'hex'));
  return steps.map(({ message, output }) => [
    kpa
      .update(Buffer.from(message, 'hex'))
      .finish(output.length / 2)
      .toString('hex'),
    output,
  ]);
}

const stateful = (entry) => continued({ ...entry, steps: [entry] });

function fresh(entry) {
  const [key, customization, message, { length }] = ['key', 'custom', 'message', 'output'].map(
    (field) => Buffer.from(entry[field], 'hex'),
  );
  if (length < 4) return stateful(entry); // KPA itself refuses so short a tag
  const name = `kpa${8 * key.length}`;
  const options = { key, customization, length, encoding: 'hex' };
  const tags = [
    hash(name, message, options),
    ...hashMany(name, [message, message, message], options),
    new KPA(name, length, key, customization).update(message).hexdigest(),
  ];
  return [...stateful(entry), ...tags.map((tag) => [tag, entry.output])];
}

export function run({ text }, tally) {
  checkLists(JSON.parse(text), { kpa: fresh, continued, other_key_lengths: stateful }, tally);
}
