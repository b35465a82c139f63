// Acts a plan out, and records what each reader saw. It judges nothing.
import { rm } from 'node:fs/promises';
import { setTimeout } from 'node:timers/promises';
import { startHash } from './calls.mjs';
import { INPUTS } from './inputs.mjs';
import { TAPS } from './plan.mjs';
import { deferred, failure, Producer, turns } from './producer.mjs';
import { Consumer, OTHERS, TOO_LATE } from './readers.mjs';

/** A case in which nothing moves for this many timers in a row will never settle. Load only slows them. */
const PATIENCE = Number(process.env.SHA3_TEST_TIMEOUT ?? 60_000) / 60;
const TIMER_MS = 10;

/** Readers that take chunks whenever they like, whatever a pipe beside them asks for. */
const IGNORE_PIPES = ['a listener that pauses', 'for await', 'a fast for await'];

class Play {
  /** For each reader that has joined: where it started, how far it lagged, and how it ended. */
  seen = [];
  #controller = new AbortController();
  #signalIsInUse = deferred();
  #haveJoined = deferred();
  #hashesHaveSettled = deferred();

  constructor(plan) {
    this.plan = plan;
    this.producer = new Producer(plan);
  }

  async run(paths) {
    const { kind, before, isEarly, readers } = this.plan;
    if (before === 'spent') this.#haveJoined.resolve();
    const world = { ...paths, haveJoined: this.#haveJoined, onData: () => this.#measureLag() };
    this.input = await INPUTS[kind].open(this.producer, world);
    await this.input.prepare[before]?.();
    this.#end();
    if (isEarly) await setTimeout(3).then(() => turns(10));

    let start = this.input.position();
    for (const reader of readers) {
      if (reader.joins !== 'at once') {
        await (reader.joins === 'late' ? turns(4) : null);
        start = this.input.position();
      }
      this.#join(reader, start);
      // `for await` takes a chunk as it starts. A call of ours that did so would rob the next reader.
      if (reader.other) start = this.input.position();
    }
    this.#haveJoined.resolve();
    const settled = (some) => Promise.all(some.map(({ settles }) => settles));
    this.#hashesHaveSettled.resolve(settled(this.seen.filter(({ reader }) => reader.call)));
    await settled(this.seen);
    await turns(2);
    this.isClosed = this.input.isClosed?.();
  }

  async #end() {
    const { kind, ending, turnsBeforeEnding } = this.plan;
    if (ending === 'whole' || ending === 'aborted before the call') return;
    await this.producer.isDrained;
    if (ending.startsWith('aborted')) await this.#signalIsInUse;
    if (ending === 'aborted at its end') this.producer.release.resolve();
    await turns(turnsBeforeEnding);
    if (ending === 'cut') this.input.cut();
    else if (ending === 'failed') this.input.fail(failure());
    else this.#controller.abort();
    // Nothing can stop a generator while it waits, so a later call on it has to wait too.
    if (kind === 'generator') await this.seen[0]?.settles.then(this.producer.release.resolve);
  }

  #join(reader, start) {
    const { input, plan } = this;
    const consumer = new Consumer(input, start, reader.stallsAt);
    const seen = { reader, start, consumer, hadEnded: input.hasEnded(), hashed: 0, lag: {} };
    this.seen.push(seen);
    let work;
    if (reader.call) {
      seen.hasSlowSink = !plan.readers.some(({ other }) => IGNORE_PIPES.includes(other));
      if (reader.hasSignal) {
        if (plan.ending === 'aborted before the call') this.#controller.abort();
        this.#signalIsInUse.resolve();
      }
      input.beforeHash?.();
      work = startHash(input.value, seen, plan, this.#controller.signal, (done) => {
        this.#measureLag();
        seen.hashed = done;
      });
    } else if (input.value.destroyed) {
      work = Promise.resolve(TOO_LATE);
    } else {
      work = OTHERS[reader.other](input.value, consumer, plan, this.#hashesHaveSettled);
    }
    seen.settles = work.then(
      (value) => (seen.outcome = { value, admitsCut: input.admitsCut?.() }),
      (error) => (seen.outcome = { error }),
    );
  }

  async standsStill(signal) {
    for (let still = 0, last; still < PATIENCE; still++) {
      await setTimeout(TIMER_MS, undefined, { signal });
      const counts = this.seen.map(({ consumer, hashed }) => consumer.count + hashed);
      const now = [this.producer.taken, this.input?.position(), counts].join();
      if (now !== last) [still, last] = [0, now];
    }
  }

  #measureLag() {
    for (const { reader, start, consumer, hashed, lag, outcome } of this.seen) {
      if (outcome) continue;
      const taken = this.input.taken() - start;
      if (reader.reportsProgress) lag.hash = Math.max(lag.hash ?? 0, taken - hashed);
      if (reader.other || TAPS.includes(reader.call))
        lag.consumer = Math.max(lag.consumer ?? 0, taken - consumer.count);
    }
  }
}

export async function play(plan, paths) {
  const record = new Play(plan);
  const patience = new AbortController();
  try {
    await Promise.race([record.run(paths), record.standsStill(patience.signal)]);
    // A copy, since closing the input settles whatever was stuck.
    const seen = record.seen.map((each) => ({ ...each }));
    return { seen, isClosed: record.isClosed, cutCodes: record.input?.cutCodes ?? [] };
  } finally {
    patience.abort();
    record.input?.close?.();
    await rm(paths.scratchPath, { force: true });
  }
}
