// A strict DER reader, in TypeScript alone.
export type { Bytes } from './arguments.js';
export {
  type Certificate,
  type CertificateOptions,
  type Extension,
  type Name,
  readCertificate,
} from './certificate.js';
export { decode, decodeFirst } from './decode.js';
export type { Deviation } from './deviations.js';
export type { Element } from './element.js';
export { Asn1Error, type ErrorStatus, Status } from './errors.js';
export type { Fields } from './element.js';
export type { FieldTag } from './fields.js';
export {
  algorithmOf,
  decodeDigestInfo,
  type DigestInfo,
  type DigestInfoOptions,
  encodeDigestInfo,
  type IdentifiedAlgorithm,
  oidOf,
} from './identifiers.js';
export type { BitString } from './numbers.js';
export type { Oid } from './oid.js';
export { type PemBlock, readPem } from './pem.js';
export { type AlgorithmIdentifier, readSigned, type Signed } from './signed.js';
export type { TagClass, TypeName } from './tags.js';
export type { Time } from './time.js';
