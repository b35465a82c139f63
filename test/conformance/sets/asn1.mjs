// Strict DER. Each case decodes `der`, reads it `as` something, and has a `value` or an `error`.
import { Asn1Error, decode } from 'sha3-native/asn1';

export const files = /\/asn1\/[^/]+\.json$/;

const CLASSES = ['universal', 'application', 'context', 'private'];

const operations = {
  element: ({ tagClass, constructed, tag, childCount, size }) => ({
    class: CLASSES.indexOf(tagClass),
    constructed,
    tag,
    children: childCount,
    size,
  }),
  boolean: (element) => element.boolean(),
  null: (element) => element.null(),
  string: (element) => element.string(),
  uint64: (element) => String(element.uint64()),
  oid: (element) => String(element.oid()),
  time: (element) => String(element.time()),
  octet_string: (element) => element.octetString().toString('hex'),
  bit_string: (element) => {
    const { unusedBits, data } = element.bitString();
    return { unused: unusedBits, data: data.toString('hex') };
  },
  sequence: (element, min, max) => element.requireSequence(min, max).childCount,
  child_region: (element, index) => element.child(index).bytes.toString('hex'),
  context: (element, tag) => element.findContext(tag)?.bytes.toString('hex') ?? null,
  explicit: (element) => element.explicit().bytes.toString('hex'),
};

function outcome(der, as) {
  const [operation, ...args] = as.split(':');
  try {
    return { value: operations[operation](decode(Buffer.from(der, 'hex')), ...args.map(Number)) };
  } catch (error) {
    if (error instanceof Asn1Error) return { error: error.status };
    throw error;
  }
}

export function run({ text }, tally) {
  for (const { name, der, as, value, error } of JSON.parse(text).cases)
    tally.check(name, () => outcome(der, as), error === undefined ? { value } : { error });
}
