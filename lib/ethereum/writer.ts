const USUAL_SIZE = 2 ** 17;

/** Bytes that grow at their end. Whatever is reserved starts as zeros. */
export class Writer {
  bytes = new Uint8Array(USUAL_SIZE);
  view = new DataView(this.bytes.buffer);
  length = 0;

  /** Appends `size` zeros and gives their place. `bytes` and `view` may be new afterwards. */
  reserve(size: number): number {
    const at = this.length;
    if (at + size > this.bytes.length) {
      const larger = new Uint8Array(at + Math.max(size, at));
      larger.set(this.bytes.subarray(0, at));
      this.bytes = larger;
      this.view = new DataView(larger.buffer);
    }
    this.length = at + size;
    return at;
  }

  append(bytes: Uint8Array): void {
    const at = this.reserve(bytes.length);
    this.bytes.set(bytes, at);
  }

  clear(): void {
    this.bytes.fill(0, 0, this.length);
    this.length = 0;
  }
}

/** Taken, never shared, since a getter in the caller's input can start another call. */
let spare: Writer | undefined;

export function withWriter<Result>(use: (writer: Writer) => Result): Result {
  const writer = spare ?? new Writer();
  spare = undefined;
  try {
    return use(writer);
  } finally {
    if (writer.bytes.length === USUAL_SIZE) {
      writer.clear();
      spare = writer;
    }
  }
}
