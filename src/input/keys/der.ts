// Reads DER, for the numbers that node:crypto's API does not give.
import { fromBigEndian } from "../../math/bits.js";

export const TAGS = { integer: 2, bitString: 3, octetString: 4, oid: 6, sequence: 0x30 } as const;

export interface Element {
  readonly tag: number;
  readonly content: Uint8Array;
  /** With its tag and its length. */
  readonly whole: Uint8Array;
}

/** Far more than any key or certificate has. */
const MOST_ELEMENTS: number = 4096;
const MOST_OID_BYTES: number = 24;

/** The elements in a row of them, as far as they are whole. */
export function elementsIn(bytes: Uint8Array): Element[] {
  const elements: Element[] = [];
  for (let offset = 0; offset + 2 <= bytes.length && elements.length < MOST_ELEMENTS; ) {
    const lengthBytes = bytes[offset + 1] < 0x80 ? 0 : bytes[offset + 1] - 0x80;
    const start = offset + 2 + lengthBytes;
    const end =
      start + (lengthBytes === 0 ? bytes[offset + 1] : Number(fromBigEndian(bytes.subarray(offset + 2, start))));
    if (end > bytes.length) break;
    elements.push({ tag: bytes[offset], content: bytes.subarray(start, end), whole: bytes.subarray(offset, end) });
    offset = end;
  }
  return elements;
}

/** The members of the sequence that `bytes` starts with, or none. */
export function membersOf(bytes: Uint8Array | undefined): Element[] {
  const [first]: (Element | undefined)[] = elementsIn(bytes ?? new Uint8Array());
  return first?.tag === TAGS.sequence ? elementsIn(first.content) : [];
}

export function integerOf({ content }: Element): bigint {
  return fromBigEndian(content);
}

/** In dotted form, and cut short where it is longer than any that has a meaning here. */
export function oidOf({ content }: Element): string {
  const arcs = [0];
  for (const byte of content.subarray(0, MOST_OID_BYTES)) {
    arcs[arcs.length - 1] = 128 * arcs[arcs.length - 1] + (byte & 0x7f);
    if (byte < 0x80) arcs.push(0);
  }
  const root = Math.min(2, Math.floor(arcs[0] / 40));
  const dotted = [root, arcs[0] - 40 * root, ...arcs.slice(1, -1)].join(".");
  return content.length > MOST_OID_BYTES ? `${dotted}...` : dotted;
}
