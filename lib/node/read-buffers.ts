// Buffers to read files into. Where there is shared memory they are that, which a job can hash
// without a copy.

const SMALLEST = 2 ** 14;
const MOST_IDLE_BYTES = 2 ** 25;

const idle = /* @__PURE__ */ new Map<number, ArrayBufferLike[]>();
let idleBytes = 0;

export function takeReadBuffer(length: number): Uint8Array {
  const size = Math.max(SMALLEST, 2 ** Math.ceil(Math.log2(length)));
  const memory = idle.get(size)?.pop();
  if (memory !== undefined) idleBytes -= size;
  return new Uint8Array(
    memory ?? new (typeof SharedArrayBuffer === 'function' ? SharedArrayBuffer : ArrayBuffer)(size),
    0,
    length,
  );
}

export function giveReadBuffer(view: Uint8Array): void {
  const memory = view.buffer;
  const size = memory.byteLength;
  if (idleBytes + size > MOST_IDLE_BYTES) return;
  idleBytes += size;
  const list = idle.get(size);
  if (list === undefined) idle.set(size, [memory]);
  else list.push(memory);
}
