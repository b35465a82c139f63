// The identifiers of the SHA-3 family, and DigestInfo.
import { type Bytes, soleOption, toView } from './arguments.js';
import { decode } from './decode.js';
import { Asn1Error, badArgument, fault } from './errors.js';
import { Oid } from './oid.js';

const PREFIX = '2.16.840.1.101.3.4.2';
const ENCODED_PREFIX = [0x06, 0x09, 0x60, 0x86, 0x48, 0x01, 0x65, 0x03, 0x04, 0x02];

const LAST_ARCS = {
  'sha3-224': 7,
  'sha3-256': 8,
  'sha3-384': 9,
  'sha3-512': 10,
  shake128: 11,
  shake256: 12,
  'hmac-sha3-224': 13,
  'hmac-sha3-256': 14,
  'hmac-sha3-384': 15,
  'hmac-sha3-512': 16,
  kmac128: 19,
  kmac256: 20,
};

/** The algorithms that have an identifier, by the names that `hash` takes. */
export type IdentifiedAlgorithm = keyof typeof LAST_ARCS;

const ALGORITHMS = Object.keys(LAST_ARCS) as IdentifiedAlgorithm[];

type DigestLengths = Partial<Record<IdentifiedAlgorithm, number>>;
const SHA3_LENGTHS = { 'sha3-224': 28, 'sha3-256': 32, 'sha3-384': 48, 'sha3-512': 64 };
const DIGEST_LENGTHS: Record<Form, DigestLengths> = {
  pkcs1: SHA3_LENGTHS,
  cms: { ...SHA3_LENGTHS, shake128: 32, shake256: 64 },
};

type Form = 'pkcs1' | 'cms';

/** The options of `encodeDigestInfo` and `decodeDigestInfo`. */
export interface DigestInfoOptions {
  /**
   * `pkcs1`, the default, is what RSA signs: SHA-3 with a NULL parameter. `cms` has no parameter,
   * and also allows SHAKE128 of 32 bytes and SHAKE256 of 64 (RFC 8702).
   */
  form?: Form | undefined;
}

/** What a DigestInfo holds. */
export interface DigestInfo {
  readonly algorithm: IdentifiedAlgorithm;
  /** A view on the input. */
  readonly digest: Buffer;
}

const toForm = (options: unknown): Form => soleOption<Form>(options, 'form', ['pkcs1', 'cms']);
const bare = (name: string): string => name.toLowerCase().replace(/[-_]/g, '');

function toAlgorithm(name: unknown): IdentifiedAlgorithm {
  if (typeof name !== 'string') throw badArgument('algorithm must be a string');
  const algorithm = ALGORITHMS.find((each) => bare(each) === bare(name));
  if (algorithm !== undefined) return algorithm;
  throw new Asn1Error(
    'NOT_FOUND',
    `Only these algorithms have an identifier: ${ALGORITHMS.join(', ')}`,
  );
}

function notInForm(what: string, form: Form): string {
  const known = Object.keys(DIGEST_LENGTHS[form]).join(', ');
  return `A DigestInfo in the ${form} form takes ${known}, not ${what}`;
}

/** An algorithm's identifier in dotted decimal. Names ignore case, `-` and `_`. */
export function oidOf(algorithm: IdentifiedAlgorithm | (string & {})): string {
  return `${PREFIX}.${LAST_ARCS[toAlgorithm(algorithm)]}`;
}

/** The algorithm that an identifier names, or undefined if it is not one of ours. */
export function algorithmOf(oid: Oid<number | bigint> | string): IdentifiedAlgorithm | undefined {
  if (typeof oid !== 'string' && !((oid as unknown) instanceof Oid))
    throw badArgument('oid must be an Oid or a string');
  const text = oid.toString();
  return ALGORITHMS.find((algorithm) => `${PREFIX}.${LAST_ARCS[algorithm]}` === text);
}

/** Writes the DigestInfo of a digest that has been computed already. */
export function encodeDigestInfo(
  algorithm: IdentifiedAlgorithm | (string & {}),
  digest: Bytes,
  options?: DigestInfoOptions,
): Buffer {
  const name = toAlgorithm(algorithm);
  const bytes = toView(digest, 'digest');
  const form = toForm(options);
  const length = DIGEST_LENGTHS[form][name];
  if (length === undefined) throw new Asn1Error('UNSUPPORTED', notInForm(name, form));
  if (bytes.length !== length)
    throw badArgument(`A ${name} digest has ${length} bytes, not ${bytes.length}`);
  const identifier = [...ENCODED_PREFIX, LAST_ARCS[name], ...(form === 'pkcs1' ? [0x05, 0] : [])];
  const contents = [0x30, identifier.length, ...identifier, 0x04, length, ...bytes];
  return Buffer.from(Uint8Array.of(0x30, contents.length, ...contents).buffer);
}

/** Reads a DigestInfo. It accepts only what `encodeDigestInfo` writes, as slack there forges RSA. */
export function decodeDigestInfo(der: Bytes, options?: DigestInfoOptions): DigestInfo {
  const form = toForm(options);
  const [identifier, value] = decode(der).requireSequence(2, 2).children;
  const oid = identifier.requireSequence(1, 2).child(0).largeOid();
  const algorithm = algorithmOf(oid);
  const length = algorithm && DIGEST_LENGTHS[form][algorithm];
  if (algorithm === undefined || length === undefined)
    throw fault('UNSUPPORTED', identifier.offset, notInForm(algorithm ?? oid.toString(), form));
  const hasNull = identifier.childAt(1)?.null() === null;
  if (hasNull !== (form === 'pkcs1')) {
    const problem = `The ${form} form must ${hasNull ? 'omit' : 'have'} the NULL parameter`;
    throw fault('INVALID_LENGTH', identifier.offset, problem);
  }
  const digest = value.octetString();
  if (digest.length === length) return { algorithm, digest };
  throw fault(
    'INVALID_LENGTH',
    value.offset,
    `The digest has ${digest.length} bytes, not ${length}`,
  );
}
