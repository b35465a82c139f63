// Decides when a stream that we hash flows. If we are its only reader, we do. If it has another, the
// pace is theirs: we neither hold them up nor undo their backpressure, and only step in where the
// stream would otherwise stand still for ever.
import type { Readable } from 'node:stream';
import { fullPipes, isIterated, isUnread, stateOf } from './stream-facts.js';
import { nextTurn } from './timers.js';

export class Pace {
  /** Whether a pause that is in force is nobody's wish: ours, an undone pipe's, or from before the call. */
  private mayResume = true;
  private isStopped = false;
  /** Of the `readable` listeners, which stop the flow whether they read or only watch. */
  private hasListeners = false;
  private doListenersRead = false;
  private isReadingForThem = false;

  constructor(
    private readonly stream: Readable,
    private readonly isFull: () => boolean,
  ) {
    stream.on('pause', this.steerSoon);
    stream.on('removeListener', (event) => {
      if (event !== 'data' && event !== 'readable') return;
      this.mayResume = true;
      if (event === 'readable') this.doListenersRead = false;
      this.steerSoon();
    });
    stream.on('newListener', (event) => {
      if (event === 'readable') this.steerSoon();
    });
  }

  /** Counts on one `data` listener being ours. */
  get isAlone(): boolean {
    return this.stream.listenerCount('data') === 1 && this.stream.listenerCount('readable') === 0;
  }

  /** To be called after each chunk has been taken. */
  afterChunk(): void {
    this.doListenersRead ||= !this.isReadingForThem && this.stream.listenerCount('readable') > 0;
    this.mayResume = this.isFull() && this.isAlone;
    if (this.mayResume) this.stream.pause();
  }

  stop(): void {
    this.isStopped = true;
  }

  /** Whoever has just changed something may not have finished. */
  private readonly steerSoon = (): void => void Promise.resolve().then(this.steer);

  /** Lets the stream flow, if it should. */
  readonly steer = (): void => {
    const { stream } = this;
    if (this.isStopped || stateOf(stream).flowing === true) return;
    const listeners = stream.listenerCount('readable') - Number(this.hasListeners);
    this.followListeners(listeners > 0);
    if (listeners > 0) this.readSoon();
    else if (this.shouldResume()) stream.resume();
  };

  private shouldResume(): boolean {
    if (this.isAlone) return !this.isFull();
    const full = fullPipes(this.stream);
    return full.length > 0 ? full.some(isUnread) : this.mayResume;
  }

  private followListeners(hasListeners: boolean): void {
    if (hasListeners === this.hasListeners) return;
    this.hasListeners = hasListeners;
    // A pipe that has drained asks to resume.
    for (const event of ['readable', 'resume'])
      this.stream[hasListeners ? 'on' : 'removeListener'](event, this.readSoon);
    // Beside those listeners nothing starts to flow, but a paused HTTP/2 request gets its data again.
    if (hasListeners) this.stream.resume();
  }

  /** Listeners that do read get the first turn, since they would lose what is read here. */
  private readonly readSoon = (): void => {
    if (this.doListenersRead) return;
    nextTurn(() => {
      const { stream } = this;
      if (!this.hasListeners || this.doListenersRead || isIterated(stream)) return;
      const mayRead = (): boolean =>
        !this.isStopped && !this.isFull() && fullPipes(stream).every(isUnread);
      this.isReadingForThem = true;
      while (mayRead() && stream.read() !== null);
      this.isReadingForThem = false;
    });
  };
}
