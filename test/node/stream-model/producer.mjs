import { setImmediate } from 'node:timers/promises';
import { BODY } from './body.mjs';

export const ignore = () => {};

export function deferred() {
  const parts = {};
  const promise = new Promise((resolve, reject) => Object.assign(parts, { resolve, reject }));
  promise.catch(ignore);
  return Object.assign(promise, parts);
}

export async function turns(count) {
  for (let turn = 0; turn < count; turn++) await setImmediate();
}

/** The error of an input whose ending is 'failed'. */
export const failure = () => Object.assign(new Error('The input failed'), { code: 'E_MODEL' });

/** Gives the body of a plan, as far as the plan sends it, and counts what was taken. */
export class Producer {
  taken = 0;
  /** Resolves once all that will be sent has been taken. */
  isDrained = deferred();
  /** A producer that holds still ends when this resolves, and fails when it rejects. */
  release = deferred();

  constructor(plan) {
    this.plan = plan;
  }

  /** A chunk of its own, or undefined at the end. */
  async next(most = this.plan.chunkSize) {
    const { pace, sent, ending } = this.plan;
    if (pace === 'a chunk a turn') await setImmediate();
    if (this.taken < sent) {
      const start = this.taken;
      this.taken = Math.min(sent, start + most);
      return Buffer.from(new Uint8Array(BODY.subarray(start, this.taken)).buffer);
    }
    this.isDrained.resolve();
    if (ending !== 'whole' && ending !== 'aborted before the call') await this.release;
  }

  async *chunks() {
    for (let chunk; (chunk = await this.next());) yield chunk;
  }

  /** Writes as fast as `writable` allows. */
  async feed(writable) {
    writable.on('error', ignore);
    for await (const chunk of this.chunks()) {
      if (writable.destroyed) return;
      await new Promise((resolve) => writable.write(chunk, resolve));
    }
    if (!writable.destroyed) writable.end();
  }
}
