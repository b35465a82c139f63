// HKDS. A result of null means that the operation must be refused.
import { Sha3Error, Sponge } from 'sha3-native';
import {
  Client,
  decodePacket,
  encodePacket,
  parseKsn,
  Server,
  UnsafeMemoryCounterStore,
} from 'sha3-native/hkds';
import * as qsc from 'sha3-native/qsc';

export const files = /\/hkds\.json$/;

const bytes = (text) => Buffer.from(text, 'hex');
const hex = (buffer) => buffer.toString('hex');
const ZEROS = Buffer.alloc(16);

function asNull(error) {
  if (error instanceof Sha3Error && error.code.startsWith('ERR_SHA3_HKDS_')) return null;
  throw error;
}

function hexOrNull(compute) {
  try {
    return hex(compute());
  } catch (error) {
    return asNull(error);
  }
}

async function checkLater(tally, label, compute, expected) {
  await compute().then(
    (result) => tally.check(label, () => result, expected),
    (error) => tally.fail(`${label}: ${error.message}`),
  );
}

function ksnOf(deviceId, counter) {
  const ksn = Buffer.concat([deviceId, Buffer.alloc(4)]);
  ksn.writeUInt32BE(counter, 12);
  return ksn;
}

/** A server takes one kind of message from a device, and the vectors mix both. */
function serversFor(settings, { bdk, stk }) {
  const options = { ...settings, masterKey: { bdk: bytes(bdk), stk: bytes(stk) } };
  return [
    new Server(options),
    new Server({ ...options, unsafeUnauthenticatedDevices: () => true }),
  ];
}

function clientAt(settings, deviceKey, { deviceId, counter }, fetchToken) {
  const store = new UnsafeMemoryCounterStore(counter);
  return Client.open({ ...settings, deviceId, deviceKey, store, fetchToken });
}

const received = ({ ksn, ciphertext, data }) => ({
  ksn: bytes(ksn),
  ciphertext: bytes(ciphertext),
  associatedData: bytes(data ?? ''),
});

const shake = (rate, input, length) =>
  new Sponge({ rate, suffix: 0x1f }).update(input).digest(length);

/** The API never shows a token, so it is judged by the key that it must give at `counter`. */
function keyFromToken({ rate, multiplier }, token, edk, counter) {
  const slot = counter % ((multiplier * rate) / 16);
  return hex(shake(rate, bytes(token + edk), 16 * slot + 16).subarray(-16));
}

async function checkToken(tally, label, { rate, settings }, edk, step) {
  const start = parseKsn(bytes(step.ksn));
  const firstKey = async () => {
    const client = await clientAt(settings, bytes(edk), start);
    await client.loadToken(bytes(step.encrypted_token));
    return hex((await client.encryptUnauthenticated(ZEROS)).ciphertext);
  };
  const expected =
    step.token && keyFromToken({ rate, ...settings }, step.token, edk, start.counter);
  await checkLater(tally, label, () => firstKey().catch(asNull), expected);
}

async function checkRun(tally, { rate, settings: { mode } }, run) {
  const settings = { mode, multiplier: run.multiplier };
  const cacheSize = (run.multiplier * rate) / 16;
  const [server, plainServer] = serversFor(settings, run);
  const deviceId = bytes(run.did);
  tally.check(`${mode} ${run.name} edk`, () => hex(server.deviceKey(deviceId)), run.edk);
  const client = await clientAt(settings, bytes(run.edk), { deviceId, counter: run.start_counter });
  for (const [i, step] of run.steps.entries()) {
    const label = `${mode} ${run.name} step ${i}`;
    tally.check(`${label} ksn`, () => hex(ksnOf(deviceId, client.counter)), step.ksn);
    if (step.op === 'token') {
      const ksn = await client.requestToken();
      tally.check(label, () => hex(server.encryptToken(ksn)), step.encrypted_token);
      await client.loadToken(bytes(step.encrypted_token));
      await checkToken(tally, label, { rate, settings }, run.edk, step);
      const first = client.counter - (client.counter % cacheSize);
      const keys = [...step.first_keys.entries(), [cacheSize - 1, step.last_key]];
      // The last epoch is cut short, and no counter names its later keys.
      for (const [slot, key] of keys.filter(([slot]) => first + slot < 2 ** 32)) {
        const message = { ksn: ksnOf(deviceId, first + slot), ciphertext: ZEROS };
        tally.check(
          `${label} key ${slot}`,
          () => hex(plainServer.decryptUnauthenticated(message)),
          key,
        );
      }
      continue;
    }
    const isPlain = step.op === 'encrypt';
    const sent = isPlain
      ? client.encryptUnauthenticated(bytes(step.plaintext))
      : client.encrypt(bytes(step.plaintext), bytes(step.data));
    const outcome = () => sent.then(({ ksn, ciphertext }) => hex(ksn) + hex(ciphertext), asNull);
    await checkLater(tally, label, outcome, step.ciphertext && step.ksn + step.ciphertext);
    if (step.ciphertext === null) continue;
    const decrypt = (message) =>
      isPlain ? plainServer.decryptUnauthenticated(message) : server.decrypt(message);
    tally.check(`${label} decrypt`, () => hex(decrypt(received(step))), step.plaintext);
  }
}

async function monteCarlo(settings, vector) {
  const [server] = serversFor(settings, vector);
  const start = { deviceId: bytes(vector.did), counter: 0 };
  const client = await clientAt(settings, server.deviceKey(start.deviceId), start, (ksn) =>
    server.encryptToken(ksn),
  );
  let sum = ZEROS;
  for (let i = 0; i < vector.count; i++) {
    const { ciphertext } = await client.encryptUnauthenticated(bytes(vector.plaintext));
    sum = ciphertext.map((byte, at) => byte ^ sum[at]);
  }
  return hex(sum);
}

async function checkBatches(tally, settings, group) {
  const [server, plainServer] = serversFor(settings, group);
  const each = (pick) => group.lanes.map(pick);
  const untagged = ({ ksn, ciphertext }) => received({ ksn, ciphertext: ciphertext.slice(0, 32) });
  for (const [target, method, requests, expected] of [
    [server, 'deviceKey', each(({ ksn }) => bytes(ksn.slice(0, 24))), each(({ edk }) => edk)],
    [server, 'encryptToken', each(({ ksn }) => bytes(ksn)), each((lane) => lane.encrypted_token)],
    [server, 'decrypt', each(received), each(({ valid, plaintext }) => (valid ? plaintext : null))],
    [plainServer, 'decryptUnauthenticated', each(untagged), each(({ plaintext }) => plaintext)],
  ]) {
    for (const name of [`${method}Many`, `${method}ManyAsync`]) {
      const results = async () => {
        const result = await target[name](requests);
        return each((_, i) => hexOrNull(() => result.get(i)));
      };
      await checkLater(tally, `${settings.mode} ${name}`, results, expected);
    }
  }
}

function packetOf({ type, ksn, encrypted_token: token, body, tag, code }) {
  if (type === 1) return { type: 'token-request', ksn: bytes(ksn) };
  if (type === 2) return { type: 'token-response', encryptedToken: bytes(token) };
  if (type === 3)
    return { type: 'message-request', ksn: bytes(ksn), ciphertext: bytes(body + (tag ?? '')) };
  if (type === 6) return { type: 'error', code, body: bytes(body) };
  return { type: type === 4 ? 'message-response' : 'administrative', body: bytes(body) };
}

export async function run({ text }, tally) {
  for (const [name, set] of Object.entries(JSON.parse(text).modes)) {
    const { rate, verify } = set;
    const mode = Number(name);
    const settings = { mode, multiplier: 4 };
    for (const { message, output } of set.shake)
      tally.check(
        `${mode} shake`,
        () => hex(shake(rate, bytes(message), output.length / 2)),
        output,
      );
    for (const { key, message, custom, output } of set.kmac) {
      const options = { key: bytes(key), customization: bytes(custom), length: output.length / 2 };
      tally.check(
        `${mode} kmac`,
        () => hex(qsc.hash(`kmac${mode}`, bytes(message), options)),
        output,
      );
    }
    for (const each of set.runs) await checkRun(tally, { rate, settings }, each);
    const { monte_carlo: carlo } = set;
    await checkLater(tally, `${mode} Monte Carlo`, () => monteCarlo(settings, carlo), carlo.xor);
    for (const token of verify.tokens)
      await checkToken(tally, `${mode} token ${token.case}`, { rate, settings }, verify.edk, token);
    const [server] = serversFor(settings, verify);
    for (const message of verify.messages) {
      const decrypt = () => hexOrNull(() => server.decrypt(received(message)));
      tally.check(`${mode} message ${message.case}`, decrypt, message.plaintext);
    }
    for (const group of set.x8) await checkBatches(tally, settings, group);
    for (const vector of set.packets) {
      const label = `${mode} packet ${vector.type}`;
      tally.check(label, () => hex(encodePacket(mode, packetOf(vector))), vector.packet);
      tally.check(label, () => decodePacket(mode, bytes(vector.packet)), packetOf(vector));
    }
  }
}
