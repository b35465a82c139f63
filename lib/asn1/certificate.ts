// The schema of RFC 5280, section 4.1.
import { type Bytes, soleOption } from './arguments.js';
import { decodeWhole } from './decode.js';
import { type Deviation, readDate, readFlag, type Report, reporter } from './deviations.js';
import type { Element } from './element.js';
import { fault } from './errors.js';
import { endsInZeroBit, setBits } from './numbers.js';
import { type AlgorithmIdentifier, readAlgorithm, type Signed, splitSigned } from './signed.js';
import type { Time } from './time.js';

const KEY_USAGE = '2.5.29.15';
const BASIC_CONSTRAINTS = '2.5.29.19';

/** An issuer or a subject. */
export interface Name {
  /** Each relative name, as its attributes. `value.unicodeString()` gives an attribute's text. */
  readonly parts: readonly (readonly { readonly oid: string; readonly value: Element }[])[];
  readonly element: Element;
}

/** One of a certificate's extensions. */
export interface Extension {
  readonly critical: boolean;
  /** An OCTET STRING, whose contents `value.encapsulated()` decodes. */
  readonly value: Element;
}

/** The fields of an X.509 certificate. Nothing about it has been verified. */
export interface Certificate extends Signed {
  readonly version: 1 | 2 | 3;
  readonly serialNumber: bigint;
  readonly issuer: Name;
  readonly notBefore: Time;
  readonly notAfter: Time;
  readonly subject: Name;
  readonly publicKeyAlgorithm: AlgorithmIdentifier;
  /** The SubjectPublicKeyInfo, whose `bytes` are node:crypto's `spki`. */
  readonly publicKeyInfo: Element;
  /** By identifier, in dotted decimal. */
  readonly extensions: ReadonlyMap<string, Extension>;
  /** The numbers of the set bits: 0 is digitalSignature and 5 keyCertSign. */
  readonly keyUsage: readonly number[] | undefined;
  readonly basicConstraints:
    { readonly ca: boolean; readonly pathLength: bigint | undefined } | undefined;
  /** What `strict` would have refused. */
  readonly deviations: readonly Deviation[];
}

/** The options of `readCertificate`. */
export interface CertificateOptions {
  /** Refuses a certificate that has any deviation, as some trusted roots do. */
  strict?: boolean | undefined;
}

function readVersion(field: Element | undefined, report: Report): Certificate['version'] {
  if (field === undefined) return 1;
  const version = field.explicit().uint64() + 1n;
  if (version === 1n) report('version-default-encoded', field);
  if (version <= 3n) return Number(version) as Certificate['version'];
  throw fault('UNSUPPORTED', field.offset, `There is no X.509 version ${version}`);
}

function readSerialNumber(field: Element, report: Report): bigint {
  const serialNumber = field.integer();
  if (serialNumber <= 0n) report('serial-not-positive', field);
  if (field.contents.length > 20) report('serial-too-long', field);
  return serialNumber;
}

function readName(element: Element): Name {
  const parts = Array.from(element.requireSequence(), (set) => {
    if (set.requireTag('universal', true, 17).childCount === 0)
      throw fault('INVALID_LENGTH', set.offset, 'A part of the name is empty');
    return Array.from(set, (attribute) => ({
      oid: attribute.requireSequence(2, 2).child(0).largeOid().toString(),
      value: attribute.child(1),
    }));
  });
  return { parts, element };
}

function readExtensions(field: Element | undefined, report: Report): Map<string, Extension> {
  const extensions = new Map<string, Extension>();
  const list = field?.explicit().requireSequence();
  if (list?.childCount === 0) report('extensions-empty', list);
  for (const extension of list ?? []) {
    const fields = extension.fields();
    const oid = fields.next().largeOid().toString();
    const critical = readFlag(fields, 'critical-default-encoded', report);
    const value = fields.next('OCTET STRING');
    fields.end();
    if (extensions.has(oid))
      throw fault('INVALID_ENCODING', extension.offset, `The extension ${oid} appears twice`);
    extensions.set(oid, { critical, value });
  }
  return extensions;
}

function readKeyUsage({ value }: Extension, report: Report): number[] {
  const element = value.encapsulated();
  const bits = element.bitString();
  if (endsInZeroBit(bits)) report('key-usage-trailing-zeros', element);
  return setBits(bits, element.offset);
}

function readBasicConstraints(
  { value }: Extension,
  report: Report,
): Certificate['basicConstraints'] {
  const fields = value.encapsulated().fields();
  const ca = readFlag(fields, 'ca-default-encoded', report);
  const pathLength = fields.optional('INTEGER')?.uint64();
  fields.end();
  return { ca, pathLength };
}

/** Reads an X.509 certificate, and refuses one that could be read in two ways. */
export function readCertificate(der: Bytes, options?: CertificateOptions): Certificate {
  const isStrict = soleOption(options, 'strict', [false, true]);
  const deviations = new Set<Deviation>();
  const report = reporter(deviations, isStrict);

  const root = decodeWhole(der, (offset) => {
    report('set-not-sorted', { offset });
  });
  const { signed, signatureAlgorithm, signature } = splitSigned(root);
  const fields = signed.fields();
  const version = readVersion(fields.optional(0), report);
  const serialNumber = readSerialNumber(fields.next(), report);
  const algorithm = fields.next('SEQUENCE');
  if (!algorithm.bytes.equals(signatureAlgorithm.element.bytes))
    throw fault('FAILURE', algorithm.offset, 'The two copies of the signature algorithm differ');
  const issuer = readName(fields.next());
  const validity = fields.next().requireSequence(2, 2);
  const [notBefore, notAfter] = validity.children.map((date) => readDate(date, report));
  const subject = readName(fields.next());
  const publicKeyInfo = fields.next().requireSequence(2, 2);
  const publicKeyAlgorithm = readAlgorithm(publicKeyInfo.child(0));
  publicKeyInfo.child(1).bitString();
  if (version >= 2)
    for (const tag of [1, 2]) fields.optional(tag)?.implicit('BIT STRING').bitString();
  const list = fields.optional(3);
  if (list !== undefined && version < 3)
    throw fault('INVALID_LENGTH', list.offset, `Version ${version} of X.509 has no extensions`);
  const extensions = readExtensions(list, report);
  fields.end();

  const keyUsage = extensions.get(KEY_USAGE);
  const basicConstraints = extensions.get(BASIC_CONSTRAINTS);
  return {
    signed,
    signatureAlgorithm,
    signature,
    version,
    serialNumber,
    issuer,
    notBefore,
    notAfter,
    subject,
    publicKeyAlgorithm,
    publicKeyInfo,
    extensions,
    keyUsage: keyUsage && readKeyUsage(keyUsage, report),
    basicConstraints: basicConstraints && readBasicConstraints(basicConstraints, report),
    deviations: [...deviations],
  };
}
