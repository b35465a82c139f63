import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { runInNewContext } from 'node:vm';
import { describe, expect, test } from 'vitest';
import { decode, decodeFirst, Status } from 'sha3-native/asn1';
import { run } from '../conformance/sets/asn1.mjs';
import { Tally } from '../conformance/tally.mjs';
import { hex, readVectors } from '../support/bytes.mjs';
import { bytes, element, fails, parse } from './support.mjs';

const time = (tag, text) => decode(element(tag, Buffer.from(text))).time();

test('the vectors', () => {
  const tally = new Tally();
  run({ text: JSON.stringify(readVectors('asn1/cases.json')) }, tally);
  expect([tally.passed, tally.details()]).toEqual([85, []]);
});

test('importing it loads no other file', () => {
  const code = "require('sha3-native/asn1'); console.log(Object.keys(require.cache).join())";
  const cwd = fileURLToPath(new URL('../..', import.meta.url));
  expect(execFileSync(process.execPath, ['-e', code], { cwd, encoding: 'utf8' })).toMatch(
    /^[^,]*asn1\.js\s*$/,
  );
});

describe('structure', () => {
  test.each([
    ['3005 0500 0481 00', 'INVALID_LENGTH', 5],
    ['3004 3002 0401', 'INVALID_LENGTH', 5],
    ['0500 00', 'INVALID_LENGTH', 2],
    ['04ff', 'INVALID_LENGTH', 1],
    [`0480${'00'.repeat(128)}`, 'INVALID_LENGTH', 1],
    [`04817f${'00'.repeat(127)}`, 'INVALID_LENGTH', 1],
    ['0482 01', 'INVALID_LENGTH', 1],
    [`04fe${'ff'.repeat(126)}`, 'INVALID_LENGTH', 1],
    ['9f81', 'INVALID_LENGTH', 0],
    ['9f00 00', 'INVALID_ENCODING', 0],
    [`9f${'ff'.repeat(99)}`, 'OUT_OF_RANGE', 0],
    ['3004 0500 2c00', 'INVALID_TAG', 4],
    ['1100', 'INVALID_TAG', 0],
    ['310b 020101 020102 3000 020103', 'INVALID_ENCODING', 10],
    ['a008 3106 040102 040101', 'INVALID_ENCODING', 7],
  ])('%s is %s at byte %i', (der, status, offset) => {
    expect(fails(() => parse(der), status, offset).message).toContain(`at byte ${offset}`);
  });

  test('the edges that are allowed', () => {
    expect(parse('3104 0500 0500').childCount).toBe(2);
    expect(parse('4000')).toMatchObject({ tagClass: 'application', tag: 0 });
    expect(parse('b106 020102 020101').childCount).toBe(2);
    expect(parse('df8fffffff7f 00')).toMatchObject({ tagClass: 'private', tag: 2 ** 32 - 1 });
  });

  test('decodeFirst checks one element, and views the rest unchecked', () => {
    const input = bytes('ff 3003020107 3080');
    const { element: first, rest } = decodeFirst(input.subarray(1));
    input[7] = 0x81;
    expect([first.child(0).integer(), hex(rest)]).toEqual([7n, '3081']);
    expect(decodeFirst(bytes('0500')).rest).toHaveLength(0);
    fails(() => decodeFirst(bytes('3002 0401 00')), 'INVALID_LENGTH', 3);
    fails(() => decodeFirst(bytes('3106 020102 020101 00')), 'INVALID_ENCODING', 5);
    for (const bad of [bytes(''), '0500']) fails(() => decodeFirst(bad), 'INVALID_INPUT');
  });

  test('100,000 levels are refused at the 33rd', () => {
    const der = Buffer.alloc(6e5 + 2 ** 24);
    for (let at = 0; at < 6e5; at += 6) {
      der.set([0x30, 0x84], at);
      der.writeUInt32BE(der.length - at - 6, at + 2);
    }
    fails(() => decode(der), 'OUT_OF_RANGE', 32 * 6);
  });

  test('a long list can be indexed, counted and iterated', () => {
    const list = decode(Buffer.concat([bytes('3083 061a80'), Buffer.alloc(4e5, bytes('0500'))]));
    let sum = 0;
    for (let i = 0; i < list.childCount; i++) sum += list.child(i).size + list.children[i].size;
    expect([sum, list.child(7).offset, list.childAt(2e5)]).toEqual([8e5, 19, undefined]);
  });
});

describe('elements', () => {
  test('are views on any kind of input', () => {
    const memory = Uint8Array.of(9, 0x30, 3, 4, 1, 7, 9);
    const value = decode(new DataView(memory.buffer, 1, 5)).child(0);
    expect(value).toMatchObject({ type: 'OCTET STRING', offset: 2, size: 3, childCount: 0 });
    memory[5] = 8;
    expect([hex(value.bytes), hex(value.contents), hex(value.octetString())]).toEqual([
      '040108',
      '08',
      '08',
    ]);
    expect(decode(runInNewContext('Uint8Array.of(5, 0).buffer')).null()).toBe(null);
  });

  test('survive the loss of their input', () => {
    const { buffer } = Uint8Array.of(0x30, 3, 2, 1, 7);
    const root = decode(buffer);
    const child = root.child(0);
    structuredClone(buffer, { transfer: [buffer] });
    for (const call of [() => root.bytes, () => root.children, () => child.integer()])
      fails(call, 'FAILURE');
    fails(() => decode(buffer), 'INVALID_INPUT');
  });

  test('match tags', () => {
    const root = parse('3009 0101ff 8100 a3020500');
    expect(root.children.map(String)).toEqual(['BOOLEAN', 'primitive [1]', 'constructed [3]']);
    expect(root.children.map((child) => child.is('BOOLEAN'))).toEqual([true, false, false]);
    const tagged = root.findContext(1);
    expect([tagged.hasTag('context', false, 1), tagged.hasTag('context', true, 1)]).toEqual([
      true,
      false,
    ]);
    fails(() => tagged.requireTag('application', false, 1), 'INVALID_TAG', 5);
    fails(() => tagged.child(0), 'INVALID_TAG', 5);
    expect([tagged.childAt(0), tagged.findContext(0), tagged.children]).toEqual([
      undefined,
      undefined,
      [],
    ]);
    expect(root.findContext(3).explicit(3).null()).toBe(null);
    fails(() => root.findContext(3).explicit(2), 'INVALID_TAG');
  });

  const readers =
    'boolean integer uint64 enumerated octetString bitString namedBits null oid largeOid string unicodeString time fields encapsulated';
  test.each(readers.split(' '))('%s() refuses other tags', (method) => {
    for (let tag = 1; tag < 31; tag++)
      fails(() => decode(element(0x80 + tag))[method](), 'INVALID_TAG');
    fails(() => parse('0900')[method](), 'INVALID_TAG');
  });

  test('refuse bad arguments', () => {
    for (const input of ['0500', null, undefined, [5, 0], 5])
      fails(() => decode(input), 'INVALID_INPUT');
    const root = parse('3000');
    for (const call of [
      () => root.child(-1),
      () => root.childAt('0'),
      () => root.findContext(0.5),
      () => root.is('sequence'),
      () => root.hasTag(0, true, 16),
      () => root.requireSequence(2, 1),
      () => root.implicit('toString'),
      () => parse('06012a').oid().equals(null),
      () => time(23, '250101000000Z').compare(new Date()),
    ])
      fails(call, 'INVALID_INPUT');
    expect(
      fails(() => decode(Buffer.from('-----BEGIN X-----')), 'INVALID_LENGTH').message,
    ).toContain('readPem');
  });

  test('keep their class names, and errors their codes', () => {
    const error = fails(() => parse('30'), 'INVALID_LENGTH');
    expect([error.name, error.code, Status[error.status]]).toEqual([
      'Asn1Error',
      'ERR_ASN1_INVALID_LENGTH',
      -4,
    ]);
    const values = [error, parse('0500'), parse('06012a').oid(), time(23, '250101000000Z')];
    expect(values.map((value) => value.constructor.name)).toEqual([
      'Asn1Error',
      'Element',
      'Oid',
      'Time',
    ]);
  });
});

describe('contents', () => {
  test('integers of any size', () => {
    expect(['020180', '0202ff7f', '020700ffffffffffff'].map((der) => parse(der).integer())).toEqual(
      [-128n, -129n, 2n ** 48n - 1n],
    );
    expect(decode(element(2, `80${'00'.repeat(20)}`)).integer()).toBe(-(2n ** 167n));
    expect(parse('0a0105').enumerated()).toBe(5n);
    fails(() => parse('020180').uint64(), 'UNSUPPORTED');
  });

  test('identifiers beyond the limits', () => {
    const wide = parse('060b 2a 81ffffffffffffffff7f');
    fails(() => wide.oid(), 'OUT_OF_RANGE');
    expect(wide.largeOid().arcs).toEqual([1n, 2n, 2n ** 64n - 1n]);
    expect(String(decode(element(6, `6983${'ff'.repeat(17)}7f`)).largeOid())).toBe(
      `2.25.${2n ** 128n - 1n}`,
    );
    fails(() => decode(element(6, `${'ff'.repeat(32)}7f`)).largeOid(), 'OUT_OF_RANGE');
    fails(() => decode(element(6, '01'.repeat(4097))).largeOid(), 'OUT_OF_RANGE');
    const oid = parse('0603 883703').oid();
    const others = [parse('0603 883703').largeOid(), '2.999.3', wide.largeOid(), '2.999'];
    expect(others.map((other) => oid.equals(other))).toEqual([true, true, false, false]);
  });

  test('values at the limits of size', () => {
    expect(decode(element(6, '8101'.repeat(14), '81808001')).oid().arcs).toHaveLength(16);
    expect(decode(element(6, '01'.repeat(4096))).largeOid().arcs).toHaveLength(4097);
    const lastBitOf = (length) => decode(element(3, '00'.repeat(length), '01')).namedBits();
    expect(lastBitOf(1024)).toEqual([8191]);
    fails(() => lastBitOf(1025), 'OUT_OF_RANGE');
  });

  test('strings', () => {
    expect(parse('16017f').string() + parse('1c04 0010ffff').unicodeString()).toBe(
      '\x7f\u{10ffff}',
    );
    expect(parse('1e02 007f').string()).toBe('\x7f');
    expect(parse('0c04 efbbbf41').string()).toBe('\ufeffA');
    expect(parse('1e02 00e9').unicodeString() + parse('1c04 0001f600').unicodeString()).toBe('é😀');
    for (const der of [
      '0c03eda080',
      '0c0100',
      '140100',
      '1a017f',
      '1e020000',
      '1e02d800',
      '1c0400110000',
    ])
      fails(() => parse(der).unicodeString(), 'INVALID_ENCODING', 2);
  });

  test.each([
    ['NumericString', 18, 'INVALID_ENCODING'],
    ['VideotexString', 21, 'UNSUPPORTED'],
    ['GraphicString', 25, 'UNSUPPORTED'],
    ['GeneralString', 27, 'UNSUPPORTED'],
  ])('a %s is read as far as it is certain', (type, tag, status) => {
    expect(decode(element(tag, '312032'))).toMatchObject({ type });
    expect(parse('8003 312032').implicit(type).string()).toBe('1 2');
    for (const byte of ['1b', 'e9'])
      fails(() => decode(element(tag, '31', byte)).unicodeString(), status, 3);
    fails(() => decode(element(tag, '3100')).string(), 'INVALID_ENCODING', 3);
    const constructed = decode(element(0x20 + tag, '040131'));
    expect(constructed.type).toBe(undefined);
    fails(() => constructed.string(), 'INVALID_TAG');
    fails(() => parse('a000').implicit(type), 'INVALID_TAG');
  });

  test('only unicodeString lets a PrintableString hold all visible ASCII', () => {
    for (const text of ['*.example.com', 'a@b', 'AT&T', 'a_b']) {
      const value = decode(element(19, Buffer.from(text)));
      expect(value.unicodeString()).toBe(text);
      fails(() => value.string(), 'INVALID_ENCODING');
    }
    for (const der of ['130100', '13010a', '1301e9', '120141'])
      fails(() => parse(der).unicodeString(), 'INVALID_ENCODING', 2);
  });

  test('times', () => {
    const [early, late] = [time(24, '00990228235959Z'), time(23, '000229000000Z')];
    expect([early, late].map((each) => each.toDate().toISOString())).toEqual([
      '0099-02-28T23:59:59.000Z',
      '2000-02-29T00:00:00.000Z',
    ]);
    expect([
      early.compare(late),
      late.compare(early),
      late.compare(time(24, '20000229000000Z')),
    ]).toEqual([-1, 1, 0]);
    for (const text of [
      '250001000000Z',
      '251301000000Z',
      '250100000000Z',
      '250431000000Z',
      '250101240000Z',
      '250101006000Z',
    ])
      fails(() => time(23, text), 'OUT_OF_RANGE');
    for (const text of ['25010100000:Z', '250101000000z', '20250101000000Z'])
      fails(() => time(23, text), 'INVALID_ENCODING');
  });

  test('February has a 29th in the years where Date gives it one', () => {
    for (let year = 1600; year <= 2400; year++) {
      const read = () => time(24, `${year}0229000000Z`);
      if (new Date(Date.UTC(year, 1, 29)).getUTCMonth() === 1) expect(read().day).toBe(29);
      else fails(read, 'OUT_OF_RANGE');
    }
  });

  test.each([
    ['octets', (target) => parse('0403616263').octetStringInto(target), 'abc'],
    ['a string', (target) => parse('1402e961').stringInto(target), 'éa'],
    ['an identifier', (target) => parse('06012a').oid().textInto(target), '1.2'],
  ])("%s in the caller's buffer", (_, write, text) => {
    const target = Buffer.alloc(3);
    fails(() => write(target.subarray(1)), 'BUFFER_TOO_SMALL');
    expect(hex(target)).toBe('000000');
    expect([write(target), target.toString()]).toEqual([3, text]);
  });
});

describe('schemas', () => {
  test('fields come in order, and a DEFAULT is never encoded', () => {
    const flag = (fields) => fields.withDefault('BOOLEAN', (field) => field.boolean(), false);
    const fields = parse('3008 0101ff 8000 020107').fields();
    expect([flag(fields), flag(fields), fields.optional(1)]).toEqual([true, false, undefined]);
    fails(() => fields.next('INTEGER'), 'INVALID_TAG', 5);
    expect(fields.optional(0).offset).toBe(5);
    fails(() => fields.end(), 'INVALID_LENGTH', 7);
    fails(() => fields.withDefault('INTEGER', (field) => field.integer(), 7), 'INVALID_INPUT');
    expect(fields.next('INTEGER').integer()).toBe(7n);
    fails(() => fields.next(), 'NOT_FOUND');
    fails(() => flag(parse('3003 010100').fields()), 'INVALID_ENCODING', 2);
  });

  test('named bits have no trailing zeros', () => {
    expect([parse('030100').namedBits(), parse('0303078680').namedBits()]).toEqual([
      [],
      [0, 5, 6, 8],
    ]);
    for (const der of ['03020006', '0303070600'])
      fails(() => parse(der).namedBits(), 'INVALID_ENCODING');
  });

  test('an implicit tag follows the rules of its type', () => {
    const name = parse('8202 6162').implicit('IA5String');
    expect([name.string(), hex(name.bytes)]).toEqual(['ab', '82026162']);
    fails(() => parse('a000').implicit('OCTET STRING'), 'INVALID_TAG');
    fails(() => parse('0400').implicit('NULL'), 'INVALID_TAG');
    fails(() => parse('a006 020102 020101').implicit('SET'), 'INVALID_ENCODING', 5);
  });

  test('encapsulated DER keeps the offsets of the whole input', () => {
    expect(parse('0303 00 0500').encapsulated()).toMatchObject({ type: 'NULL', offset: 3 });
    fails(() => parse('0403 0500 00').encapsulated(), 'INVALID_LENGTH', 4);
    fails(() => parse('0303 01 0500').encapsulated(), 'INVALID_ENCODING');
  });
});
