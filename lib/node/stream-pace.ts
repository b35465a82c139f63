// Decides when a stream that we hash flows. If we are its only reader, we do. If it has another, the
// pace is theirs: we neither hold them up nor undo their backpressure. We step in only where the stream
// would stand still for ever: for a listener that only watches, and a copy that nobody reads yet.
import type { Readable } from 'node:stream';
import { DEAD_END_CHECK_MS } from '../core/async/policy.js';
import { deadEndsOf, fullPipes, isIterated, isOutputFull, stateOf } from './stream-facts.js';
import { nextTurn, sleep } from './timers.js';

export class Pace {
  /** Whether a pause that is in force is nobody's wish: ours, an undone pipe's, or from before the call. */
  private mayResume = true;
  private isStopped = false;
  private isRechecking = false;

  // A `readable` listener stops the flow, whether it reads or only watches. We then listen too.
  private isListening = false;
  private ownRead: (() => unknown) | undefined = undefined;
  /** Whether someone else has called `read`: since such a listener last left, and ever. */
  private hasPuller = false;
  private hadPuller: boolean;

  constructor(
    private readonly stream: Readable,
    private readonly isFull: () => boolean,
  ) {
    this.hadPuller = stateOf(stream).dataEmitted === true;
    if (stream.listenerCount('readable') > 0) this.listen();
    stream.on('pause', this.steerSoon);
    stream.on('removeListener', (event) => {
      if (event !== 'data' && event !== 'readable') return;
      this.mayResume = true;
      if (event === 'readable') this.hasPuller = false;
      this.steerSoon();
    });
    stream.on('newListener', (event) => {
      if (event === 'readable') this.listen();
      // One who has peeked at the stream now hands it on.
      if (event === 'data' && this.isListening && !this.hasOtherListeners) {
        this.hasPuller = false;
        this.steerSoon();
      }
    });
  }

  /** Counts on one `data` listener being ours. */
  get isAlone(): boolean {
    return this.stream.listenerCount('data') === 1 && this.stream.listenerCount('readable') === 0;
  }

  private get hasOtherListeners(): boolean {
    return this.stream.listenerCount('readable') > Number(this.isListening);
  }

  /** To be called after each chunk has been taken. */
  afterChunk(): void {
    this.mayResume = this.isFull() && this.isAlone;
    if (this.mayResume) this.stream.pause();
  }

  stop(): void {
    this.isStopped = true;
    this.stopListening();
  }

  /** Whoever has just changed something may not have finished. */
  private readonly steerSoon = (): void => void Promise.resolve().then(this.steer);

  /** Lets the stream flow, if it should. */
  readonly steer = (): void => {
    const { stream } = this;
    if (this.isStopped || stateOf(stream).flowing === true) return;
    if (this.isListening) this.readSoon();
    else if (this.isAlone ? !this.isFull() : (this.mayPassPipes() ?? this.mayResume))
      stream.resume();
  };

  /** Undefined if no pipe holds the stream back. One that waits for a reader would never drain. */
  private mayPassPipes(): boolean | undefined {
    const full = fullPipes(this.stream);
    if (full.length === 0) return undefined;
    const deadEnds = full.flatMap(deadEndsOf);
    if (deadEnds.some(isOutputFull)) return true;
    // It may be a slow sink that gives no output. No event tells when it has given too much.
    if (deadEnds.length > 0 && !this.isRechecking) {
      this.isRechecking = true;
      void sleep(DEAD_END_CHECK_MS).then(() => {
        this.isRechecking = false;
        this.steer();
      });
    }
    return false;
  }

  private listen(): void {
    const { stream } = this;
    if (this.isListening || this.isStopped) return;
    this.isListening = true;
    if (this.ownRead === undefined) {
      // Only a call of `read` tells a reader from a watcher, and no event tells of one that gets nothing.
      const read = (this.ownRead = stream.read.bind(stream));
      stream.read = (size): unknown => {
        if (this.isListening && size !== 0) this.hasPuller = this.hadPuller = true;
        return read(size);
      };
    }
    // A pipe that has drained asks to resume.
    stream.on('readable', this.readSoon).on('resume', this.readSoon);
    // Nothing starts to flow now, but a paused HTTP/2 request gets its data again.
    stream.resume();
  }

  private stopListening(): void {
    if (!this.isListening) return;
    this.isListening = false;
    this.stream.removeListener('readable', this.readSoon).removeListener('resume', this.readSoon);
  }

  /** A reader gets the first turn, since it would lose what is read here. */
  private readonly readSoon = (): void => {
    if (!this.hasPuller) nextTurn(this.readForWatchers);
  };

  private readonly readForWatchers = (): void => {
    if (!this.isListening || this.hasPuller || (this.hadPuller && isIterated(this.stream))) return;
    if (!this.hasOtherListeners) this.stopListening();
    const mayRead = (): boolean =>
      this.isListening && !this.isFull() && this.mayPassPipes() !== false;
    while (mayRead() && this.ownRead?.() !== null);
  };
}
