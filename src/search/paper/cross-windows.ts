import { lowPartLength } from "./table.js";

export interface Window {
  readonly value: number;
  readonly shift: number;
}

/**
 * Algorithm 5's scan, in order of falling shift. The gap is counted from a window's low end: counting from its
 * high end, as the pseudo-code does, leaves the table when the window is short or its length is odd.
 */
export function crossWindows(exponentBits: Uint8Array, window: number, gap: number): Window[] {
  const bits = exponentBits.slice();
  const lowLength = lowPartLength(window, gap);
  const windows: Window[] = [];
  for (let top = bits.length - 1; top >= 0; top--) {
    if (!bits[top]) continue;
    let shift = lowestOneWithin(bits, top, window + gap);
    if (top - shift + 1 > lowLength && top - shift + 1 <= lowLength + gap) {
      shift = lowestOneWithin(bits, top, lowLength);
    }
    let value = 0;
    for (let position = top; position >= shift; position--) {
      const inGap = position - shift >= lowLength && position - shift < lowLength + gap;
      value = 2 * value + (inGap ? 0 : bits[position]);
      if (!inGap) bits[position] = 0;
    }
    windows.push({ value, shift });
  }
  return windows.sort((left, right) => right.shift - left.shift);
}

function lowestOneWithin(bits: Uint8Array, top: number, length: number): number {
  let position = Math.max(0, top - length + 1);
  while (!bits[position]) position++;
  return position;
}
