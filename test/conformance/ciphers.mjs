// What the sets for CSX and RCS share.
export const bytes = (text) => Buffer.from(text, 'hex');
export const hex = (data) => data.toString('hex');

/** Whether a decryption fails on its tag. Any other error is passed on. */
export function isRefused(decrypt) {
  try {
    decrypt();
    return false;
  } catch (error) {
    if (error.code === 'ERR_SHA3_AUTHENTICATION') return true;
    throw error;
  }
}
