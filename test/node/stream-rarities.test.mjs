// Cases that the model of streams draws too seldom for a short run.
import { once } from 'node:events';
import * as http2 from 'node:http2';
import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { hashAsync, hashThrough } from 'sha3-native';
import { expect, onTestFinished, test } from 'vitest';
import { hex, noise } from '../support/bytes.mjs';
import { references } from '../support/references.mjs';

const discard = () => new Writable({ write: (_chunk, _, done) => done() });

async function startRequest() {
  const server = http2.createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const session = http2.connect(`http://127.0.0.1:${server.address().port}`);
  onTestFinished(() => {
    session.destroy();
    server.close();
  });
  const client = session.request({ ':method': 'PUT' }).on('error', () => {});
  const [request] = await once(server, 'request');
  return { session, client, request };
}

test('a paused HTTP/2 request is hashed, though a listener only watches it', async () => {
  const { client, request } = await startRequest();
  request.pause().on('readable', () => {});
  client.end('abc');
  expect(await hashAsync('sha3-256', request, 'hex')).toBe(hex(references['sha3-256']('abc')));
});

test('an HTTP/2 request that was cut before the pipeline has no digest, though it ends later', async () => {
  const { session, client, request } = await startRequest();
  client.write('abc');
  await once(request, 'readable');
  session.destroy();
  await once(request, 'close');
  const tap = hashThrough('sha3-256');
  const piped = pipeline(request, tap, discard());
  request.resume();
  await expect(piped).rejects.toMatchObject({ code: 'ERR_STREAM_PREMATURE_CLOSE' });
  await expect(tap.digest()).rejects.toMatchObject({ code: 'ERR_STREAM_PREMATURE_CLOSE' });
});

test('a tap keeps up with a loop that ignores its backpressure', async () => {
  const chunks = Array(100).fill(noise(2 ** 16));
  const [stream, tap] = [Readable.from(chunks), hashThrough('sha3-256', 'hex')];
  const piped = pipeline(stream, tap, discard());
  let taken = 0;
  for await (const chunk of stream) {
    taken += chunk.length;
    expect(taken - tap.bytesHashed).toBeLessThan(2 ** 20);
  }
  await piped;
  expect(await tap.digest()).toBe(hex(references['sha3-256'](Buffer.concat(chunks))));
});
