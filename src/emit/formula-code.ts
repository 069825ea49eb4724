// Lowers curve formulas to TypeScript on bigint. Products are reduced to about the size of p, of either sign; sums are
// not reduced at all, as only products and inputs go into them.
import {
  type Formula,
  type FormulaSet,
  isNeededLastOnly,
  type Operation,
  operandsOf,
  POINT_PARAMETERS,
  parametersOf,
  returnsFlag,
  type Value,
} from "../formula/formula.js";
import { abs } from "../math/bits.js";
import { joinSigned, literal } from "./numbers.js";

export interface FormulaView {
  readonly name: string;
  readonly note: string;
  readonly parameters: string;
  readonly returns: string;
  readonly statements: readonly string[];
}

export function formulaViews({ formulas, slotNames }: FormulaSet): FormulaView[] {
  return formulas.map((formula) => ({
    name: formula.name,
    note: formula.note,
    parameters: parametersOf(formula)
      .map((parameter) => `${parameter}: number`)
      .join(", "),
    // A kernel returns 0 or 1.
    returns: returnsFlag(formula) ? "boolean | number" : "void",
    statements: statementsOf(formula, slotNames),
  }));
}

function statementsOf(formula: Formula, slotNames: readonly string[]): string[] {
  const { kind, operations, results, tests } = formula;
  const computed = operations.filter((operation) => !isNeededLastOnly(formula, operation));
  const nameOf = (value: Value): string => {
    if (value.op === "input") return slotNames[value.slot].replace(/^./, `$&${value.point + 1}`);
    return value.op === "constant" ? literal(value.value) : `t${computed.indexOf(value)}`;
  };
  const slot = (base: string, offset: number): string => `r[${offset === 0 ? base : `${base} + ${offset}`}]`;

  const inputs = [...new Set([...operations.flatMap(operandsOf), ...tests])].filter((value) => value.op === "input");
  const reads = inputs
    .sort((left, right) => left.point - right.point || left.slot - right.slot)
    .map(
      (input) =>
        `const ${nameOf(input)} = ${slot(kind === "repeat" ? "from" : POINT_PARAMETERS[input.point], input.slot)} as bigint;`,
    );
  const steps = computed.map((operation) => `const ${nameOf(operation)} = ${expressionOf(operation, nameOf)};`);
  const writes = results.map((result, offset) =>
    computed.includes(result)
      ? `${slot("out", offset)} = ${nameOf(result)};`
      : `if (left === 1) ${slot("out", offset)} = ${expressionOf(result, nameOf)};`,
  );
  const allZero = tests.map((value) => `${nameOf(value)} % p === 0n`).join(" && ");
  const body = [...reads, ...steps];
  return {
    assign: [...body, ...writes],
    repeat: [
      "for (let from = a, left = times; left > 0; from = out, left--) {",
      ...[...body, ...writes].map((line) => `  ${line}`),
      "}",
    ],
    guarded: [...body, `if (${allZero}) return false;`, ...writes, "return true;"],
    test: [...body, `return ${allZero};`],
  }[kind];
}

function expressionOf(operation: Operation, nameOf: (value: Value) => string): string {
  if (operation.op === "mul") return `reduce(${nameOf(operation.a)} * ${nameOf(operation.b)})`;
  const terms = operation.terms.map(
    ({ factor, value }) =>
      `${factor < 0n ? "-" : "+"} ${abs(factor) === 1n ? "" : `${abs(factor)}n * `}${nameOf(value)}`,
  );
  return joinSigned(terms) || "0n";
}
