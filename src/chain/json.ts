import * as z from "zod";
import { InputError } from "../errors.js";
import { readNumber } from "../input/expression.js";
import { validate } from "../input/validate.js";
import { MAX_CHAIN_STEPS } from "../limits.js";
import { toHex } from "../math/bits.js";
import { type Chain, chainFromSteps, elementsOf, requireExponent, type Step } from "./chain.js";

// The counts in a file are not read: they follow from the steps.
const CHAIN_SCHEMA = z.looseObject({
  exponent: z.union([z.string(), z.bigint(), z.number()]).optional(),
  steps: z.array(z.looseObject({ op: z.enum(["add", "sub"]), a: z.number(), b: z.number() })),
});

/** One step a line. */
export function chainToJson({ exponent, steps, also, ...counts }: Chain): string {
  const fields = Object.entries({ exponent: toHex(exponent), ...(also && { also: also.map(toHex) }), ...counts }).map(
    ([key, value]) => `  "${key}": ${JSON.stringify(value)},\n`,
  );
  const rows = steps.map(({ op, a, b }) => `\n    { "op": "${op}", "a": ${a}, "b": ${b} }`);
  return `{\n${fields.join("")}  "steps": [${rows.join(",")}\n  ]\n}\n`;
}

/** Verifies a chain that came from outside, as parsed JSON or as an object. */
export function chainFromData(data: unknown): Chain {
  const { steps: given } = Object(data);
  if (Array.isArray(given) && given.length > MAX_CHAIN_STEPS)
    throw new InputError(`more than ${MAX_CHAIN_STEPS} steps, which is the limit`);
  const { exponent, steps } = validate(CHAIN_SCHEMA, data);
  const chain = chainFromSteps(steps, "given", alsoIn(data as { also?: unknown }, steps));
  return exponent === undefined ? chain : requireExponent(chain, readNumber("exponent", exponent));
}

/** Other keys have always been passed over, so `also` counts only where it lists elements as we write them. */
function alsoIn({ also }: { also?: unknown }, steps: readonly Step[]): bigint[] | undefined {
  if (!Array.isArray(also)) return undefined;
  const elements = new Map(elementsOf(steps).map((value) => [toHex(value), value]));
  const values = also.map((value) => elements.get(typeof value === "bigint" ? toHex(value) : value));
  return values.every((value) => value !== undefined) ? values : undefined;
}
