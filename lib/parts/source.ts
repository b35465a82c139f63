// Reads what `hashAsync` takes at the pace of whoever takes the checked bytes.
import {
  type Flow,
  handled,
  type Intake,
  IterableSource,
  MemorySource,
  type Pacer,
  type Source,
  toBytes,
  toInputs,
} from '../core/extend.js';

/** For a Node stream that is too old to be iterated. It is held back while any chunk waits. */
class PouredSource implements Source, Intake {
  readonly done: Promise<void>;
  onRoom = (): void => {};
  private readonly chunks: MemorySource[] = [];
  private hasSettled = false;
  private wake = (): void => {};
  end!: () => void;
  fail!: (error: unknown) => void;

  constructor(flow: Flow) {
    this.done = new Promise((resolve, reject) => {
      this.end = resolve;
      this.fail = reject;
    });
    void handled(
      flow.pourInto(this).finally(() => {
        this.hasSettled = true;
        this.wake();
      }),
    );
  }

  get isFull(): boolean {
    return this.chunks.length > 0;
  }

  write(chunk: unknown): void {
    try {
      this.push(new Uint8Array(toBytes(chunk, 'a chunk of the stream')));
    } catch (error) {
      this.fail(error);
    }
  }

  push(bytes: Uint8Array): void {
    this.chunks.push(new MemorySource(bytes));
    this.wake();
  }

  catchUp(): void {}

  async read(most: number): Promise<Uint8Array | undefined> {
    for (;;) {
      for (; this.chunks.length > 0; this.chunks.shift()) {
        const bytes = this.chunks[0].take(most);
        if (bytes !== undefined) return bytes;
      }
      if (this.hasSettled) return this.done.then(() => undefined);
      await new Promise<void>((resolve) => {
        this.wake = resolve;
        this.onRoom();
      });
    }
  }

  close(): undefined {
    this.fail(undefined);
  }
}

/**
 * A Node stream is iterated, because `hashAsync` leaves the pace to a stream's other listeners, and
 * all that they let through would have to be held here.
 */
function open(input: unknown, pacer: Pacer): Source | Flow {
  const stream = input as Partial<AsyncIterable<unknown> & { pipe: unknown }> | null | undefined;
  return stream?.pipe !== undefined && stream[Symbol.asyncIterator] !== undefined
    ? new IterableSource(stream as AsyncIterable<unknown>, pacer)
    : toInputs(input, false, pacer)[0];
}

/** Listens to a stream before it returns. What is read may change, so it must be copied at once. */
export function toSource(input: unknown, pacer: Pacer): Source {
  const opened = open(input, pacer);
  if (opened instanceof IterableSource)
    return { read: (most) => opened.read(most, true), close: opened.close.bind(opened) };
  return 'read' in opened ? opened : new PouredSource(opened);
}
