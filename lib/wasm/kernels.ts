// The kernels on WebAssembly. Input and output of any size pass through a fixed window in its memory,
// and every call wipes what it used of that. Input is measured by `byteLength`, because V8's optimised
// `length` can miss that a buffer has been transferred.
import { typeError } from '../core/errors.js';
import { Frame, type Kernels, type Message } from '../core/kernels.js';
import { instantiate, Window } from './module.js';

const STATE_SIZE = Window.states / 2;
const HALF_INPUT = Window.input / 2;
const MOST_OFFSETS = Window.offsets / 8 - 1;

/** Runs a blocking function where the interface has an async one. */
function atOnce<Args extends unknown[]>(
  work: (...args: Args) => void,
): (...args: Args) => Promise<void> {
  return (...args) =>
    new Promise((resolve) => {
      work(...args);
      resolve();
    });
}

/** @param context - What else an error has to say, if it cannot start. */
export function startWasm(toUtf8: (text: string) => Uint8Array, context = ''): Kernels {
  const { wasm, windowAt } = instantiate(context);
  const { buffer } = wasm.memory;
  let next = windowAt;
  const part = (length: number): Uint8Array =>
    new Uint8Array(buffer, (next += length) - length, length);
  const input = part(Window.input);
  const results = part(Window.output);
  const offsets = new DataView(buffer, part(Window.offsets).byteOffset);
  const states = [part(STATE_SIZE), part(STATE_SIZE)];
  const frame = part(Frame.size);
  const frameState = frame.subarray(Frame.state, Frame.message);
  const frameTexts: Uint8Array[] = [];
  /** How much of the window has been used since it was wiped. */
  let inputUsed = 0;
  let outputUsed = 0;

  function wipe(): void {
    wasm.wipe(inputUsed, outputUsed);
    inputUsed = outputUsed = 0;
  }

  function check(problem: number): void {
    if (problem === 0) return;
    wipe();
    const text = new Uint8Array(buffer, problem);
    throw typeError(
      'ERR_SHA3_NATIVE_ARGUMENT',
      String.fromCharCode(...text.subarray(0, text.indexOf(0))),
    );
  }

  /** Copies in the bytes from `start`, at most `most` of them, and returns how many. */
  function put(bytes: Uint8Array, start: number, most: number, at = 0): number {
    const length = Math.min(bytes.byteLength - start, most);
    if (length <= 0) return 0;
    input.set(length === bytes.byteLength ? bytes : bytes.subarray(start, start + length), at);
    inputUsed = Math.max(inputUsed, at + length);
    return length;
  }

  function take(output: Uint8Array, at: number, length: number): void {
    outputUsed = Math.max(outputUsed, length);
    output.set(results.subarray(0, length), at);
  }

  function absorbAll(message: Message): void {
    const bytes = typeof message === 'string' ? toUtf8(message) : message;
    for (let at = 0; at < bytes.byteLength; at += Window.input)
      check(wasm.absorb(put(bytes, at, Window.input)));
    if (bytes !== message) bytes.fill(0);
  }

  function squeezeAll(output: Uint8Array): void {
    let at = 0;
    do {
      const length = Math.min(output.length - at, Window.output);
      check(wasm.squeeze(length));
      take(output, at, length);
    } while ((at += Window.output) < output.length);
  }

  /** Makes a function that works on a state in the window, and brings the state back. */
  function onState<T>(work: (argument: T) => void): (state: Uint8Array, argument?: T) => void {
    return (state, argument) => {
      states[0].set(state);
      work(argument as T);
      state.set(states[0]);
      wipe();
    };
  }

  const absorb = onState(absorbAll);
  const squeeze = onState(squeezeAll);

  function hash(state: Uint8Array, ending: Message, output: Uint8Array): void {
    states[0].set(state);
    absorbAll(ending);
    if (output.length > Window.output) {
      squeezeAll(output);
    } else {
      check(wasm.hash(0, output.length));
      take(output, 0, output.length);
    }
    wipe();
  }

  /** Most short strings are ASCII, which is quicker to copy here than to encode. */
  function putInFrame(text: string): boolean {
    if (text.length > 255) return false;
    let seen = 0;
    for (let i = 0; i < text.length; i++) seen |= frame[Frame.message + i] = text.charCodeAt(i);
    frame[Frame.messageLength] = text.length;
    return seen < 0x80;
  }

  function hashFrame(_: unknown, ending?: Message): string | undefined {
    if (ending === undefined || (typeof ending === 'string' && putInFrame(ending))) {
      check(wasm.hashFrame());
    } else {
      // The frame has to keep its state for the next call, unless that is a secret.
      states[0].set(frameState);
      states[1].set(frameState);
      absorbAll(ending);
      frameState.set(states[0]);
      frame[Frame.messageLength] = 0;
      check(wasm.hashFrame());
      if (frame[Frame.isSecret] === 0) frameState.set(states[1]);
      wipe();
    }
    if (frame[Frame.wantsHex] === 0) return undefined;
    const length = frame[Frame.outputLength];
    const text = (frameTexts[length] ??= frame.subarray(Frame.output, 2 * length));
    return String.fromCharCode.apply(null, text as unknown as number[]);
  }

  function absorbMany(all: Uint8Array[], inputs: Uint8Array[]): void {
    // Neighbours in length keep both lanes busy.
    const order = all.map((_, i) => i).sort((a, b) => inputs[b].byteLength - inputs[a].byteLength);
    for (let i = 0; i + 1 < order.length; i += 2) {
      const [a, b] = [order[i], order[i + 1]];
      states[0].set(all[a]);
      states[1].set(all[b]);
      for (let at = 0; at < inputs[a].byteLength; at += HALF_INPUT)
        check(
          wasm.absorbPair(
            put(inputs[a], at, HALF_INPUT),
            put(inputs[b], at, HALF_INPUT, HALF_INPUT),
          ),
        );
      all[a].set(states[0]);
      all[b].set(states[1]);
    }
    const odd = order.length % 2 === 1 ? order.at(-1) : undefined;
    if (odd === undefined) wipe();
    else absorb(all[odd], inputs[odd]);
  }

  function hashMany(
    start: Uint8Array,
    data: Uint8Array,
    bounds: Float64Array | number,
    output: Uint8Array,
    digestLength: number,
  ): void {
    const count = output.length / digestLength;
    const isEven = typeof bounds === 'number';
    const offsetOf = (index: number): number =>
      isEven ? Math.min(index * bounds, data.byteLength) : bounds[index];
    const mostDigests = Math.floor(Window.output / digestLength);
    for (let first = 0, taken; first < count; first += taken) {
      const from = offsetOf(first);
      const most = Math.min(count - first, mostDigests, isEven ? Infinity : MOST_OFFSETS);
      if (isEven) {
        taken = Math.min(most, 2 * Math.floor(HALF_INPUT / bounds));
      } else {
        offsets.setFloat64(0, 0, true);
        for (taken = 0; taken < most && bounds[first + taken + 1] - from <= Window.input; taken++)
          offsets.setFloat64(8 * (taken + 1), bounds[first + taken + 1] - from, true);
      }
      if (taken > 0) {
        states[0].set(start);
        const length = put(data, from, offsetOf(first + taken) - from);
        check(wasm.hashMany(length, taken, isEven ? bounds : 0, digestLength));
        take(output, first * digestLength, taken * digestLength);
        continue;
      }
      // Messages that are too long for the window go through it in pairs.
      taken = Math.min(count - first, 2);
      const indices = [first, first + 1].slice(0, taken);
      const copies = indices.map(() => new Uint8Array(start));
      absorbMany(
        copies,
        indices.map((index) => data.subarray(offsetOf(index), offsetOf(index + 1))),
      );
      indices.forEach((index, i) => {
        hash(copies[i], '', output.subarray(index * digestLength, (index + 1) * digestLength));
        copies[i].fill(0);
      });
    }
    wipe();
  }

  function permute(words: Uint8Array, rounds: number): void {
    put(words, 0, 200);
    check(wasm.permute(rounds));
    words.set(permuted);
    wipe();
  }
  const permuted = input.subarray(0, 200);

  function equal(a: Uint8Array, b: Uint8Array): boolean {
    if (a.length !== b.length) return false;
    let isEqual = 1;
    for (let at = 0; at < a.length; at += Window.output) {
      const length = put(a, at, Window.output);
      outputUsed = Math.max(outputUsed, length);
      results.set(b.subarray(at, at + length));
      isEqual &= wasm.equal(length);
    }
    wipe();
    return isEqual === 1;
  }

  return {
    name: 'wasm',
    lanes: 2,
    frame,
    absorb,
    hash,
    hashFrame,
    squeeze,
    squeezeAsync: atOnce(squeeze),
    startCubeHash: onState(() => {
      check(wasm.startCubeHash());
    }),
    permute,
    equal,
    hashMany,
    hashManyAsync: atOnce(hashMany),
    absorbMany,
    absorbManyAsync: atOnce(absorbMany),
  };
}
