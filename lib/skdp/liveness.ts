// Keep-alives, and the allowance that both they and packet times need while we do not read.
import { SkdpError } from './errors.js';
import { blankPacket, Flag, type Header, HEADER_SIZE, readUint64, writeUint64 } from './packet.js';

export const KEEP_ALIVE_LENGTH = 8;

export class Liveness {
  /** The most seconds that the next packet can have waited because we had paused. */
  grace = 0;
  #pausedAt: number | undefined;
  // These two are reset whenever a keep-alive is due.
  #hasPaused = false;
  #hasHeard = true;
  #sequence = 0;
  /** The time in the keep-alive whose echo is awaited. */
  #awaited: number | undefined;

  pause(now: number): void {
    this.#pausedAt ??= now;
    this.#hasPaused = true;
  }

  resume(now: number): void {
    this.grace += Math.max(0, now - (this.#pausedAt ?? now));
    this.#pausedAt = undefined;
  }

  /** Notes an authentic packet. Those behind it are younger, so the grace shrinks with the backlog. */
  heard({ time }: Header, now: number): void {
    this.grace = Math.min(this.grace, Math.max(0, now - time));
    this.#hasHeard = true;
  }

  /** The keep-alive that is due, if any. After our close, only the peer's data shows it alive. */
  next(now: number, canSend: boolean): Buffer | undefined {
    const isSilent = canSend ? this.#awaited !== undefined : !this.#hasHeard;
    if (isSilent && !this.#hasPaused)
      throw new SkdpError('keep_alive_expired', 'The client gave no sign of life in time');
    this.#hasPaused = this.#pausedAt !== undefined;
    this.#hasHeard = false;
    if (isSilent || !canSend) return undefined;
    const sequence = this.#sequence;
    const packet = blankPacket({
      flag: Flag.keepAlive,
      length: KEEP_ALIVE_LENGTH,
      sequence,
      time: 0,
    });
    writeUint64(packet, HEADER_SIZE, now);
    this.#awaited = now;
    return packet;
  }

  checkEcho({ sequence }: Header, packet: Buffer): void {
    if (sequence !== this.#sequence || readUint64(packet, HEADER_SIZE) !== this.#awaited)
      throw new SkdpError('bad_keep_alive', 'A keep-alive came back that we did not send');
    this.#sequence++;
    this.#awaited = undefined;
    this.#hasHeard = true;
  }
}
