// node check-signature.mjs CERTIFICATE [ISSUER]
// Checks a certificate's RSA signature over SHA-3, step by step. Without ISSUER it is self-signed.
// certificate.pem is one, from: openssl req -x509 -newkey rsa:2048 -sha3-256 -nodes
import { createPublicKey, publicDecrypt } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { hash } from 'sha3-native';
import { decodeDigestInfo, encodeDigestInfo, readCertificate, readPem } from 'sha3-native/asn1';

/** @type {Record<string, string>} */
const RSA_SIGNATURES = {
  '2.16.840.1.101.3.4.3.13': 'sha3-224',
  '2.16.840.1.101.3.4.3.14': 'sha3-256',
  '2.16.840.1.101.3.4.3.15': 'sha3-384',
  '2.16.840.1.101.3.4.3.16': 'sha3-512',
};

/** @param {string} path */
const load = (path) => readCertificate(readPem(readFileSync(path), 'CERTIFICATE')[0].der);

const [path, issuerPath = path] = process.argv.slice(2);
if (path === undefined) {
  console.error('Usage: node check-signature.mjs CERTIFICATE [ISSUER]');
  process.exit(2);
}

try {
  const { signed, signatureAlgorithm, signature } = load(path);
  const algorithm = RSA_SIGNATURES[signatureAlgorithm.oid];
  if (algorithm === undefined) throw new Error(`${signatureAlgorithm.oid} is not RSA with SHA-3`);
  const digest = hash(algorithm, signed.bytes);
  console.log(`Computed: ${algorithm} ${digest.toString('hex')}`);

  const key = load(issuerPath).publicKeyInfo.bytes;
  const recovered = publicDecrypt(createPublicKey({ key, format: 'der', type: 'spki' }), signature);
  const claimed = decodeDigestInfo(recovered);
  console.log(`Signed:   ${claimed.algorithm} ${claimed.digest.toString('hex')}`);

  if (!recovered.equals(encodeDigestInfo(algorithm, digest))) throw new Error('They differ');
  console.log('The signature matches');
} catch (error) {
  console.error(/** @type {Error} */ (error).message);
  process.exitCode = 1;
}
