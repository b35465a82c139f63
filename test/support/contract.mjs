// What every algorithm promises. `api` is an entry point; functions that it lacks are not tested.
//
// A subject has:
//   name         the algorithm's name
//   options      what the functions need, such as a key
//   length       the functions' default length
//   blockLength
//   reference    (message, length) => bytes, from independent code; a tuple is one element
//   create       () => an object of that fixed length, if the class has one
//   createXof    () => an object in XOF mode whose output `reference` gives, if there is one
//   isTuple      whether each update is an element
//   longLengths  more message lengths, for an algorithm with structure beyond one block
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { inspect } from 'node:util';
import { describe, expect, test } from 'vitest';
import { collect, hex, noise, temporaryDirectory, thrownBy } from './bytes.mjs';

const NOT_DATA = [
  undefined,
  null,
  5,
  5n,
  true,
  {},
  [1, 2],
  Symbol(),
  () => {},
  new String('a'),
  { length: 0 },
];

function lengthsOf({ blockLength: block, longLengths = [] }) {
  return [
    0,
    1,
    63,
    64,
    65,
    255,
    256,
    ...[-4, -3, -2, -1, 0, 1].map((step) => block + step),
    2 * block - 1,
    2 * block,
    1025,
    ...longLengths,
  ];
}

function describeObjects(api, subject, create, isXof) {
  const { length, isTuple } = subject;
  const expected = (message) => hex(subject.reference(message, length));
  const result = (object) => (isXof ? object.hexdigest(length) : object.hexdigest());
  const message = noise(300);
  /** Starts `message`, and returns the object with the function that completes it. */
  const started = (cut) =>
    isTuple
      ? [create(), (object) => object.update(message)]
      : [
          create().update(message.subarray(0, cut)),
          (object) => object.update(message.subarray(cut)),
        ];

  test('gives the reference result, whole or in pieces', () => {
    for (const size of lengthsOf(subject)) {
      const data = noise(size);
      const wanted = expected(data);
      expect(result(create().update(data)), `${size} bytes`).toBe(wanted);
      if (isTuple) continue;
      const object = create();
      for (let at = 0, step = 1; at < size; at += step, step = ((step * 7) % 5003) + 1)
        object.update(data.subarray(at, at + step));
      expect(result(object), `${size} bytes in pieces`).toBe(wanted);
    }
  });

  test('is never finalized, and copies its input', () => {
    for (const cut of [0, 10, 200]) {
      const [object, complete] = started(cut);
      expect(result(object)).toBe(result(object));
      expect(result(complete(object))).toBe(expected(message));
    }
    const reused = Buffer.from('abc');
    const object = create().update(reused);
    reused.fill(0);
    expect(result(object)).toBe(expected(Buffer.from('abc')));
  });

  test('encodes its result, in a Buffer that owns its memory', () => {
    const object = create().update(message);
    const args = isXof ? [length] : [];
    const bytes = object.digest(...args);
    expect([Buffer.isBuffer(bytes), bytes.buffer.byteLength, hex(bytes)]).toEqual([
      true,
      length,
      expected(message),
    ]);
    expect(object.base64digest(...args)).toBe(bytes.toString('base64'));
    for (const encoding of ['hex', 'base64', 'base64url', 'latin1', 'binary']) {
      expect(object.digest(...args, encoding)).toBe(bytes.toString(encoding));
    }
    expect(object.blockLength).toBe(subject.blockLength);
  });

  test('clones and resets', () => {
    for (const cut of [10, 200]) {
      const [object, complete] = started(cut);
      const copy = object.clone();
      expect(copy.constructor).toBe(object.constructor);
      expect(copy.equals(object)).toBe(true);
      expect(copy.equals(object.update('other'))).toBe(false);
      expect(object.reset()).toBe(object);
      expect(result(object.update('abc'))).toBe(expected(Buffer.from('abc')));
      expect(result(object.reset().update(message))).toBe(expected(message));
      object.destroy();
      expect(result(complete(copy))).toBe(expected(message));
      expect(result(copy.reset().update(message))).toBe(expected(message));
    }
  });

  test('refuses bad arguments and stays as it was', () => {
    const [object, complete] = started(10);
    const calls = [
      ...NOT_DATA.map((value) => () => object.update(value)),
      () => object.update('abc', 'hex'),
      () => object.update('abc', 'rot13'),
      () => object.digest('some text'),
      () => object.digest(Buffer.from('data')),
      () => object.hexdigest('data'),
      () => object.digest(-1),
      () => object.squeeze(1.5),
      () => object.updateBits('a', 9),
      () => object.fileSync(join(import.meta.dirname, 'missing')),
      () => object.fileSync(import.meta.dirname),
      () => (isXof ? object.digest() : object.digest(length)),
      () => (isXof ? object.verify('00') : object.squeeze(length)),
    ];
    for (const call of calls) {
      const { name, code } = thrownBy(call);
      expect(`${name} ${code}`, String(call)).toMatch(/^(TypeError|RangeError|Sha3Error) E/);
    }
    expect(result(complete(object))).toBe(expected(message));
  });

  test('shows nothing when inspected, and refuses calls once destroyed', () => {
    const object = create().update(message);
    expect(inspect(object, { showHidden: true })).toBe(
      `${object.constructor.name} { name: '${object.name}', digestLength: ${object.digestLength} }`,
    );
    expect([Reflect.ownKeys(object), JSON.stringify(object)]).toEqual([[], '{}']);
    object[Symbol.dispose]();
    object.destroy();
    for (const method of [
      'update',
      'updateBits',
      'fileSync',
      'digest',
      'hexdigest',
      'squeeze',
      'verify',
      'equals',
      'reset',
      'clone',
      'exportState',
    ]) {
      expect(thrownBy(() => object[method]()).code, method).toBe('ERR_SHA3_DESTROYED');
    }
  });

  test('resumes from a saved state', () => {
    for (const cut of [0, 10, subject.blockLength, 299]) {
      const [object, complete] = started(cut);
      const copy = api.importState(object.exportState());
      expect(object).toBeInstanceOf(copy.constructor);
      expect([copy.name, copy.digestLength, copy.blockLength]).toEqual([
        object.name,
        object.digestLength,
        object.blockLength,
      ]);
      expect(result(complete(copy))).toBe(expected(message));
      expect(result(complete(object))).toBe(expected(message));
      expect(result(copy.reset().update(message))).toBe(expected(message));
    }
  });

  if (isXof) {
    test('squeezes onward, until an update starts the output afresh', () => {
      const stream = hex(subject.reference(message, 700));
      const object = create().update(message);
      let squeezed =
        object.hexSqueeze(0) + object.hexSqueeze(5) + hex(object.squeeze(subject.blockLength - 5));
      expect(object.hexdigest(700)).toBe(stream);
      if (!isTuple) object.update('');
      for (const copy of [object.clone(), api.importState(object.exportState())]) {
        expect(squeezed + copy.hexSqueeze(700 - subject.blockLength)).toBe(stream);
      }
      squeezed += object.hexSqueeze(700 - subject.blockLength);
      expect(squeezed).toBe(stream);
      expect(object.update('x').hexSqueeze(40)).toBe(
        create().update(message).update('x').hexdigest(40),
      );
      expect(object.reset().update(message).hexSqueeze(700)).toBe(stream);
      expect(object.digest(0)).toHaveLength(0);
    });
  } else {
    test('verifies only the whole result', () => {
      const object = create().update(message);
      const tag = Buffer.from(expected(message), 'hex');
      const flipped = [0, length - 1].map((at) =>
        tag.map((byte, i) => (i === at ? byte ^ 1 : byte)),
      );
      for (const right of [tag, hex(tag), hex(tag).toUpperCase(), new Uint8Array(tag).buffer])
        expect(object.verify(right)).toBe(true);
      for (const wrong of [
        ...flipped,
        ...flipped.map(hex),
        tag.subarray(0, -1),
        Buffer.concat([tag, tag]),
        '',
        new Uint8Array(0),
        `${hex(tag)}zz`,
        `${hex(tag).slice(0, -1)}g`,
      ]) {
        expect(object.verify(wrong)).toBe(false);
      }
      expect(
        [hex(tag), hex(tag).toUpperCase(), tag, null].map((other) => object.equals(other)),
      ).toEqual([true, false, false, false]);
      expect([String(object), object.digestLength]).toEqual([hex(tag), length]);
    });
  }
}

function describeFunctions(api, subject) {
  const { name, options, length, isTuple } = subject;
  const asHex = { ...options, encoding: 'hex' };
  const wrap = (message) => (isTuple ? [message] : message);
  const expected = (message) => hex(subject.reference(message, length));
  const messages = [...lengthsOf(subject), 40_000, 3, 33_000].map((size) => noise(size));
  const whenPresent = (functionName, body) => functionName in api && test(functionName, body);

  whenPresent('hash', () => {
    for (const message of messages)
      expect(api.hash(name, wrap(message), asHex)).toBe(expected(message));
    expect(thrownBy(() => api.hash(name, wrap(''), options, 'hex')).code).toBe(
      'ERR_SHA3_TOO_MANY_ARGUMENTS',
    );
    const output = Buffer.alloc(length + 1, 0xee);
    expect(
      api.hash(name.toUpperCase().replaceAll('-', '_'), wrap('abc'), { ...options, output }),
    ).toBe(output);
    expect(hex(output)).toBe(`${expected(Buffer.from('abc'))}ee`);
    expect(thrownBy(() => api.hash(name, wrap(''), { ...options, salt: 1 })).code).toBe(
      'ERR_SHA3_UNKNOWN_OPTION',
    );
  });

  for (const functionName of ['hashMany', 'hashManyAsync']) {
    whenPresent(functionName, async () => {
      const wanted = messages.map(expected);
      const data = Buffer.concat(messages);
      const offsets = messages.reduce(
        (list, message) => [...list, list.at(-1) + message.length],
        [0],
      );
      expect(await api[functionName](name, messages.map(wrap), asHex)).toEqual(wanted);
      expect(hex(await api[functionName](name, { data, offsets }, options))).toBe(wanted.join(''));
      const rows = Array.from({ length: 11 }, (_, i) => data.subarray(50 * i, 50 * i + 50));
      expect(
        await api[functionName](name, { data: data.subarray(0, 550), size: 50 }, asHex),
      ).toEqual(rows.map(expected));
      expect(await api[functionName](name, [], options)).toHaveLength(0);
    });
  }

  const long = noise(150_001);
  whenPresent('hashAsync', async () => {
    for (const message of [noise(20), long]) {
      const chunks = [message.subarray(0, 7), message.subarray(7)];
      const wanted = expected(message);
      for (const input of [
        wrap(message),
        new Blob(chunks),
        Readable.from(chunks),
        new Blob(chunks).stream(),
      ]) {
        expect(await api.hashAsync(name, input, asHex)).toBe(wanted);
      }
    }
  });

  const directory = temporaryDirectory();
  test('files', async () => {
    const contents = [long, noise(0), noise(99)];
    const wanted = contents.map(expected);
    const paths = contents.map((_, i) => join(directory, String(i)));
    const create = subject.create ?? subject.createXof;
    const args = subject.create ? [] : [length];
    for (const [i, path] of paths.entries()) {
      writeFileSync(path, contents[i]);
      expect(
        create()
          .fileSync(path)
          .hexdigest(...args),
      ).toBe(wanted[i]);
      expect((await create().file(path)).hexdigest(...args)).toBe(wanted[i]);
      if (api.hashFile) expect(await api.hashFile(name, path, asHex)).toBe(wanted[i]);
    }
    if (api.hashFiles)
      expect(await collect(api.hashFiles(name, paths, asHex))).toEqual(
        paths.map((path, i) => ({ path, digest: wanted[i] })),
      );
  });

  whenPresent('createHash', async () => {
    const message = noise(200);
    expect(api.createHash(name, options).update(message).copy().digest('hex')).toBe(
      expected(message),
    );
    expect(
      (await Readable.from([message]).pipe(api.createHash(name, options)).toArray()).map(hex),
    ).toEqual([expected(message)]);
  });
}

export function describeContract(api, subject) {
  describe(subject.label ?? subject.name, () => {
    if (subject.create)
      describe('object', () => describeObjects(api, subject, subject.create, false));
    if (subject.createXof)
      describe('XOF object', () => describeObjects(api, subject, subject.createXof, true));
    describeFunctions(api, subject);
  });
}
