// A curve formula as a list of operations in the prime field, which each backend lowers in its own way.

export type Value =
  | { readonly op: "input"; readonly point: number; readonly slot: number }
  | { readonly op: "constant"; readonly value: bigint }
  | Operation;

/** A sum's terms are never sums themselves, so their size does not compound. */
export type Operation =
  | { readonly op: "mul"; readonly a: Value; readonly b: Value }
  | { readonly op: "sum"; readonly terms: readonly { readonly factor: bigint; readonly value: Value }[] };

/**
 * - assign: `name(out, ...points)` writes the results.
 * - repeat: `name(out, a, times)` does so again and again on its own results.
 * - guarded: `name(out, ...points)` writes them and returns true, unless all the tests are zero.
 * - test: `name(...points)` returns whether all the tests are zero.
 */
export type FormulaKind = "assign" | "repeat" | "guarded" | "test";

export interface Formula {
  readonly name: string;
  readonly kind: FormulaKind;
  /** What it does and where it is from, for the reader of the generated file. */
  readonly note: string;
  readonly points: number;
  readonly operations: readonly Operation[];
  /** Each is an operation of its own, with no other result or test depending on its place in memory. */
  readonly results: readonly Operation[];
  readonly tests: readonly Value[];
}

/** The formulas of one curve. A point takes one slot for each name. */
export interface FormulaSet {
  readonly slotNames: readonly string[];
  readonly formulas: readonly Formula[];
}

export const POINT_PARAMETERS: readonly string[] = ["a", "b", "c"];

export function parametersOf({ kind, points }: Formula): string[] {
  return [
    ...(kind === "test" ? [] : ["out"]),
    ...POINT_PARAMETERS.slice(0, points),
    ...(kind === "repeat" ? ["times"] : []),
  ];
}

export function returnsFlag({ kind }: Formula): boolean {
  return kind === "guarded" || kind === "test";
}

export function operandsOf(operation: Operation): Value[] {
  return operation.op === "mul" ? [operation.a, operation.b] : operation.terms.map(({ value }) => value);
}

/** A result that the next round does not read is worth computing in the last round alone. */
export function isNeededLastOnly({ kind, operations, results }: Formula, operation: Operation): boolean {
  const slot = results.indexOf(operation);
  const isRead = (value: Value): boolean => value === operation || (value.op === "input" && value.slot === slot);
  return kind === "repeat" && slot >= 0 && !operations.flatMap(operandsOf).some(isRead);
}

/** In multiplications. */
export function formulaCost(formula: Formula, squareCost: number): number {
  const costOf = (operation: Operation): number => {
    if (operation.op === "sum" || isNeededLastOnly(formula, operation)) return 0;
    return operation.a === operation.b ? squareCost : 1;
  };
  return formula.operations.reduce((cost, operation) => cost + costOf(operation), 0);
}
