// Derives keys from keys. Neither function is for passwords.
import type { OwnBuffer } from '#platform';
import type { Algorithm, Spelling, Xof } from './algorithm.js';
import {
  checkNoSurplus,
  checkOptionNames,
  type Data,
  type Key,
  NO_BYTES,
  toBytes,
  toInteger,
  toKey,
} from './arguments.js';
import { Selection } from './catalogue.js';
import { allocateResult, encodeResult, toEncoding } from './encodings.js';
import { wrongValue } from './errors.js';
import { HmacEngine, type HmacHashName, hmacsByHash } from './families/hmac.js';
import { kmac } from './families/kmac.js';
import { type AsBytes, type AsEither, type AsText, hashChecked, toCallOptions } from './hash.js';

/** The options of `hkdf`. */
export interface HkdfOptions {
  /** Random and public, ideally. Default: none. */
  salt?: Data | undefined;
  /** Says what the key is for, so that each use gets another. Default: none. */
  info?: Data | undefined;
  /** In bytes, at most 255 times the hash's length. Default: the hash's length. */
  length?: number | undefined;
}

/** The options of `kmacKdf`. */
export interface KmacKdfOptions {
  /** Says what the key is for, so that each use gets another. Default: none. */
  label?: Data | undefined;
  /** Says whose key it is, such as a tenant's or a session's. Default: none. */
  context?: Data | undefined;
  /** In bytes, at least 4. Each length gives an unrelated key. Default: 32 for `kmac128`, 64 for `kmac256`. */
  length?: number | undefined;
}

const HKDF_OPTIONS = ['salt', 'info', 'length', 'encoding'];
const KMAC_KDF_OPTIONS = ['label', 'context', 'length', 'encoding'];
/** HKDF counts its blocks in one byte. */
const MOST_BLOCKS = 255;

const optionalBytes = (value: unknown, what: string): Uint8Array =>
  value === undefined ? NO_BYTES : toBytes(value, what);

/** RFC 5869, section 2.2. Gives an HMAC that is keyed with the pseudorandom key. */
function extract(hmac: Algorithm, salt: Uint8Array, key: Uint8Array): HmacEngine {
  const salted = HmacEngine.start(hmac.blockLength, salt);
  const pseudorandomKey = salted.shortDigest(key, hmac.defaultLength, false) as Uint8Array;
  const keyed = HmacEngine.start(hmac.blockLength, pseudorandomKey);
  pseudorandomKey.fill(0);
  salted.wipe();
  return keyed;
}

/** RFC 5869, section 2.3. A block is the MAC of the block before it, `info` and its own number. */
function expand(keyed: HmacEngine, blockSize: number, info: Uint8Array, output: Uint8Array): void {
  let block = NO_BYTES;
  for (let at = 0, number = 1; at < output.length; at += blockSize, number++) {
    const message = new Uint8Array(block.length + info.length + 1);
    message.set(block);
    message.set(info, block.length);
    message[message.length - 1] = number;
    block = keyed.shortDigest(message, blockSize, false) as Uint8Array;
    message.fill(0);
    output.set(block.subarray(0, output.length - at), at);
  }
  block.fill(0);
}

/**
 * HKDF (RFC 5869) over HMAC-SHA3: turns a secret, such as the result of a key exchange, into keys.
 *
 * @example
 * hkdf('sha3-256', sharedSecret, { salt, info: 'client to server', length: 32 });
 */
export function hkdf(
  algorithm: Spelling<HmacHashName>,
  key: Key,
  options?: AsBytes<HkdfOptions>,
): OwnBuffer;
/** HKDF, to a string. */
export function hkdf(
  algorithm: Spelling<HmacHashName>,
  key: Key,
  options: AsText<HkdfOptions>,
): string;
/** The same, for an encoding that is known only at run time. */
export function hkdf(
  algorithm: Spelling<HmacHashName>,
  key: Key,
  options?: AsEither<HkdfOptions>,
): OwnBuffer | string;
export function hkdf(
  algorithm: unknown,
  key: unknown,
  value?: unknown,
  ...surplus: unknown[]
): OwnBuffer | string {
  checkNoSurplus(surplus, 'hkdf(algorithm, key, { salt, info, length, encoding })');
  const hmac = hmacsByHash.find(algorithm);
  const blockSize = hmac.defaultLength;
  const options = toCallOptions(value);
  checkOptionNames(options, 'hkdf', HKDF_OPTIONS);
  // A getter can run any code, so read every option before viewing any bytes.
  const { salt, info, length = blockSize } = options;
  const encoding = toEncoding(options.encoding);
  const derived = allocateResult(toInteger(length, 'length', 0, MOST_BLOCKS * blockSize));
  const keyBytes = toKey(key, 'key');
  const infoBytes = optionalBytes(info, 'info');
  const keyed = extract(hmac, optionalBytes(salt, 'salt'), keyBytes);
  try {
    expand(keyed, blockSize, infoBytes, derived);
  } finally {
    keyed.wipe();
  }
  const result = encodeResult(derived, encoding);
  if (result !== derived) derived.fill(0);
  return result;
}

const kmacKdfs = /* @__PURE__ */ new Selection(
  'kmacKdf',
  /* @__PURE__ */ [128, 256].map((strength) => kmac(strength)),
);

/**
 * The key derivation of SP 800-108 with KMAC: turns one strong key into many.
 *
 * @example
 * kmacKdf('kmac256', masterKey, { label: 'uploads', context: tenant, length: 32 });
 */
export function kmacKdf(
  algorithm: Spelling<Xof<'kmac'>>,
  key: Key,
  options?: AsBytes<KmacKdfOptions>,
): OwnBuffer;
/** SP 800-108's key derivation, to a string. */
export function kmacKdf(
  algorithm: Spelling<Xof<'kmac'>>,
  key: Key,
  options: AsText<KmacKdfOptions>,
): string;
/** The same, for an encoding that is known only at run time. */
export function kmacKdf(
  algorithm: Spelling<Xof<'kmac'>>,
  key: Key,
  options?: AsEither<KmacKdfOptions>,
): OwnBuffer | string;
export function kmacKdf(
  algorithm: unknown,
  key: unknown,
  value?: unknown,
  ...surplus: unknown[]
): OwnBuffer | string {
  checkNoSurplus(surplus, 'kmacKdf(algorithm, key, { label, context, length, encoding })');
  const kdf = kmacKdfs.find(algorithm);
  const options = toCallOptions(value);
  checkOptionNames(options, 'kmacKdf', KMAC_KDF_OPTIONS);
  const { label, context, length, encoding } = options;
  const keyBytes = toKey(key, 'key');
  if (keyBytes.length === 0)
    throw wrongValue('key must not be empty: anyone could derive the same result');
  return hashChecked(kdf, optionalBytes(context, 'context'), {
    key: keyBytes,
    customization: optionalBytes(label, 'label'),
    length,
    encoding,
  }) as OwnBuffer | string;
}
