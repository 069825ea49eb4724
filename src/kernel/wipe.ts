// The map of a kernel's memory, and the function that clears what calls leave in it.
import type { Area, Core } from "./wasm.js";
import { commented, exported, int } from "./wat.js";

/** Registers in a row that hold a table, which lasts from call to call. */
export interface KeptRegisters {
  readonly first: number;
  readonly count: number;
}

export function registerAreas({ origin, stride }: Core, registers: number, kept: readonly KeptRegisters[]): Area[] {
  const cuts = [0, ...kept.flatMap(({ first, count }) => [first, first + count]), registers];
  return cuts.slice(1).flatMap((end, i) => {
    const isScratch = i % 2 === 0;
    const holds = `registers ${cuts[i]} to ${end - 1}${isScratch ? "" : ", a table that is built once"}`;
    return end > cuts[i] ? { start: origin + stride * cuts[i], end: origin + stride * end, holds, isScratch } : [];
  });
}

/** In the order of their addresses, with neighbours joined where `isAlike`. */
function joined(areas: readonly Area[], isAlike: (a: Area, b: Area) => boolean): Area[] {
  const result: Area[] = [];
  for (const area of areas.toSorted((left, right) => left.start - right.start)) {
    const last = result.at(-1);
    if (last && isAlike(last, area)) result[result.length - 1] = { ...last, end: area.end };
    else result.push(area);
  }
  return result;
}

export function describeMemory(areas: readonly Area[]): string[] {
  return joined(areas, (a, b) => a.holds === b.holds).map(
    ({ start, end, holds, isScratch }) =>
      `  ${String(start).padStart(7)} to ${String(end - 1).padEnd(7)} ${isScratch ? "*" : " "} ${holds}`,
  );
}

export function wipeFunction(areas: readonly Area[]): string {
  const fills = joined(areas, (a, b) => a.isScratch === b.isScratch)
    .filter(({ isScratch }) => isScratch)
    .map(({ start, end }) => `(memory.fill ${int(start)} ${int(0)} ${int(end - start)})`);
  return commented(
    "Clears each area that has a star in the map of the memory.",
    `(func ${exported("wipe")} ${fills.join("\n")})`,
  );
}
