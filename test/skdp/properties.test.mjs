import fc from 'fast-check';
import { DeviceKey, SkdpError } from 'sha3-native/skdp';
import { expect, test } from 'vitest';
import { hex, noise } from '../support/bytes.mjs';
import { bytesUpTo, forAll, split } from '../support/property.mjs';
import {
  established,
  flipped,
  HEADER,
  LAST_SEQUENCE,
  packet,
  packetsIn,
  Pair,
  VARIANTS,
} from './sessions.mjs';

const variant = fc.constantFrom(...VARIANTS);
const cuts = fc.array(fc.oneof(fc.nat(25), fc.nat(1500)), { maxLength: 30 });
const messages = fc.array(bytesUpTo(2500), { minLength: 1, maxLength: 5 });

const anyPacket = fc
  .record({
    flag: fc.oneof(fc.constantFrom(1, 2, 3, 4, 5, 6, 7, 8, 10, 32, 33, 255), fc.nat(255)),
    sequence: fc.oneof(fc.nat(5), fc.constant(LAST_SEQUENCE), fc.bigInt(0n, 2n ** 64n - 1n)),
    isFresh: fc.boolean(),
    length: fc.oneof(fc.constantFrom(1, 8, 32, 64, 74, 106, 128, 1045, 1046), fc.nat(1100)),
  })
  .map(
    ({ isFresh, length, ...header }) =>
      (now) =>
        packet({ ...header, time: isFresh ? now : 0, body: noise(length) }),
  );

function feed(session, bytes, sizes) {
  const results = split(bytes, sizes).map((piece) => session.receive(piece));
  const all = (name) => Buffer.concat(results.map((result) => result[name]));
  return { data: all('data'), reply: all('reply') };
}

test('a stream means the same wherever it is cut', () =>
  forAll({ variant, cuts, messages }, ({ variant, cuts, messages }) => {
    const { client, server } = new Pair(variant);
    let bytes = client.start();
    for (const side of [server, client, server, client, server])
      bytes = feed(side, bytes, cuts).reply;
    const stream = [
      bytes,
      server.keepAlive(),
      ...messages.map((data) => server.send(data)),
      server.close(),
    ];
    const { data, reply } = feed(client, Buffer.concat(stream), cuts);
    expect([hex(data), hex(reply)]).toEqual([hex(Buffer.concat(messages)), hex(stream[1])]);
    expect([client.state, client.error]).toEqual(['closing', undefined]);
  }));

test('made-up packets establish nobody, deliver nothing and never throw', () =>
  forAll(
    {
      variant,
      cuts,
      count: fc.integer({ min: 1, max: 8 }),
      packets: fc.array(anyPacket, { maxLength: 4 }),
      tail: bytesUpTo(60),
    },
    ({ variant, cuts, count, packets, tail }) => {
      const pair = new Pair({ ...variant, ratchet: true }).runTo(count);
      const { receiver } = pair;
      const { peerId } = receiver;
      const bytes = Buffer.concat([...packets.map((build) => build(pair.now)), tail]);
      expect(feed(receiver, bytes, cuts).data).toHaveLength(0);
      expect([receiver.peerId, receiver.ratchets]).toEqual([peerId, 0]);
      if (receiver.error !== undefined) {
        expect(receiver.error).toBeInstanceOf(SkdpError);
        // A cause would be an exception from inside the parser.
        expect([receiver.error.cause, receiver.state]).toEqual([undefined, 'closed']);
      }
    },
    600,
  ));

test('one flipped bit delivers just the packets before it', () =>
  forAll(
    { variant, cuts, messages, where: fc.nat(), inHeader: fc.boolean(), bit: fc.nat(7) },
    ({ variant, cuts, messages, where, inHeader, bit }) => {
      const { client, server } = established(variant);
      const { packets } = packetsIn(Buffer.concat(messages.map((data) => client.send(data))));
      const index = where % packets.length;
      const filler = variant.strength === 512 && variant.mac === 'qmac' ? 32 : 0;
      const span = inHeader ? HEADER : packets[index].length - filler;
      const changed = packets.with(index, flipped(packets[index], (where >> 4) % span, bit));
      const { data } = feed(server, Buffer.concat(changed), cuts);
      server.receiveEnd();
      const overhead = HEADER + variant.strength / 8;
      const intact = packets
        .slice(0, index)
        .reduce((sum, { length }) => sum + length - overhead, 0);
      expect(hex(data)).toBe(hex(Buffer.concat(messages).subarray(0, intact)));
      expect(server.error.fromPeer).toBe(false);
    },
    300,
  ));

test('one flipped bit in the device secret keeps both ends out', () =>
  forAll({ variant, at: fc.nat(), bit: fc.nat(7) }, ({ variant, at, bit }) => {
    const { keys } = new Pair(variant);
    const key = DeviceKey.parse(
      flipped(keys.device.serialize(), 16 + (at % (variant.strength / 8)), bit),
    );
    const { client, server } = new Pair({ ...variant, keys, client: { key } }).runTo(7);
    expect([client.peerId, server.peerId, server.error.reason]).toEqual([
      undefined,
      undefined,
      'kex_auth_failure',
    ]);
  }));

test('data crosses ratchets in any order of events', () => {
  const event = fc.record({
    action: fc.constantFrom('send', 'deliver', 'deliver', 'ratchet'),
    side: fc.nat(1),
    data: bytesUpTo(1500),
  });
  return forAll(
    { variant, events: fc.array(event, { minLength: 20, maxLength: 60 }) },
    ({ variant, events }) => {
      const { client, server } = established({ ...variant, ratchet: true });
      const ends = [client, server].map((session) => ({
        session,
        wire: Buffer.alloc(0),
        sent: '',
        got: '',
      }));
      const transmit = (end, bytes) => (end.wire = Buffer.concat([end.wire, bytes]));
      const deliver = (side, size) => {
        const [from, to] = [ends[side], ends[1 - side]];
        const { data, reply } = to.session.receive(from.wire.subarray(0, size));
        from.wire = from.wire.subarray(size);
        to.got += hex(data);
        transmit(to, reply);
      };
      let requests = 0;
      for (const { action, side, data } of events) {
        if (action === 'deliver') deliver(side, 2 * data.length);
        else if (action === 'send') {
          ends[side].sent += hex(data);
          transmit(ends[side], ends[side].session.send(data));
        } else if (!client.isRatcheting) {
          transmit(ends[0], client.ratchet());
          requests++;
        }
      }
      for (const side of [0, 1]) deliver(side, Infinity);
      expect([ends[0].got, ends[1].got]).toEqual([ends[1].sent, ends[0].sent]);
      expect([client.ratchets, server.ratchets]).toEqual([requests, requests]);
    },
    60,
  );
});
