import { execFileSync, spawnSync } from 'node:child_process';
import { createHash, verify, X509Certificate } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { rootCertificates } from 'node:tls';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { getHashes } from 'sha3-native';
import {
  algorithmOf,
  decode,
  decodeDigestInfo,
  decodeFirst,
  encodeDigestInfo,
  oidOf,
  readCertificate,
  readPem,
  readSigned,
} from 'sha3-native/asn1';
import { hex, noise, temporaryDirectory } from '../support/bytes.mjs';
import { bytes, element, fails, parse, roots, valueOf } from './support.mjs';

const directory = temporaryDirectory();
const lacksOpenssl = !process.env.CI && spawnSync('openssl', ['version']).status !== 0;
const openssl = (...args) =>
  execFileSync('openssl', args, { cwd: directory, encoding: 'utf8', stdio: 'pipe' });
const inExamples = (name) => fileURLToPath(new URL(`../../examples/asn1/${name}`, import.meta.url));
const samplePem = readFileSync(inExamples('certificate.pem'), 'utf8').replaceAll('\r', '');
const sample = new X509Certificate(samplePem).raw;

function walk(item) {
  valueOf(item);
  return item.children.reduce((count, child) => count + walk(child), 1);
}

describe("Node's root certificates", () => {
  const LABELS = {
    '2.5.4.3': 'CN',
    '2.5.4.6': 'C',
    '2.5.4.7': 'L',
    '2.5.4.8': 'ST',
    '2.5.4.10': 'O',
    '2.5.4.11': 'OU',
  };
  const ours = ({ parts }) =>
    parts
      .flat()
      .map(({ oid, value }) => [LABELS[oid] ?? expect.any(String), value.unicodeString()]);
  const theirs = (text) =>
    text.split(/\n| \+ /).map((line) => /^(.*?)=(.*)$/.exec(line.replace(/\\(.)/g, '$1')).slice(1));

  test('agree with X509Certificate, and every field can be read', () => {
    const blocks = readPem(rootCertificates.join('\n'));
    expect(blocks.map(({ der }) => hex(der))).toEqual(roots.map(({ raw }) => hex(raw)));
    expect(roots.length).toBeGreaterThan(50);
    for (const root of roots) {
      const read = readCertificate(root.raw);
      expect(read.serialNumber).toBe(BigInt(`0x${root.serialNumber}`));
      expect(theirs(root.subject)).toEqual(ours(read.subject));
      expect(theirs(root.issuer)).toEqual(ours(read.issuer));
      expect(read.notBefore.toDate()).toEqual(new Date(root.validFrom));
      expect(read.notAfter.toDate()).toEqual(new Date(root.validTo));
      expect(hex(read.publicKeyInfo.bytes)).toBe(
        hex(root.publicKey.export({ type: 'spki', format: 'der' })),
      );
      expect(read.basicConstraints?.ca ?? root.ca).toBe(root.ca);
      expect(walk(decode(root.raw))).toBeGreaterThan(20);
      for (const { value } of read.extensions.values()) walk(value.encapsulated());
    }
  });

  test('give the bytes that their signatures cover', () => {
    for (const { raw, publicKey } of roots) {
      const { signed, signature } = readSigned(raw);
      const verifies = (name) => verify(name, signed.bytes, publicKey, signature);
      expect(['sha256', 'sha384', 'sha1', 'sha512'].some(verifies)).toBe(true);
    }
  });
});

describe('the certificate schema', () => {
  const [version, serial, algorithm, issuer, validity, subject, key] = readSigned(
    sample,
  ).signed.children.map((field) => field.bytes);
  const extension = (arc, value, flag = '') =>
    element(0x30, `0603551d${arc}`, flag, element(4, value));
  const withExtensions = (...list) => ({ extensions: element(0xa3, element(0x30, ...list)) });
  const build = (changes) => {
    const fields = {
      version,
      serial,
      algorithm,
      issuer,
      validity,
      subject,
      key,
      ids: '',
      extensions: '',
      ...changes,
    };
    return element(0x30, element(0x30, ...Object.values(fields)), algorithm, '030200ff');
  };
  const withDate = (tag, text) => {
    const date = element(tag, Buffer.from(text));
    return { validity: element(0x30, date, date) };
  };
  const attribute = (arc, text) => element(0x30, `06035504${arc}`, element(12, Buffer.from(text)));
  const unsortedName = element(0x30, element(0x31, attribute('0a', 'b'), attribute('03', 'a')));

  test('reads each version', () => {
    expect(readCertificate(build({ version: '' }), { strict: true }).version).toBe(1);
    expect(readCertificate(build({ version: 'a003020101', ids: '810100 820100' })).version).toBe(2);
    const read = readCertificate(
      build(
        withExtensions(extension('0f', '03020106', '0101ff'), extension('13', '30060101ff020103')),
      ),
    );
    expect(read).toMatchObject({
      version: 3,
      keyUsage: [5, 6],
      basicConstraints: { ca: true, pathLength: 3n },
      deviations: [],
    });
    expect([...read.extensions.values()].map(({ critical }) => critical)).toEqual([true, false]);
  });

  test.each([
    ['serial-not-positive', { serial: '020100' }, 'OUT_OF_RANGE'],
    ['serial-not-positive', { serial: '0201ff' }, 'OUT_OF_RANGE'],
    ['serial-too-long', { serial: element(2, '7f'.repeat(21)) }, 'OUT_OF_RANGE'],
    ['generalized-time-before-2050', withDate(24, '20491231235959Z'), 'INVALID_TAG'],
    ['key-usage-trailing-zeros', withExtensions(extension('0f', '0303070600')), 'INVALID_ENCODING'],
    ['version-default-encoded', { version: 'a003020100' }, 'INVALID_ENCODING', { version: 1 }],
    [
      'critical-default-encoded',
      withExtensions(extension('0e', '0400', '010100')),
      'INVALID_ENCODING',
      { extensions: new Map([['2.5.29.14', expect.objectContaining({ critical: false })]]) },
    ],
    [
      'ca-default-encoded',
      withExtensions(extension('13', '3006010100020102')),
      'INVALID_ENCODING',
      { basicConstraints: { ca: false, pathLength: 2n } },
    ],
    [
      'true-not-ff',
      withExtensions(extension('13', '3003010101')),
      'INVALID_ENCODING',
      { basicConstraints: { ca: true } },
    ],
    [
      'true-not-ff',
      withExtensions(extension('0e', '0400', '010101')),
      'INVALID_ENCODING',
      { extensions: new Map([['2.5.29.14', expect.objectContaining({ critical: true })]]) },
    ],
    ['extensions-empty', withExtensions(), 'INVALID_LENGTH', { extensions: new Map() }],
    [
      'set-not-sorted',
      { subject: unsortedName },
      'INVALID_ENCODING',
      { subject: { parts: [[{ oid: '2.5.4.10' }, { oid: '2.5.4.3' }]] } },
    ],
  ])('reports %s, and refuses it when strict', (deviation, changes, status, fields = {}) => {
    const der = build(changes);
    expect(new X509Certificate(der).publicKey.type).toBe('public');
    expect(readCertificate(der)).toMatchObject({ ...fields, deviations: [deviation] });
    fails(() => readCertificate(der, { strict: true }), status);
  });

  test.each([
    [23, '2503041530Z', '2025-03-04T15:30:00Z'],
    [23, '250101003007+0145', '2025-01-01T00:30:07+01:45'],
    [23, '9912312330-0030', '1999-12-31T23:30:00-00:30'],
    [24, '205003041530Z', '2050-03-04T15:30:00Z'],
    [24, '20500304153007.999Z', '2050-03-04T15:30:07Z'],
    [24, '20520228230000-0500', '2052-02-28T23:00:00-05:00'],
  ])('reads the date %i %s as %s, unless strict', (tag, text, iso) => {
    const der = build(withDate(tag, text));
    const { notAfter, deviations } = readCertificate(der);
    expect([notAfter.toDate(), deviations]).toEqual([new Date(iso), ['time-not-canonical']]);
    fails(() => readCertificate(der, { strict: true }), 'INVALID_ENCODING');
  });

  test("reads RFC 8410's example, whose signature proves the copy", () => {
    const der = Buffer.from(
      `MIIBLDCB36ADAgECAghWAUdKKo3DMDAFBgMrZXAwGTEXMBUGA1UEAwwOSUVURiBUZX
      N0IERlbW8wHhcNMTYwODAxMTIxOTI0WhcNNDAxMjMxMjM1OTU5WjAZMRcwFQYDVQQD
      DA5JRVRGIFRlc3QgRGVtbzAqMAUGAytlbgMhAIUg8AmJMKdUdIt93LQ+91oNvzoNJj
      ga9OukqY6qm05qo0UwQzAPBgNVHRMBAf8EBTADAQEAMA4GA1UdDwEBAAQEAwIDCDAg
      BgNVHQ4BAQAEFgQUmx9e7e0EM4Xk97xiPFl1uQvIuzswBQYDK2VwA0EAryMB/t3J5v
      /BzKc9dNZIpDmAgs3babFOTQbs+BolzlDUwsPrdGxO3YNGhW7Ibz3OGhhlxXrCe1Cg
      w1AH9efZBw==`,
      'base64',
    );
    const key = Buffer.from(
      'MCowBQYDK2VwAyEAGb9ECWmEzf6FQbrBZ9w7lshQhqowtrbLDFw4rXAxZuE=',
      'base64',
    );
    const { signed, signature, basicConstraints, keyUsage, deviations } = readCertificate(der);
    expect(verify(null, signed.bytes, { key, format: 'der', type: 'spki' }, signature)).toBe(true);
    expect([basicConstraints.ca, keyUsage]).toEqual([false, [4]]);
    expect(deviations).toEqual(['critical-default-encoded', 'ca-default-encoded']);
    fails(() => readCertificate(der, { strict: true }), 'INVALID_ENCODING');
  });

  test('GeneralizedTime deviates only in the years that UTCTime can hold', () => {
    const counts = [1949, 1950, 2049, 2050].map((year) => {
      const time = element(24, Buffer.from(`${year}0101000000Z`));
      return readCertificate(build({ validity: element(0x30, time, time) })).deviations.length;
    });
    expect(counts).toEqual([0, 1, 1, 0]);
  });

  test.each([
    ['version 4', { version: 'a003020103' }, 'UNSUPPORTED'],
    ['two algorithms', { algorithm: '300306012a' }, 'FAILURE'],
    ['an empty part of a name', { subject: '30023100' }, 'INVALID_LENGTH'],
    [
      'a BOOLEAN of two bytes',
      withExtensions(extension('0e', '0400', '01020101')),
      'INVALID_LENGTH',
    ],
    ['a padded serial number', { serial: '02020001' }, 'INVALID_ENCODING'],
    ['a local time', withDate(24, '20500101000000'), 'INVALID_ENCODING'],
    ['a fraction of a minute', withDate(24, '205001010000.5Z'), 'INVALID_ENCODING'],
    ['an offset of 24 hours', withDate(23, '250101000000+2400'), 'INVALID_ENCODING'],
    [
      'an offset that leaves the years of UTCTime',
      withDate(23, '491231233000-0100'),
      'INVALID_ENCODING',
    ],
    ['30 February without seconds', withDate(23, '2502300000Z'), 'INVALID_ENCODING'],
    [
      'a repeated extension',
      withExtensions(extension('13', '3000'), extension('13', '3000')),
      'INVALID_ENCODING',
    ],
    ['a surplus field', { extensions: '0500' }, 'INVALID_LENGTH'],
  ])('refuses %s', (_, changes, status) => {
    fails(() => readCertificate(build(changes)), status);
  });

  test.each([
    [1, ''],
    [2, 'a003020101'],
  ])('refuses extensions in version %i, and says so', (number, field) => {
    const der = build({ version: field, ...withExtensions(extension('13', '3000')) });
    const { message } = fails(() => readCertificate(der), 'INVALID_LENGTH');
    expect(message).toContain(`Version ${number} of X.509 has no extensions`);
  });

  test('refuses a misspelt option', () => {
    fails(() => readCertificate(sample, { stict: true }), 'INVALID_INPUT');
  });
});

describe.skipIf(lacksOpenssl)('what OpenSSL writes', () => {
  const request = (...args) =>
    openssl(
      ...'req -x509 -newkey rsa:1024 -nodes -keyout key.pem -config req.cnf'.split(' '),
      ...args,
    );
  const configure = (mask, name) =>
    writeFileSync(
      join(directory, 'req.cnf'),
      `[req]\nprompt=no\nutf8=yes\nstring_mask=${mask}\ndistinguished_name=dn\n[dn]\n${name}\n`,
    );

  test.each([
    ['NumericString', 'default', 'INN', '123456789012'],
    ['NumericString', 'default', 'OGRN', '1027700132195'],
    ['NumericString', 'default', 'SNILS', '123 456 789'],
    ['PrintableString', 'default', 'CN', 'Plain name'],
    ['T61String', 'default', 'CN', 'Zürich'],
    ['BMPString', 'default', 'CN', 'Москва'],
    ['UTF8String', 'utf8only', 'CN', '東京'],
    ['IA5String', 'default', 'emailAddress', 'a@example.com'],
  ])('a name with a %s (%s, %s)', (type, mask, field, text) => {
    configure(mask, `${field}=${text}`);
    const [[{ value }]] = readCertificate(readPem(request())[0].der).subject.parts;
    expect([value.type, value.unicodeString()]).toEqual([type, text]);
  });

  test.each([
    ['GeneralString', 'GENSTR', 'EXAMPLE.COM'],
    ['VisibleString', 'VISIBLE', 'A notice'],
    ['UniversalString', 'UNIV', 'Four bytes each'],
    ['NumericString', 'NUMERIC', '12 34'],
  ])('a %s, as extensions hold', (type, theirName, text) => {
    openssl('asn1parse', '-genstr', `${theirName}:${text}`, '-out', 'string.der');
    const value = decode(readFileSync(join(directory, 'string.der')));
    expect([value.type, value.string()]).toEqual([type, text]);
  });

  test('a trusted certificate is the certificate and then its trust settings', () => {
    const pem = openssl(
      'x509',
      '-in',
      inExamples('certificate.pem'),
      '-trustout',
      '-addtrust',
      'serverAuth',
      '-setalias',
      'mine',
    );
    const [{ der }] = readPem(pem, 'TRUSTED CERTIFICATE');
    expect(fails(() => readCertificate(der), 'INVALID_LENGTH', sample.length).message).toContain(
      'decodeFirst',
    );
    const { element: certificate, rest } = decodeFirst(der);
    expect(certificate.bytes).toEqual(sample);
    const [trusted, alias] = decode(rest).children;
    expect([String(trusted.child(0).oid()), alias.string()]).toEqual(['1.3.6.1.5.5.7.3.1', 'mine']);
  });
});

describe('PEM', () => {
  const utf16 = Buffer.from(`\ufeff${samplePem}`, 'utf16le');

  test.each([
    ['CRLF and a BOM', Buffer.from(`\ufeff${samplePem.replaceAll('\n', '\r\n')}`)],
    ['CR', samplePem.replaceAll('\n', '\r')],
    ['UTF-16LE', utf16],
    ['UTF-16LE with no byte-order mark', utf16.subarray(2)],
    ['UTF-16BE', Buffer.from(utf16).swap16()],
    ['Latin-1 text around it', Buffer.from(`subject=Zürich\n-----\n${samplePem}regards`, 'latin1')],
    ['indentation', Buffer.from(samplePem.replace(/^/gm, ' \t\xa0'))],
    ['no line ends', samplePem.replaceAll('\n', ' ')],
  ])('with %s', (_, pem) => {
    expect(readPem(pem)).toEqual([{ label: 'CERTIFICATE', der: sample }]);
  });

  test('with several blocks', () => {
    const pem = `-----BEGIN X509 CRL-----\nBQA=\n-----END X509 CRL-----${samplePem}\ufeff${samplePem}`;
    expect(readPem(pem).map(({ label }) => label)).toEqual([
      'X509 CRL',
      'CERTIFICATE',
      'CERTIFICATE',
    ]);
    expect(readPem(pem, 'X509 CRL')).toEqual([{ label: 'X509 CRL', der: bytes('0500') }]);
    expect(fails(() => readPem(pem, 'PUBLIC KEY'), 'NOT_FOUND').message).toContain(
      'only X509 CRL, CERTIFICATE',
    );
    fails(() => readPem(sample), 'NOT_FOUND');
  });

  const block = (body, end = 'A') => `\r\n-----BEGIN A-----\n${body}\n-----END ${end}-----\n`;
  test.each([
    [block('BQ!A='), 'holds "!", which is not base64 (INVALID_ENCODING on line 3)'],
    [block('BQA=').replaceAll('\n', '\\n'), 'Replace each \\n'],
    [block('BQA'), 'wrongly padded'],
    [block('BQB='), 'wrongly padded'],
    [block('BQ==BQ=='), 'wrongly padded'],
    [block(''), 'empty'],
    ['\n', 'The PEM text is empty'],
    [block('BQA=', 'B'), 'no matching END'],
    [block('BQA=') + block('BQA=').slice(0, 24), 'no matching END (INVALID_ENCODING on line 6)'],
    [block('BQA=').replace('-----B', '----B'), 'has no BEGIN'],
    [block('BQA=').slice(0, -3), 'five dashes'],
    [block('Proc-Type: 4,ENCRYPTED\n\nBQA='), 'encrypted'],
    [Buffer.concat([utf16, Buffer.from(`${samplePem} `)]), 'partly UTF-16'],
    [block('BQ\u200bA='), 'holds a non-ASCII or invisible character'],
    [samplePem.replaceAll(' ', '\xa0'), 'a plain space'],
    [utf16.toString(), "UTF-16: pass the file's bytes"],
    ['certificate.pem', 'not its path'],
  ])('that is damaged: case %#', (pem, message) => {
    expect(() => readPem(pem)).toThrow(message);
  });

  const newline = Buffer.from('\n');
  test.each([
    ['both byte orders', Buffer.concat([utf16, Buffer.from(utf16).swap16()])],
    ['UTF-16 files joined by one-byte line ends', Buffer.concat([utf16, newline, utf16, newline])],
    ['UTF-16 appended to UTF-8, read as a string', samplePem + utf16.toString()],
    ['UTF-8 appended to UTF-16, read as a string', utf16.toString('utf8', 2) + samplePem],
  ])('with %s is refused, not read in part', (_, pem) => {
    expect(fails(() => readPem(pem), 'INVALID_ENCODING').message).toContain('partly UTF-16');
  });

  test('with two UTF-16 files joined', () => {
    expect(readPem(Buffer.concat([utf16, utf16])).map(({ der }) => der)).toEqual([sample, sample]);
  });
});

describe('identifiers', () => {
  const names = getHashes().filter((name) => /^((hmac-)?sha3-|shake|kmac\d)/.test(name));

  test('go both ways with our names', () => {
    expect(
      names.map((name) => algorithmOf(oidOf(name.toUpperCase().replaceAll('-', '_')))),
    ).toEqual(names);
    expect(names).toHaveLength(12);
    expect(algorithmOf(parse('0609608648016503040214').oid())).toBe('kmac256');
    expect(oidOf('kmac_128')).toBe('2.16.840.1.101.3.4.2.19');
    expect(algorithmOf('2.16.840.1.101.3.4.2.1')).toBe(undefined);
    fails(() => oidOf('keccak-256'), 'NOT_FOUND');
    fails(() => algorithmOf(8), 'INVALID_INPUT');
  });

  test.skipIf(lacksOpenssl)("are OpenSSL's", () => {
    for (const name of names.filter((each) => !each.startsWith('kmac')))
      expect(
        openssl('asn1parse', '-genstr', `OID:${oidOf(name)}`)
          .trim()
          .split(':')
          .at(-1),
      ).toBe(name);
  });

  test('DigestInfo has one encoding in each form', () => {
    const digest = noise(32);
    const pkcs1 = bytes(`3031300d0609608648016503040208 0500 0420${hex(digest)}`);
    const cms = bytes(`302f300b060960864801650304020b 0420${hex(digest)}`);
    expect(encodeDigestInfo('sha3_256', digest)).toEqual(pkcs1);
    expect(encodeDigestInfo('shake128', digest, { form: 'cms' })).toEqual(cms);
    expect(decodeDigestInfo(pkcs1)).toEqual({ algorithm: 'sha3-256', digest });
    expect(decodeDigestInfo(cms, { form: 'cms' })).toEqual({ algorithm: 'shake128', digest });
    fails(() => decodeDigestInfo(pkcs1, { form: 'cms' }), 'INVALID_LENGTH');
    fails(
      () => decodeDigestInfo(encodeDigestInfo('sha3-256', digest, { form: 'cms' })),
      'INVALID_LENGTH',
    );
    fails(() => decodeDigestInfo(cms), 'UNSUPPORTED');
    fails(() => encodeDigestInfo('kmac128', digest), 'UNSUPPORTED');
    fails(() => encodeDigestInfo('sha3-512', digest), 'INVALID_INPUT');
    for (let at = 0; at < 19; at++) {
      const altered = pkcs1.map((byte, i) => (i === at ? byte ^ 1 : byte));
      expect(() => decodeDigestInfo(altered)).toThrow(/at byte/);
    }
  });
});

describe('the example', () => {
  const check = (path) =>
    spawnSync(process.execPath, [inExamples('check-signature.mjs'), path], { encoding: 'utf8' });

  test('matches the signature, but not once the subject is altered', () => {
    const digest = createHash('sha3-256')
      .update(sample.subarray(4, 8 + sample.readUInt16BE(6)))
      .digest('hex');
    const stdout = `Computed: sha3-256 ${digest}\nSigned:   sha3-256 ${digest}\nThe signature matches\n`;
    expect(check(inExamples('certificate.pem'))).toMatchObject({ status: 0, stdout });
    const altered = Buffer.from(sample.toString('latin1').replace('Example', 'Exbmple'), 'latin1');
    const path = join(directory, 'altered.pem');
    writeFileSync(path, new X509Certificate(altered).toString());
    expect(check(path)).toMatchObject({ status: 1, stderr: 'They differ\n' });
  });

  test.skipIf(lacksOpenssl).each([224, 256, 384, 512])(
    'takes what OpenSSL signs with SHA3-%i',
    (bits) => {
      openssl(
        ...`req -x509 -newkey rsa:1024 -sha3-${bits} -nodes -keyout key.pem -subj /CN=test -text -out new.pem`.split(
          ' ',
        ),
      );
      expect(check(join(directory, 'new.pem'))).toMatchObject({
        status: 0,
        stdout: expect.stringContaining(`Signed:   sha3-${bits}`),
      });
    },
  );
});
