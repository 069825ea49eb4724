/** A pre-computation: each value but 1, with one of the two members that add up to it. */
export type Table = Map<number, number>;

/** The length of a cross window's low part, R in the paper. */
export function lowPartLength(window: number, gap: number): number {
  return gap === 0 ? 0 : Math.ceil(window / 2);
}

/** The number of steps in `fullTable`, without building it. */
export function fullTableSize(window: number, gap: number): number {
  if (window === 1) return gap === 0 ? 0 : gap + 1;
  return 2 ** (window - 1) + gap + (gap > 0 && window > 2 ? 1 : 0);
}

/** Every window of the shape high || 0^gap || low (section 3.2). With no gap, the odd numbers below 2^window. */
export function fullTable(window: number, gap: number): Table {
  const table: Table = new Map();
  const lowLength = gap === 0 ? window : lowPartLength(window, gap);
  if (lowLength > 1) table.set(2, 1);
  for (let odd = 3; odd < 2 ** lowLength; odd += 2) table.set(odd, 2);
  if (gap === 0) return table;

  const stride = 2 ** (lowLength + gap);
  table.set(2 ** lowLength, 1);
  for (let power = 2 ** lowLength; power < stride; power *= 2) table.set(2 * power, power);
  for (let high = 1; high < 2 ** (window - lowLength); high++) {
    for (let low = 1; low < 2 ** lowLength; low += 2) table.set(high * stride + low, stride);
  }
  return table;
}
