// How later versions of SKDP show themselves, so that the error can name the true cause.
import { SkdpError } from './errors.js';

/** Their error flag. Ours is 0xff, and this one has no meaning here. */
export const NEWER_ERROR_FLAG = 0x0c;

/** Their configuration strings have another revision than `r01`, or another cipher than RCS. */
export function newerConfigurationIn(bytes: Buffer): string | undefined {
  return /^(?!r00|r01-skdp-rcs)r\d\d-skdp-[a-z]+\d+-[a-z]+\d+/.exec(bytes.toString('latin1'))?.[0];
}

export function newerVersion(evidence: string): SkdpError {
  return new SkdpError(
    'unknown_protocol',
    `The peer seems to speak a newer version of SKDP: ${evidence}. Only SKDP 1.1.0.0 is supported.`,
  );
}
