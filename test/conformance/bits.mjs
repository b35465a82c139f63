// Messages and outputs that end inside a byte. The API keeps a Keccak message's last bits low in
// their byte, as FIPS 202 does. ACVP and the SHA-3 competition print that byte shifted to the top.

export const fromHex = (hex) => Buffer.from(hex, 'hex');

const spareBits = (bitLength) => (8 - (bitLength % 8)) % 8;

function withLastByte(bytes, bitLength, change) {
  const copy = Buffer.from(bytes.subarray(0, Math.ceil(bitLength / 8)));
  if (bitLength % 8 !== 0) copy[copy.length - 1] = change(copy.at(-1), spareBits(bitLength));
  return copy;
}

export const highToLow = (bytes, bitLength) =>
  withLastByte(bytes, bitLength, (byte, spare) => byte >> spare);

/** An XOF's first bits, with a last partial byte in the low form. */
export const squeezeLow = (xof, bitLength) =>
  withLastByte(
    xof.digest(Math.ceil(bitLength / 8)),
    bitLength,
    (byte, spare) => byte & (0xff >> spare),
  );

/** An XOF's first bits, with a last partial byte in the high form. */
export const squeezeHigh = (xof, bitLength) =>
  withLastByte(squeezeLow(xof, bitLength), bitLength, (byte, spare) => byte << spare);
