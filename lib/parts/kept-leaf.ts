import { kernels, type Message, StateEngine } from '../core/extend.js';
import { ByteLog } from './byte-log.js';

/** A leaf's sponge that also keeps its bytes, since the part may end before the leaf does. */
export class KeptLeaf extends StateEngine {
  readonly bytes = new ByteLog();

  /** None, because the shared lanes would fill the state without a call to `absorb`. */
  override get laneState(): undefined {
    return undefined;
  }

  override absorb(message: Message): void {
    this.bytes.absorb(message);
    super.absorb(message);
  }

  absorbAsync(bytes: Uint8Array): Promise<void> {
    this.bytes.absorb(bytes);
    return kernels.absorbManyAsync([this.state], [bytes]);
  }

  override clone(): this {
    const copy = new KeptLeaf(super.clone().state);
    copy.bytes.restore(this.bytes);
    return copy as this;
  }

  override restore(from: this): void {
    super.restore(from);
    this.bytes.restore(from.bytes);
  }
}
