import type { EventEmitter } from 'node:events';

/** The type of `on` and `once` for an emitter whose events have the arguments in `Events`. */
export interface Listening<Events extends Record<keyof Events, unknown[]>, This> {
  <Name extends keyof Events>(event: Name, listener: (...args: Events[Name]) => void): This;
  (event: string | symbol, listener: Parameters<EventEmitter['on']>[1]): This;
}
