import type { Table } from "./table.js";

/** Algorithm 6: a short chain through all the targets. For neighbours y = tx + c it builds tx and targets c. */
export function additionSequence(targets: Iterable<number>): Table {
  const table: Table = new Map();
  const unsolved = Array.from(Float64Array.from(new Set(targets).add(1).add(2)).sort());
  while (unsolved.length > 1) {
    const y = unsolved.pop() as number;
    const x = unsolved[unsolved.length - 1];
    const c = y % x;
    addMultiple(table, x, (y - c) / x);
    if (c === 0) continue;
    table.set(y, c);
    insertSorted(unsolved, c);
  }
  return table;
}

/** The binary chain of `factor`, scaled by `base`. */
function addMultiple(table: Table, base: number, factor: number): void {
  for (let rest = factor; rest > 1; rest = rest % 2 === 1 ? rest - 1 : rest / 2) {
    table.set(rest * base, rest % 2 === 1 ? base : (rest / 2) * base);
  }
}

function insertSorted(values: number[], value: number): void {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] < value) low = middle + 1;
    else high = middle;
  }
  if (values[low] !== value) values.splice(low, 0, value);
}
