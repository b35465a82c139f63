// SKDP's keys, transcripts and refusals, replayed through sessions with a set clock and randomness.
import {
  ClientSession,
  DeviceKey,
  MasterKey,
  ReplayMemory,
  ServerKey,
  ServerSession,
} from 'sha3-native/skdp';

export const files = /\/skdp\.json$/;

/** By wire code. The one after these is general_failure. */
const REASONS = `none cipher_auth_failure kex_auth_failure bad_keep_alive channel_down
  connection_failure establish_failure invalid_input keep_alive_expired key_not_recognized
  random_failure receive_failure transmit_failure unknown_protocol unsequenced packet_expired`.split(
  /\s+/,
);
const Flag = { data: 0x04, ratchetRequest: 0x20 };

const bytes = (text) => Buffer.from(text, 'hex');
const hex = (buffer) => buffer.toString('hex');
const other = (side) => (side === 'client' ? 'server' : 'client');
const errorPacket = (code) => `ff01000000ffffffff${'00'.repeat(12)}${hex(Buffer.of(code))}`;

/** Both ends of a transcript. */
class Replay {
  constructor(transcript, ratchet = false) {
    const { nc, dtk, v, ns, stk } = transcript.random;
    this.transcript = transcript;
    this.draws = { client: [nc, dtk, v], server: [ns, stk] };
    const options = (side) => ({
      mac: transcript.mac,
      ratchet,
      clock: () => this.now,
      random: () => bytes(this.draws[side].shift()),
    });
    this.client = new ClientSession({
      ...options('client'),
      key: DeviceKey.parse(bytes(transcript.device_key)),
    });
    this.server = new ServerSession({
      ...options('server'),
      key: ServerKey.parse(bytes(transcript.server_key)),
      replayMemory: new ReplayMemory(),
    });
  }

  /** Gives `packet` to one of the steps 2 to 7. */
  step(step, packet, now) {
    this.now = now;
    return this[step % 2 === 0 ? 'server' : 'client'].receive(bytes(packet));
  }

  /** Runs the steps before `end`, and returns what they sent. */
  handshake(end = 8) {
    const { clock, packets } = this.transcript;
    this.now = clock[0];
    const sent = [hex(this.client.start())];
    for (let step = 2; step < end; step++) {
      const { reply, error } = this.step(step, packets[step - 2], clock[step - 1]);
      if (error) throw error;
      if (reply.length > 0) sent.push(hex(reply));
    }
    return sent;
  }

  /** Returns the plaintext that `side` finds in the packet. */
  open(side, packet, now) {
    this.now = now;
    const { data, error } = this[side].receive(bytes(packet));
    if (error) throw error;
    return hex(data);
  }

  seal({ from, now, plaintext }) {
    this.now = now;
    return hex(this[from].send(bytes(plaintext)));
  }
}

function established(transcript, ratchet) {
  const replay = new Replay(transcript, ratchet);
  replay.handshake();
  return replay;
}

function checkKeys(check, { strength, id, device_id, now, random, ...expected }) {
  const clock = () => now;
  const keys = [expected.master_key, expected.server_key, expected.device_key];
  check(() => {
    const master = MasterKey.generate({ id, strength, clock, random: () => bytes(random) });
    const server = master.deriveServerKey({ id, clock });
    const device = server.deriveDeviceKey({ id: device_id, clock });
    const parsed = [MasterKey, ServerKey, DeviceKey].map((Key, i) => Key.parse(bytes(keys[i])));
    return [master, server, device, ...parsed].map((key) => hex(key.serialize()));
  }, [...keys, ...keys]);
}

function checkTranscript(check, transcript) {
  const { packets, data, server_key, device_key } = transcript;
  check(
    () => {
      const replay = new Replay(transcript);
      return {
        packets: replay.handshake(),
        peers: [replay.client.peerId, replay.server.peerId],
        data: data.map((item) => [
          replay.seal(item),
          replay.open(other(item.from), item.packet, item.now),
        ]),
      };
    },
    {
      packets,
      peers: [server_key.slice(0, 32), device_key.slice(0, 32)],
      data: data.map(({ packet, plaintext }) => [packet, plaintext]),
    },
  );
}

function checkReject(check, { transcript, step, now, packet, cause, reported }, { transcripts }) {
  check(() => {
    const replay = new Replay(transcripts[transcript]);
    replay.handshake(step);
    const { error, reply } = replay.step(step, packet, now);
    return [error?.wireCode, hex(reply)];
  }, [cause, errorPacket(reported)]);
}

function checkData(check, { transcript, to, now, packet, error }, { transcripts }) {
  check(() => {
    const replay = established(transcripts[transcript]);
    replay.now = now;
    const received = replay[to].receive(bytes(packet));
    return [received.error?.wireCode ?? 0, received.lengths.length];
  }, [error, error === 0 ? 1 : 0]);
}

/** The server's count starts at 0, so only an early keep-alive can be built; any can be echoed. */
function checkKeepAlive(check, { sequence, now, packet }, { transcripts }) {
  check(() => {
    const replay = established(transcripts[0]);
    const { client, server } = replay;
    replay.now = now;
    const echo = client.receive(bytes(packet)).reply;
    if (sequence > 1000) return [packet, hex(echo), undefined];
    for (let i = 0; i < sequence; i++) server.receive(server.keepAlive());
    return [hex(server.keepAlive()), hex(echo), server.receive(echo).error];
  }, [packet, packet, undefined]);
}

function checkControl(check, item, vectors) {
  const { kind, from, code, packet } = item;
  if (kind === 'keepalive') return checkKeepAlive(check, item, vectors);
  const reason = code === 0 ? undefined : (REASONS[code] ?? 'general_failure');
  check(() => {
    const replay = established(vectors.transcripts[0]);
    const built = kind === 'close' ? replay[from].close(reason) : replay[from].abort(reason);
    const { control, error } = replay[other(from)].receive(bytes(packet));
    return [hex(built), control, error?.reason];
  }, [packet, [{ type: kind, code, authenticated: false }], reason]);
}

/** A server answers a request as it opens it, so a request is held back until its response's turn. */
function checkRatchet(check, { transcript, events }, { transcripts }) {
  check(
    () => {
      const replay = established(transcripts[transcript], true);
      const inFlight = [];
      const opened = { client: '', server: '' };
      const packets = events.map((event) => {
        const { from, flag, now, plaintext, packet } = event;
        if (flag !== Flag.data) replay.draws[from].push(plaintext);
        replay.now = now;
        let sent;
        if (flag === Flag.data) sent = replay.seal(event);
        else if (flag === Flag.ratchetRequest) sent = hex(replay.client.ratchet());
        else sent = hex(replay.server.receive(bytes(inFlight.shift().packet)).reply);
        if (from === 'client') inFlight.push(event);
        else opened.client += replay.open('client', packet, now);
        while (inFlight[0]?.flag === Flag.data)
          opened.server += replay.open('server', inFlight.shift().packet, now);
        return sent;
      });
      return { packets, ...opened };
    },
    {
      packets: events.map(({ packet }) => packet),
      client: dataFrom(events, 'server'),
      server: dataFrom(events, 'client'),
    },
  );
}

function dataFrom(events, side) {
  const sent = events.filter(({ from, flag }) => from === side && flag === Flag.data);
  return sent.map(({ plaintext }) => plaintext).join('');
}

const CHECKS = {
  keys: checkKeys,
  transcripts: checkTranscript,
  handshake_rejects: checkReject,
  data_checks: checkData,
  control: checkControl,
  ratchet_extension: checkRatchet,
};

export function run({ text }, tally) {
  const vectors = JSON.parse(text);
  for (const [list, checkCase] of Object.entries(CHECKS)) {
    for (const [index, item] of (vectors[list] ?? []).entries()) {
      const label = `${list}[${index}] ${item.note ?? ''}`.trim();
      checkCase((compute, expected) => tally.check(label, compute, expected), item, vectors);
    }
  }
}
