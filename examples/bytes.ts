import { hexToBytes } from "@noble/hashes/utils.js";

export function fromBigEndian(bytes: Uint8Array): bigint {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let value = 0n;
  let i = 0;
  for (; i < bytes.length % 8; i++) value = (value << 8n) | BigInt(bytes[i]);
  for (; i < bytes.length; i += 8) value = (value << 64n) | view.getBigUint64(i);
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
