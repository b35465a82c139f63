import type { Bytes } from './arguments.js';
import { decode } from './decode.js';
import type { Element } from './element.js';
import { fault } from './errors.js';

/** An algorithm and its parameters. */
export interface AlgorithmIdentifier {
  /** Dotted decimal. */
  readonly oid: string;
  readonly parameters: Element | undefined;
  readonly element: Element;
}

/** The outer shape of a certificate, a revocation list or a certificate request. */
export interface Signed {
  /** `signed.bytes` is exactly what the signature covers. */
  readonly signed: Element;
  readonly signatureAlgorithm: AlgorithmIdentifier;
  /** A view on the input. It has not been verified. */
  readonly signature: Buffer;
}

export function readAlgorithm(element: Element): AlgorithmIdentifier {
  const oid = element.requireSequence(1, 2).child(0).largeOid().toString();
  return { oid, parameters: element.childAt(1), element };
}

export function splitSigned(root: Element): Signed {
  const [signed, algorithm, signature] = root.requireSequence(3, 3).children;
  signed.requireSequence();
  const signatureAlgorithm = readAlgorithm(algorithm);
  const { unusedBits, data } = signature.bitString();
  if (unusedBits === 0) return { signed, signatureAlgorithm, signature: data };
  throw fault('INVALID_ENCODING', signature.offset, 'The signature does not hold whole bytes');
}

/** Splits a certificate, a revocation list or a certificate request at its signature. */
export function readSigned(der: Bytes): Signed {
  return splitSigned(decode(der));
}
