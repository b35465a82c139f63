import { MOST_STATES_A_CALL, native } from '../addon.js';
import { type Algorithm, append } from '../algorithms/algorithm.js';
import { toCallOptions } from '../hash.js';
import { checkOptionNames } from '../values/check.js';
import { NO_BYTES } from '../values/data.js';
import { Batch } from './batch.js';
import { toMessages } from './messages.js';
import { Packer, type Run } from './packer.js';

export function hashRunNow({ packing, data, bounds, output }: Run, length: number): void {
  (packing.addon ?? native).hashMany(packing.start, data, bounds, output, length, false);
  // In place: a digest is written only after its message, the inner digest, has been read.
  if (packing.outer !== undefined)
    native.hashMany(packing.outer, output, length, output, length, false);
}

/** Gives each message an engine. Those that can, advance side by side on the lanes. */
function hashWithEngines(batch: Batch, indices: readonly number[]): void {
  const messages = indices.map((index) => batch.elementsAt(index));
  const engines = indices.map((index) => batch.engineAt(index));
  const states: Uint8Array[] = [];
  const inputs: Uint8Array[] = [];
  engines.forEach((engine, i) => {
    if (engine.stream === undefined || batch.algorithm.takesTuple === true) {
      for (const element of messages[i]) append(batch.algorithm, engine, element);
    } else {
      states.push(engine.stream);
      inputs.push(messages[i][0]);
    }
  });
  native.absorbMany(states, inputs);
  engines.forEach((engine, i) => {
    engine.digest(NO_BYTES, batch.outputFor(indices[i], 1));
    engine.wipe();
  });
}

export function hashManyWith(
  algorithm: Algorithm,
  messages: unknown,
  value: unknown,
): Buffer | string[] {
  const options = toCallOptions(value);
  checkOptionNames(options, algorithm.name, algorithm.options, ['encoding']);
  const batch = new Batch(algorithm, toMessages(messages), options);
  const packer = new Packer(batch, Infinity);
  try {
    for (let run; (run = packer.nextRun()) !== undefined;) hashRunNow(run, batch.parameters.length);
    const total = packer.canPack ? batch.leftOver.length : batch.messages.count;
    for (let first = 0; first < total; first += MOST_STATES_A_CALL) {
      const ranks = Array.from(
        { length: Math.min(MOST_STATES_A_CALL, total - first) },
        (_, i) => first + i,
      );
      hashWithEngines(batch, packer.canPack ? ranks.map((rank) => batch.leftOver[rank]) : ranks);
    }
  } finally {
    packer.release();
    batch.dispose();
  }
  if (batch.encoding === undefined) return batch.output;
  const texts: string[] = [];
  while (texts.length < batch.messages.count) batch.encodeMore(texts, batch.encoding);
  return texts;
}
