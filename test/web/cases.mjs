// Runs in a browser or an edge worker, beside a copy of dist/web.mjs, on what data.mjs makes.
import * as sha3 from './web.mjs';

const pattern = (length) => new Uint8Array(length).map((_, i) => i % 251);

function vectors({ core, cubehash, cavp, rows, text }, check) {
  for (const { algorithm, options, size, digest } of core) {
    const message = algorithm.startsWith('tuple') ? [pattern(size)] : pattern(size);
    check(
      `${algorithm} of ${size}`,
      sha3.hash(algorithm, message, { ...options, encoding: 'hex' }),
      digest,
    );
  }
  for (const { bits, message, digest, ...options } of cubehash)
    check('CubeHash', new sha3.CubeHash(bits, options).update(message, 'hex').hexdigest(), digest);
  for (const { algorithm, message, bits, digest } of cavp) {
    const bytes = Uint8Array.from(message.match(/../g), (pair) => parseInt(pair, 16));
    const length = algorithm.startsWith('SHAKE') ? digest.length / 2 : undefined;
    check(
      `${algorithm} of ${bits} bits`,
      new sha3.Digest(algorithm).updateBits(bytes, bits).hexdigest(length),
      digest,
    );
  }
  const packed = { data: pattern(200 * rows.length), size: 200 };
  check('a batch', sha3.hashMany('sha3-256', packed, 'hex'), rows);
  for (const [string, encoding, digest] of text)
    check(encoding, sha3.sha3_256(string, encoding), digest);
  check('the type of a result', sha3.sha3_256('').constructor === Uint8Array, true);
}

async function inputs({ long }, check) {
  const bytes = pattern(long.size);
  for (const algorithm of ['sha3-256', 'kt128']) {
    const all = [
      bytes,
      new Blob([bytes]),
      new File([bytes], 'a'),
      new Blob([bytes]).stream(),
      new Response(bytes).body,
    ];
    const digests = await Promise.all(all.map((input) => sha3.hashAsync(algorithm, input, 'hex')));
    digests.forEach((digest, i) =>
      check(`${algorithm} of ${all[i].constructor.name}`, digest, long[algorithm]),
    );
  }
  const saved = new sha3.Digest('sha3-256', bytes.subarray(0, 77)).exportState();
  check(
    'a saved state',
    sha3.importState(saved).update(bytes.subarray(77)).hexdigest(),
    long['sha3-256'],
  );
}

async function control({ long }, check) {
  const bytes = pattern(long.size);
  const outcome = (promise) =>
    promise.then(
      () => 'finished',
      ({ name }) => name,
    );

  const reports = [];
  await sha3.hashAsync('sha3-256', new Blob([bytes]), {
    onProgress: (...pair) => reports.push(pair),
  });
  check('progress', [reports.length > 1, reports.at(-1)], [true, [long.size, long.size]]);

  // A timer can only fire if the call gives the event loop a turn.
  const timed = new AbortController();
  setTimeout(() => timed.abort(), 0);
  const large = sha3.hashAsync('sha3-512', new Uint8Array(2 ** 26), { signal: timed.signal });
  check('abort by a timer', await outcome(large), 'AbortError');

  const stalled = new AbortController();
  const silent = new ReadableStream({ start: (stream) => stream.enqueue(bytes) });
  const waiting = sha3.hashAsync('kt128', silent, { signal: stalled.signal });
  setTimeout(() => stalled.abort(), 50);
  check('abort of a stalled stream', await outcome(waiting), 'AbortError');

  const broken = new ReadableStream({ pull: (stream) => stream.error(new SyntaxError()) });
  check('a stream that fails', await outcome(sha3.hashAsync('kt128', broken)), 'SyntaxError');
}

export async function runCases(data) {
  const report = { engine: navigator.userAgent, passed: 0, failures: [] };
  function check(label, actual, expected) {
    if (JSON.stringify(actual) === JSON.stringify(expected)) report.passed++;
    else if (report.failures.length < 20) report.failures.push(`${label}: ${actual}`);
  }
  for (const group of [vectors, inputs, control]) await group(data, check);
  return report;
}

export default async () => runCases(await (await fetch('/data.json')).json());
