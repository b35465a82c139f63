// The tunnel over loopback, beside node:tls and beside its cipher. The server is on a thread of its
// own, so that sealing and opening each have a core, as they do between two machines.
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import tls from 'node:tls';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { RCS } from 'sha3-native/qsc';
import {
  ClientSession,
  connect,
  createServer,
  MasterKey,
  ServerKey,
  ServerSession,
} from 'sha3-native/skdp';
import { cut, KiB, MiB, randomData } from '../support.mjs';

/** @typedef {import('node:stream').Duplex} Duplex */
/** @typedef {import('../bench.mjs').Bench} Bench */
/** @typedef {{ skdp: number, tls: number }} Ports */

const FULL_PACKET = 1013;
const TRANSFER = 8192 * FULL_PACKET;
const CLIENTS = 1000;
const host = '127.0.0.1';
const TLS = 'node:tls 1.3, PSK, AES-128-GCM';
const TLS_OPTIONS = /** @type {const} */ ({
  minVersion: 'TLSv1.3',
  ciphers: 'TLS_AES_128_GCM_SHA256',
});

/** @param {import('node:net').Server} server */
async function listen(server) {
  await once(server.listen({ host, port: 0, backlog: 2 * CLIENTS }), 'listening');
  return /** @type {import('node:net').AddressInfo} */ (server.address()).port;
}

/**
 * Answers with the count of bytes whenever a whole transfer, or a lone byte, has come.
 * @param {Duplex} socket
 */
function acknowledge(socket) {
  let count = 0;
  socket.on('error', () => {});
  socket.on('data', (/** @type {Buffer} */ chunk) => {
    count += chunk.length;
    if (count < TRANSFER && count !== 1) return;
    socket.write(String(count));
    count = 0;
  });
}

/** @param {{ key: Uint8Array, psk: Uint8Array }} secrets */
async function serve({ key, psk }) {
  const pskCallback = () => psk;
  parentPort?.postMessage({
    skdp: await listen(createServer({ key: ServerKey.parse(key) }, acknowledge)),
    tls: await listen(
      tls.createServer({ ...TLS_OPTIONS, pskCallback, noDelay: true }, acknowledge),
    ),
  });
}

/**
 * @param {Duplex} socket
 * @param {Buffer} data
 */
async function roundTrip(socket, data) {
  socket.write(data);
  return Number(await once(socket, 'data'));
}

/**
 * @param {Bench} bench
 * @param {ServerKey} serverKey
 */
async function besideTls(bench, serverKey) {
  const key = serverKey.deriveDeviceKey();
  const psk = randomData(32);
  const worker = new Worker(new URL(import.meta.url), {
    workerData: { key: serverKey.serialize(), psk },
  });
  const [ports] = /** @type {[Ports]} */ (await once(worker, 'message'));
  const secureContext = tls.createSecureContext(TLS_OPTIONS);
  const pskCallback = () => ({ psk, identity: 'device' });
  const dialOurs = () => connect({ key, host, port: ports.skdp });
  const dialTls = () =>
    tls
      .connect({
        host,
        port: ports.tls,
        secureContext,
        pskCallback,
        checkServerIdentity: () => undefined,
      })
      .setNoDelay(true);

  const [ours, theirs] = [dialOurs(), dialTls()];
  const data = randomData(TRANSFER);
  const byte = Buffer.of(1);
  const rcs = 'RCS-256 `kmac24` sealing the same packets';
  await bench.compare({
    title: 'Tunnel, full packets',
    bytes: TRANSFER,
    ours: () => roundTrip(ours, data),
    peers: { [TLS]: () => roundTrip(theirs, data), [rcs]: sealing(data) },
    expected: TRANSFER,
    targets: { [rcs]: 0.5 },
  });
  await bench.compare({
    title: 'Round trip of one byte',
    ours: () => roundTrip(ours, byte),
    peers: { [TLS]: () => roundTrip(theirs, byte) },
  });

  /** @param {Duplex} socket */
  const visit = async (socket) => {
    const count = await roundTrip(socket, byte);
    await once(socket.end(), 'close');
    return count;
  };
  await bench.compare({
    title: 'Connect, one round trip, close',
    ours: () => visit(dialOurs()),
    peers: { [TLS]: () => visit(dialTls()) },
  });
  ours.destroy();
  theirs.destroy();
  await worker.terminate();
}

/**
 * The cipher at its best on the tunnel's packets: nothing is allocated, framed or opened.
 * @param {Buffer} data
 */
function sealing(data) {
  const cipher = new RCS('encrypt', randomData(32));
  const header = randomData(21);
  const output = Buffer.alloc(FULL_PACKET + cipher.tagLength);
  const packets = cut(data, FULL_PACKET);
  return () => {
    for (const packet of packets) cipher.setAssociatedData(header).transform(packet, output);
    return packets.length * FULL_PACKET;
  };
}

/**
 * @param {Bench} bench
 * @param {ServerKey} key
 */
async function withoutSockets(bench, key) {
  const client = new ClientSession({ key: key.deriveDeviceKey() });
  const server = new ServerSession({ key });
  let bytes = client.start();
  while (bytes.length > 0) bytes = client.receive(server.receive(bytes).reply).reply;
  const data = randomData(64 * FULL_PACKET);
  const seal = sealing(data);
  await bench.compare({
    title: 'Sessions, sealing and opening on one core',
    bytes: data.length,
    ours: () => server.receive(client.send(data)).data.length,
    peers: { 'RCS-256 `kmac24` sealing the packets twice': () => seal() && seal() },
  });
}

async function settledMemory() {
  setFlagsFromString('--expose-gc');
  for (let i = 0; i < 3; i++) {
    await setTimeout(100);
    runInNewContext('gc')();
  }
  const { heapUsed, external, rss } = process.memoryUsage();
  return { live: heapUsed + external, rss };
}

/**
 * Both ends are in this process, which needs a limit of over 2,000 open files.
 * @param {Bench} bench
 * @param {ServerKey} key
 */
async function manyClients(bench, key) {
  const title = '1,000 clients at once, 64 KiB echoed to each';
  if (!bench.wants(title)) return;
  const server = createServer({ key }, (socket) => socket.pipe(socket));
  const port = await listen(server);
  const devices = Array.from({ length: CLIENTS }, () => key.deriveDeviceKey());
  const data = randomData(64 * KiB + CLIENTS);

  async function crowd() {
    const sockets = devices.map((key) => connect({ key, host, port }));
    await Promise.all(sockets.map((socket) => once(socket, 'secureConnect')));
    const intact = await Promise.all(
      sockets.map(async (socket, i) => {
        const own = data.subarray(i, i + 64 * KiB);
        return Buffer.concat(await socket.end(own).toArray()).equals(own);
      }),
    );
    return intact.filter((isIntact) => !isIntact).length;
  }

  const before = await settledMemory();
  const start = performance.now();
  let damaged = await crowd();
  bench.limit(`${title}: time`, { value: performance.now() - start, unit: 'ms' });
  const afterOne = await settledMemory();
  for (let i = 0; i < 4; i++) damaged += await crowd();
  const afterFive = await settledMemory();
  bench.limit(`${title}: damaged in five rounds`, { value: damaged, unit: 'streams', most: 0 });
  const kept = (afterFive.live - before.live) / MiB;
  bench.limit(`${title}: live memory kept after five rounds`, {
    value: kept,
    unit: 'MiB',
    most: 4,
  });
  // No target: V8 and malloc keep freed memory, and how much varies widely from run to run.
  bench.limit(`${title}: RSS kept after one round`, {
    value: (afterOne.rss - before.rss) / MiB,
    unit: 'MiB',
  });
  bench.limit(`${title}: RSS kept after five rounds`, {
    value: (afterFive.rss - before.rss) / MiB,
    unit: 'MiB',
  });
  await once(server.close(), 'close');
}

/** @param {Bench} bench */
export default async function (bench) {
  const key = MasterKey.generate().deriveServerKey();
  await withoutSockets(bench, key);
  await besideTls(bench, key);
  await manyClients(bench, key);
}

if (!isMainThread) await serve(workerData);
