// ABI types, and values of them in every form that @openzeppelin/merkle-tree takes.
import fc from 'fast-check';
import { hex, noise } from '../support/bytes.mjs';
import { bytesOfLength } from '../support/property.mjs';

export const AIRDROP = ['address', 'uint256'];
export const addressOf = (seed) => `0x${hex(noise(20, seed))}`;
export const nodeOf = (seed) => `0x${hex(noise(32, seed))}`;
export const airdrop = (count) =>
  Array.from({ length: count }, (_, i) => [addressOf(i), String(BigInt(i) * 10n ** 18n)]);
export const throughJson = (value) => JSON.parse(JSON.stringify(value));

const inForms = (values, forms) =>
  fc.tuple(values, fc.constantFrom(...forms)).map(([value, form]) => form(value));

const BYTE_FORMS = [
  (bytes) => `0x${hex(bytes)}`,
  (bytes) => `0x${hex(bytes).toUpperCase()}`,
  (bytes) => `0X${hex(bytes)}`,
  (bytes) => bytes,
  (bytes) => new Uint8Array(bytes),
];
export const bytesInAnyForm = (length) => inForms(bytesOfLength(length), BYTE_FORMS);
const exactly = (length) => bytesInAnyForm(fc.constant(length));

const unsigned = (spell) => (n) => (n < 0n ? n : spell(n));
const INTEGER_FORMS = [
  (n) => n,
  String,
  (n) => (Number.isSafeInteger(Number(n)) ? Number(n) : n),
  (n) => ` ${n}\r`,
  unsigned((n) => `0x${n.toString(16)}`),
  unsigned((n) => `0b${n.toString(2)}`),
  unsigned((n) => `0o${n.toString(8)}`),
  unsigned((n) => `+00${n}`),
];

function integer(kind, bits, name = `${kind}${bits}`) {
  const min = kind === 'int' ? -(2n ** BigInt(bits - 1)) : 0n;
  const max = min + 2n ** BigInt(bits) - 1n;
  const nearPowers = fc
    .tuple(fc.nat(bits), fc.constantFrom(1n, -1n), fc.constantFrom(-1n, 0n, 1n))
    .map(([power, sign, step]) => sign * 2n ** BigInt(power) + step)
    .filter((n) => n >= min && n <= max);
  const numbers = fc.oneof(fc.constantFrom(min, max, 0n), nearPowers, fc.bigInt({ min, max }));
  return { name, values: inForms(numbers, INTEGER_FORMS) };
}

const upTo32 = Array.from({ length: 32 }, (_, i) => i + 1);
const PLAIN = [
  integer('uint', 256, 'uint'),
  integer('int', 256, 'int'),
  { name: 'address', values: exactly(20) },
  { name: 'bool', values: fc.constantFrom(true, false, 'true', 'false') },
  { name: 'bytes', values: bytesInAnyForm(fc.oneof(fc.constantFrom(0, 32, 64), fc.nat(200))) },
  { name: 'string', values: fc.oneof(fc.string({ unit: 'binary' }), fc.constant('0x\ud800')) },
  {
    name: 'function',
    values: fc.oneof(
      exactly(24),
      fc.nat(99).map((i) => ({ address: addressOf(i), selector: `0x${hex(noise(4, i))}` })),
    ),
  },
];
const SIZED = upTo32.flatMap((size) => [
  integer('uint', 8 * size),
  integer('int', 8 * size),
  { name: `bytes${size}`, values: exactly(size) },
]);
export const ELEMENTARY = [...PLAIN, ...SIZED];

export const rowOf = (types) => fc.tuple(...types.map(({ values }) => values));

/** A type's name, and an arbitrary for its values. */
export const { anyType } = fc.letrec((tie) => ({
  anyType: fc.oneof(
    { maxDepth: 3 },
    { arbitrary: fc.constantFrom(...PLAIN), weight: 3 },
    fc.constantFrom(...SIZED),
    tie('anyType').map(({ name, values }) => ({
      name: `${name}[]`,
      values: fc.array(values, { maxLength: 3 }),
    })),
    fc.tuple(tie('anyType'), fc.integer({ min: 1, max: 3 })).map(([{ name, values }, length]) => ({
      name: `${name}[${length}]`,
      values: fc.array(values, { minLength: length, maxLength: length }),
    })),
    fc
      .tuple(fc.array(tie('anyType'), { minLength: 1, maxLength: 3 }), fc.constantFrom(',', ', '))
      .map(([members, comma]) => ({
        name: `(${members.map(({ name }) => name).join(comma)})`,
        values: rowOf(members),
      })),
  ),
}));
