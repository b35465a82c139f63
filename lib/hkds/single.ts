// One message at a time, with one call to the addon and no allocation but the result.
import { STATE_SIZE } from '../core/extend.js';
import { qscNative } from '../qsc/addon.js';
import { macStart } from './derive.js';
import type { MasterKey } from './identity.js';
import { BLOCK, KSN_SIZE, type Parameters } from './parameters.js';

const addon = qscNative as { hkdsDecrypt(frame: ArrayBuffer): void };

// The layout of `Frame` in native/node/qsc/hkds.cc, which starts with the KSN.
const LONGEST_KEY = 64;
const CIPHERTEXT = KSN_SIZE;
const PLAINTEXT = CIPHERTEXT + 2 * BLOCK;
const MAC = PLAINTEXT + BLOCK;
const HAS_TAG = MAC + STATE_SIZE;
const IS_GENUINE = HAS_TAG + 1;
const SETTINGS = IS_GENUINE + 1;
const STK = SETTINGS + 2;
const BDK = STK + LONGEST_KEY;

export class SingleDecryptor {
  private readonly frame = new ArrayBuffer(BDK + LONGEST_KEY);
  private readonly bytes = new Uint8Array(this.frame);
  // Views of their own, so that an input which has grown since its check cannot reach the keys.
  private readonly ksn = this.bytes.subarray(0, CIPHERTEXT);
  private readonly ciphertext = this.bytes.subarray(CIPHERTEXT, PLAINTEXT);
  /** Whether the frame's KMAC is the one for no associated data, which the next call can reuse. */
  private hasPlainMac = false;

  constructor(
    private readonly parameters: Parameters,
    { stk, bdk }: MasterKey<Uint8Array>,
  ) {
    this.bytes.set([parameters.keySize, parameters.multiplier], SETTINGS);
    this.bytes.set(stk, STK);
    this.bytes.set(bdk, BDK);
  }

  private run(ksn: Uint8Array, ciphertext: Uint8Array, hasTag: boolean): Buffer {
    const { bytes } = this;
    this.ksn.set(ksn);
    this.ciphertext.set(ciphertext);
    bytes[HAS_TAG] = hasTag ? 1 : 0;
    addon.hkdsDecrypt(this.frame);
    const plaintext = Buffer.alloc(BLOCK);
    for (let i = 0; i < BLOCK; i++) {
      plaintext[i] = bytes[PLAINTEXT + i];
      bytes[PLAINTEXT + i] = 0;
    }
    return plaintext;
  }

  decrypt(ksn: Uint8Array, ciphertext: Uint8Array): Buffer {
    return this.run(ksn, ciphertext, false);
  }

  /** Undefined if the tag is wrong. */
  verify(ksn: Uint8Array, ciphertext: Uint8Array, data: Uint8Array): Buffer | undefined {
    if (data.length > 0 || !this.hasPlainMac) {
      this.bytes.set(macStart(this.parameters, data), MAC);
      this.hasPlainMac = data.length === 0;
    }
    const plaintext = this.run(ksn, ciphertext, true);
    return this.bytes[IS_GENUINE] === 1 ? plaintext : undefined;
  }

  wipe(): void {
    this.bytes.fill(0);
  }
}
