// What an unrolled kernel's text says of its layout and its bounds.

import { abs, bitLength } from "../../math/bits.js";
import { joinSigned } from "../../math/notation.js";
import { describeInterval, describeValue } from "../interval.js";
import type { Layout } from "./layout.js";
import type { Operation, Value } from "./operations.js";
import type { Step, Tidying } from "./steps.js";

export function layoutNotes(layout: Layout): string[] {
  const { radix, scale, invariant } = layout;
  const held = scale === 1n ? "as itself" : `as x R, with R = 2^${bitLength(scale) - 1}`;
  return [
    `A residue x is held ${held}, in ${radix.limbs} signed limbs of one i64 each. Their value is the sum of limb i times 2^(${radix.width} i). It is not fully reduced, and a limb may exceed its ${radix.width} bits.`,
    "The contract of each exported function: where every operand is within these bounds, no word overflows and every result is within them too.",
    `  the value is in ${describeValue(invariant.value, layout.modulus)}`,
    ...invariant.limbs.map((limb, i) => `  limb ${i} is in ${describeInterval(limb)}`),
  ];
}

const TIDYING_NOTES: Readonly<Record<Tidying, string>> = {
  none: ", limb by limb",
  carry: ", with each limb's carry moved up once",
  quotient: ", less an estimate of its quotient by m, with each limb's carry moved up once",
  ripple: ", reduced to [0, 2 m) and carried",
};

export function expressionOf(operation: Operation, nameOf: (value: Value) => string): string {
  return expressionIn(
    operation,
    operation.operands.map(nameOf),
    operation.op === "choose" ? nameOf(operation.flag) : "",
  );
}

function expressionIn(operation: Operation, names: readonly string[], flag: string): string {
  const operands = names.map((name) => (name.includes(" ") ? `(${name})` : name));
  if (operation.op === "choose") return `${flag} ? ${operands.join(" : ")}`;
  if (operation.op !== "sum")
    return { mul: operands.join(" "), square: `${operands[0]}^2`, zero: `zero(${names.join(", ")})` }[operation.op];
  return joinSigned(
    operation.factors.map(
      (factor, i) => `${factor < 0n ? "-" : "+"} ${abs(factor) === 1n ? "" : `${abs(factor)} `}${operands[i]}`,
    ),
  );
}

/** What the function of a step computes, from operands with these names. */
export function describeStep({ operation, tidying }: Step, names: readonly string[], { scale }: Layout): string {
  if (operation.op === "zero") return `Returns 1 if ${names[0]} is a multiple of m, or else 0, with no branch.`;
  const reduced = `${scale === 1n ? "" : " / R"} mod m`;
  const how = {
    sum: TIDYING_NOTES[tidying],
    choose: ", by a mask",
    mul: reduced,
    square: `${reduced}, and so on, \`times\` times in all`,
  };
  return `out = ${expressionIn(operation, names, "flag")}${how[operation.op]}.`;
}
