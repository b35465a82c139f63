import type { Readable } from 'node:stream';
import { setImmediate } from 'node:timers';

/**
 * A `readable` listener stops a stream's flow, even if it only watches. Unless it is seen to read,
 * this reads in its place whenever `wantsMore`. Returns what to call once that is true again.
 */
export function readForWatchers(stream: Readable, wantsMore: () => boolean): () => void {
  let isReading = false;
  let hasOtherReader = false;

  function read(): void {
    isReading = true;
    while (!hasOtherReader && wantsMore() && stream.read() !== null);
    isReading = false;
  }
  // A reader gets the first turn, since it would lose what is read here.
  const readSoon = (): void => void setImmediate(read);

  stream.on('data', () => (hasOtherReader ||= !isReading));
  stream.on('readable', readSoon);
  stream.on('removeListener', (event) => {
    if (event !== 'readable') return;
    hasOtherReader = false;
    readSoon();
  });
  return readSoon;
}
