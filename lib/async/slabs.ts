// Buffers to read files into. They are shared memory, which a job can hash without a copy.

const SMALLEST = 2 ** 14;
const MOST_IDLE_BYTES = 2 ** 25;

const idle = new Map<number, SharedArrayBuffer[]>();
let idleBytes = 0;

export function takeSlab(length: number): Uint8Array {
  const size = Math.max(SMALLEST, 2 ** Math.ceil(Math.log2(length)));
  const slab = idle.get(size)?.pop();
  if (slab !== undefined) idleBytes -= size;
  return new Uint8Array(slab ?? new SharedArrayBuffer(size), 0, length);
}

export function giveSlab(view: Uint8Array): void {
  const slab = view.buffer as SharedArrayBuffer;
  const size = slab.byteLength;
  if (idleBytes + size > MOST_IDLE_BYTES) return;
  idleBytes += size;
  const list = idle.get(size);
  if (list === undefined) idle.set(size, [slab]);
  else list.push(slab);
}
