// Each tenant has a key of its own, derived from the server's, so the server stores none of them.
import { hash, KMAC, kmacKdf } from 'sha3-native';

const LIFETIME_SECONDS = 300;

/** @param {string} variable */
export function keyFrom(variable) {
  const text = process.env[variable] ?? '';
  if (!/^[a-f\d]{64}$/i.test(text)) throw new Error(`Set ${variable} to 64 hex digits`);
  return Buffer.from(text, 'hex');
}

/** @type {(serverKey: Buffer, tenant: string) => Buffer} */
export const tenantKey = (serverKey, tenant) =>
  kmacKdf('kmac256', serverKey, { label: 'store tenant', context: tenant, length: 32 });

/**
 * The path holds the file's digest, so this covers the body too. TupleHash keeps the fields apart,
 * so that no two requests read alike.
 * @type {(key: Buffer, fields: string[]) => KMAC}
 */
const macOf = (key, fields) =>
  new KMAC('kmac256', 32, key, 'store request').update(hash('tuplehash256', fields));

/**
 * The Authorization header: `KMAC <when it expires, in Unix seconds>.<tag, in base64url>`.
 * @type {(key: Buffer, method: string, path: string) => string}
 */
export function sign(key, method, path) {
  const expires = String(Math.floor(Date.now() / 1000) + LIFETIME_SECONDS);
  return `KMAC ${expires}.${macOf(key, [method, path, expires]).digest('base64url')}`;
}

/** @type {(key: Buffer, method: string, path: string, authorization?: string) => boolean} */
export function isSigned(key, method, path, authorization = '') {
  const [, expires = '0', tag = ''] = /^KMAC (\d+)\.(.+)$/.exec(authorization) ?? [];
  return (
    Number(expires) > Date.now() / 1000 &&
    macOf(key, [method, path, expires]).verify(tag, 'base64url')
  );
}
