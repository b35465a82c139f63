// The Keccak functions of each strength.
import { resultOf, spongeState, startCshake, startKmac, StateEngine } from '../core/extend.js';

/** The security level in bits. A key has one, and both ends must share it. */
export type Strength = 256 | 512;

const SHA3_SUFFIX = 0x06;

function finish(engine: StateEngine, message: Uint8Array, length: number): Buffer {
  const result = resultOf(engine, message, length, undefined) as Buffer;
  engine.wipe();
  return result;
}

export class Suite {
  /** The size of every secret, token, hash and tag. */
  readonly size: number;
  /** The configuration string, which the first two packets carry. */
  readonly configuration: Buffer;
  readonly #rate: number;

  constructor(readonly strength: Strength) {
    this.size = strength / 8;
    this.configuration = Buffer.from(`r01-skdp-rcs${strength}-keccak${strength}\0`);
    this.#rate = 200 - 2 * this.size;
  }

  hash(message: Uint8Array): Buffer {
    return finish(new StateEngine(spongeState(this.#rate, SHA3_SUFFIX), true), message, this.size);
  }

  /** cSHAKE of a secret. */
  expand(secret: Uint8Array, name: Uint8Array, customization: Uint8Array, length: number): Buffer {
    const { state } = startCshake(this.#rate, name, customization);
    return finish(new StateEngine(state, true), secret, length);
  }

  /** Standard KMAC. No message of the handshake has a length at which QSC's departs from it. */
  mac(key: Uint8Array, message: Uint8Array, customization: Uint8Array): Buffer {
    return finish(startKmac(this.#rate, key, customization, this.size), message, this.size);
  }
}

export const SUITES: readonly Suite[] = [new Suite(256), new Suite(512)];
