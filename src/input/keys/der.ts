// Reads DER that node:crypto has written, for the numbers that its API does not give.
import { fromBigEndian } from "../../math/bits.js";

/** The contents of each element in a row of them. */
export function elementsIn(bytes: Uint8Array): Uint8Array[] {
  const elements: Uint8Array[] = [];
  for (let offset = 0; offset < bytes.length; ) {
    const lengthBytes = bytes[offset + 1] < 0x80 ? 0 : bytes[offset + 1] - 0x80;
    const start = offset + 2 + lengthBytes;
    offset = start + (lengthBytes === 0 ? bytes[offset + 1] : Number(fromBigEndian(bytes.subarray(offset + 2, start))));
    elements.push(bytes.subarray(start, offset));
  }
  return elements;
}

/** The contents of the members of the one sequence that `bytes` holds. */
export function membersOf(bytes: Uint8Array): Uint8Array[] {
  return elementsIn(elementsIn(bytes)[0]);
}
