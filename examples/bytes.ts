import { hexToBytes } from "@noble/hashes/utils.js";

export function fromBigEndian(bytes: Uint8Array): bigint {
  let value = 0n;
  // Six bytes at a time, which a number holds exactly.
  for (let i = 0, end = bytes.length % 6; end <= bytes.length; end += 6) {
    let chunk = 0;
    for (; i < end; i++) chunk = 256 * chunk + bytes[i];
    value = (value << 48n) | BigInt(chunk);
  }
  return value;
}

export function toBigEndian(value: bigint, length: number): Uint8Array {
  return hexToBytes(value.toString(16).padStart(2 * length, "0"));
}

export function fromLittleEndian(bytes: Uint8Array): bigint {
  return fromBigEndian(new Uint8Array(bytes).reverse());
}

/** False where generated code refuses a value. A wrong type is the caller's bug, and still throws. */
export function unlessRefused(check: () => boolean): boolean {
  try {
    return check();
  } catch (error) {
    if (error instanceof RangeError) return false;
    throw error;
  }
}
