import { Sha3Error, wrongType } from '../errors.js';

/** Goes by shape, as Node does, so that a signal from another realm will do. */
export function toSignal(value: unknown): AbortSignal | undefined {
  const isSignal =
    typeof value === 'object' &&
    value !== null &&
    'aborted' in value &&
    'addEventListener' in value;
  if (value === undefined || isSignal) return value as AbortSignal | undefined;
  throw wrongType('signal', 'an AbortSignal', value);
}

/** Has the name, code and cause of Node's own. */
export function abortError(signal: AbortSignal): Sha3Error {
  const error = new Sha3Error('ABORT_ERR', 'The operation was aborted', { cause: signal.reason });
  error.name = 'AbortError';
  return error;
}

export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted === true) throw abortError(signal);
}

// One listener serves all who wait on a signal, because Node warns about more than ten.
const waiting = /* @__PURE__ */ new WeakMap<
  AbortSignal,
  { callbacks: Set<() => void>; listener: () => void }
>();

/** Calls back when a signal that has not aborted yet does. Returns a function that stops waiting. */
export function whenAborted(signal: AbortSignal, callback: () => void): () => void {
  let entry = waiting.get(signal);
  if (entry === undefined) {
    const callbacks = new Set<() => void>();
    entry = {
      callbacks,
      listener: () => {
        for (const each of callbacks) each();
      },
    };
    waiting.set(signal, entry);
    signal.addEventListener('abort', entry.listener);
  }
  const { callbacks, listener } = entry;
  callbacks.add(callback);
  return () => {
    if (!callbacks.delete(callback) || callbacks.size > 0) return;
    waiting.delete(signal);
    signal.removeEventListener('abort', listener);
  };
}

/** Waits for something that may never happen. */
export async function unlessAborted<T>(
  signal: AbortSignal | undefined,
  promise: T | PromiseLike<T>,
): Promise<T> {
  if (signal === undefined) return promise;
  let stopWaiting = (): void => {};
  try {
    return await new Promise<T>((resolve, reject) => {
      Promise.resolve(promise).then(resolve, reject);
      throwIfAborted(signal);
      stopWaiting = whenAborted(signal, () => {
        reject(abortError(signal));
      });
    });
  } finally {
    stopWaiting();
  }
}

/** Marks a promise that is awaited later, or never, so that its rejection is not fatal meanwhile. */
export function handled<T>(promise: Promise<T>): Promise<T> {
  promise.catch(() => {});
  return promise;
}

/** Waits for all, so that nothing is still running, and then throws the first failure. */
export async function allFinished(promises: Iterable<Promise<unknown>>): Promise<void> {
  for (const outcome of await Promise.allSettled(promises)) {
    if (outcome.status === 'rejected') throw outcome.reason;
  }
}
