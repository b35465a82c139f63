// Hashes an input with blocking calls: a stream, a file in a mode of Perl's, or one of a few.
import { chunksOf, isTerminal } from './descriptors.js';
import type { Input } from './inputs.js';
import type { Meter } from './meter.js';
import { filterFor, type Mode, TEXT_SAMPLE } from './modes.js';
import { STDIN } from './names.js';
import { flush } from './output.js';
import type { Scheme } from './scheme.js';

/** Hashes one input after another, and gives hex. */
export type Sink = Pick<Scheme, 'start' | 'append' | 'finish'>;

/** Gives each sink's digest. */
export function readInto(sinks: readonly Sink[], input: Input, mode: Mode, meter: Meter): string[] {
  const isStream = input.kind !== 'file';
  const isTyped = input.name === STDIN && isStream && isTerminal(0);
  // A stream may keep us waiting, perhaps for something that depends on the results so far.
  if (isStream) flush();
  const filter = filterFor(mode);
  for (const sink of sinks) sink.start();
  for (const chunk of chunksOf(input.name, mode === 'U' ? TEXT_SAMPLE : 1)) {
    const bytes = filter?.apply(chunk) ?? chunk;
    for (const sink of sinks) sink.append(bytes);
    if (!isTyped) meter.addBytes(chunk.length, isStream);
  }
  return sinks.map((sink) => sink.finish(filter?.rest));
}
