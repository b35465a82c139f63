// The DER reader beside asn1js, and how its time and memory grow.
import { X509Certificate } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { rootCertificates } from 'node:tls';
import { fromBER } from 'asn1js';
import { decode, readCertificate, readPem, readSigned } from 'sha3-native/asn1';
import { median, timeInTurns } from '../measure.mjs';
import { numberFromNode, withDirectory } from '../support.mjs';

const roots = readPem(rootCertificates.join('\n')).map(({ der }) => der);

/**
 * Builds the whole tree, as asn1js does.
 * @param {import('sha3-native/asn1').Element} element
 * @returns {number}
 */
const countOurs = (element) =>
  element.children.reduce((count, child) => count + countOurs(child), 1);

/**
 * @param {import('asn1js').BaseBlock} node
 * @returns {number}
 */
function countTheirs(node) {
  if (!node.idBlock.isConstructed) return 1;
  const { value } = /** @type {import('asn1js').Constructed} */ (node).valueBlock;
  return value.reduce((count, child) => count + countTheirs(child), 1);
}

/**
 * @param {Buffer[]} children Of 64 KiB to 16 MiB in all.
 */
function longSequence(children) {
  const der = Buffer.concat([Buffer.from('3083000000', 'hex'), ...children]);
  der.writeUIntBE(der.length - 5, 2, 3);
  return der;
}

/**
 * An unsigned revocation list with 16-byte serial numbers.
 * @param {number} megabytes
 */
function revocationList(megabytes) {
  const { signatureAlgorithm, issuer } = readCertificate(roots[0]);
  const algorithm = signatureAlgorithm.element.bytes;
  const date = Buffer.from('\x17\x0d250101000000Z');
  const entry = Buffer.concat([Buffer.from('30210210', 'hex'), Buffer.alloc(16, 0x5a), date]);
  const count = Math.round((megabytes * 1e6) / entry.length);
  const entries = longSequence([Buffer.alloc(count * entry.length, entry)]);
  const signed = longSequence([algorithm, issuer.element.bytes, date, entries]);
  return longSequence([signed, algorithm, Buffer.from('030200ff', 'hex')]);
}

/** @param {Buffer} der */
function readEntries(der) {
  let sum = 0;
  for (const entry of readSigned(der).signed.child(3))
    sum += Number(entry.child(0).integer() & 1n) + entry.child(1).time().year;
  return sum;
}

/**
 * The heap that stays in use for each byte of a list, with its whole tree built.
 * @param {string} path
 */
function heapForTree(path) {
  const script = `const der = fs.readFileSync(process.argv[1]), { decode } = require('sha3-native/asn1');
    const used = () => (gc(), process.memoryUsage().heapUsed), before = used();
    const build = (element) => element.children.forEach(build), root = decode(der);
    build(root);
    console.log((used() - before) / root.size);`;
  return numberFromNode('--expose-gc', '-e', script, path);
}

/** @param {import('../bench.mjs').Bench} bench */
async function growth(bench) {
  const lists = [revocationList(1), revocationList(10)];
  const times = await timeInTurns(lists.map((der) => () => readEntries(der)));
  await withDirectory(async (directory) => {
    const path = join(directory, 'list.crl');
    const figures = lists.map((der, i) => {
      writeFileSync(path, der);
      const title = `Revocation list, ${Math.round(der.length / 1e6)} MB`;
      const [time, heap] = [median(times[i]) / der.length, heapForTree(path)];
      bench.limit(`${title}, reading every entry`, { value: time, unit: 'ns a byte' });
      bench.limit(`${title}, heap for the whole tree`, { value: heap, unit: 'B a byte' });
      return { time, heap };
    });
    for (const cost of /** @type {const} */ (['time', 'heap'])) {
      const value = figures[1][cost] / figures[0][cost];
      bench.limit(`Revocation list, ${cost} a byte, 10 MB over 1 MB`, {
        value,
        unit: '×',
        most: 1.5,
      });
    }
  });
}

/** @param {import('../bench.mjs').Bench} bench */
export default async function (bench) {
  await bench.compare({
    title: 'Root certificates, the whole tree',
    items: roots.length,
    ours: () => roots.map((der) => countOurs(decode(der))),
    peers: { asn1js: () => roots.map((der) => countTheirs(fromBER(der).result)) },
    targets: { asn1js: 3 },
  });
  await bench.compare({
    title: 'Root certificates, `readCertificate`',
    items: roots.length,
    ours: () => roots.map((der) => readCertificate(der).serialNumber),
    unlike: ['asn1js'],
    targets: { asn1js: 3 },
    peers: {
      asn1js: () => roots.map((der) => fromBER(der)),
      '`X509Certificate`': () =>
        roots.map((der) => BigInt(`0x${new X509Certificate(der).serialNumber}`)),
    },
  });
  if (bench.wants('Revocation list')) await growth(bench);
}
