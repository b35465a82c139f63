// Keccak-256 of many messages, side by side on the lanes.
import { kernels, spongeState } from '../core/extend.js';
import { withWriter, type Writer } from './writer.js';

const start = /* @__PURE__ */ spongeState(136, 0x01);

/** A group stays in the processor's cache between being written and being hashed. */
const GROUP_BYTES = 2 ** 16;
const GROUP_MESSAGES = 1024;
/** Long messages wait for others to fill the lanes, up to this many bytes. */
const MOST_GROUP_BYTES = 2 ** 23;
const MOST_LANES = 8;

/** `bounds` is the size of every message, or their offsets and then the end. */
export function hashPacked(
  data: Uint8Array,
  bounds: number | Float64Array,
  digests: Uint8Array,
): void {
  kernels.hashMany(start, data, bounds, digests, 32, false);
}

const isFull = (messages: number, bytes: number): boolean =>
  messages === GROUP_MESSAGES ||
  bytes >= (messages % MOST_LANES === 0 ? GROUP_BYTES : MOST_GROUP_BYTES);

/** The digests, back to back, of the messages that `write` appends in turn. */
export function hashEach(
  count: number,
  write: (writer: Writer, index: number) => void,
): Uint8Array {
  const digests = new Uint8Array(32 * count);
  const offsets = new Float64Array(Math.min(count, GROUP_MESSAGES) + 1);
  withWriter((writer) => {
    for (let first = 0, taken; first < count; first += taken) {
      let isEven = true;
      taken = 0;
      do {
        write(writer, first + taken);
        offsets[++taken] = writer.length;
        isEven &&= writer.length === taken * offsets[1];
      } while (first + taken < count && !isFull(taken, writer.length));
      // The kernels are quicker when they know that every message has one size.
      hashPacked(
        writer.bytes.subarray(0, writer.length),
        isEven && writer.length > 0 ? offsets[1] : offsets.subarray(0, taken + 1),
        digests.subarray(32 * first, 32 * (first + taken)),
      );
      writer.clear();
    }
  });
  return digests;
}
