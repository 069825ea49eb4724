// Between the conversion buffer and the looped kernel's digits.

import { doWhile, exported, get, increase, int, locals, set } from "../wat.js";
import { DIGIT_BITS, DIGIT_MASK } from "./digits.js";
import type { Plan } from "./plan.js";

/** Runs the body for each digit, with `i` as its number and `bit` as its position. */
function eachDigit({ code }: Plan, body: readonly string[]): string {
  const advance = [increase("i", 1), increase("bit", DIGIT_BITS)];
  return `${set("i", int(0))} ${set("bit", int(0))} ${set("carry", int(0))}
${doWhile([...body, ...advance], `(i32.lt_u ${get("i")} ${code.digits})`)}`;
}

const LOCALS: string = locals("i32", ["i", "bit", "carry", "digit", "sign"]);
const DIGIT_ADDRESS: string = `(i32.add ${get("base")} (i32.shl ${get("i")} ${int(1)}))`;
const BYTE: string = `(i32.shr_u ${get("bit")} ${int(3)})`;
const BIT_IN_BYTE: string = `(i32.and ${get("bit")} ${int(7)})`;

/** Writes the buffer's number, modulo R, as digits at an address. */
export function toDigitsFunction(plan: Plan): string {
  const field = `(i32.and (i32.shr_u (i32.load align=1 ${BYTE}) ${BIT_IN_BYTE}) ${int(DIGIT_MASK)})`;
  const spare = int(32 - DIGIT_BITS);
  return `(func $toDigits (param $base i32) ${LOCALS}
${eachDigit(plan, [
  set("carry", `(i32.add ${get("carry")} ${field})`),
  set("digit", `(i32.shr_s (i32.shl ${get("carry")} ${spare}) ${spare})`),
  `(i32.store16 ${DIGIT_ADDRESS} ${get("digit")})`,
  set("carry", `(i32.shr_s (i32.sub ${get("carry")} ${get("digit")}) ${int(DIGIT_BITS)})`),
])})`;
}

export function enterFunction({ addresses }: Plan): string {
  return `(func ${exported("enter")} (param $out i32) ${set("out", `(call $address ${get("out")})`)}
(call $toDigits ${get("out")})
(call $mulAt ${get("out")} ${get("out")} ${int(addresses.radixSquared)}))`;
}

/** Multiplying by 1 leaves a value in (-m, m). One sweep finds its sign, and the next adds m if it is negative. */
export function leaveFunction(plan: Plan): string {
  const { one, scratch } = plan.addresses;
  const withDigit = `(i32.add ${get("carry")} (i32.load16_s ${DIGIT_ADDRESS}))`;
  const modulusDigit = `(i32.load16_s offset=${plan.addresses.modulusPairs} (i32.shl ${get("i")} ${int(2)}))`;
  const bitsBelow = `(i32.and (i32.load8_u ${BYTE}) (i32.sub (i32.shl ${int(1)} ${BIT_IN_BYTE}) ${int(1)}))`;
  return `(func ${exported("leave")} (param $a i32) (local $base i32) ${LOCALS}
(call $mulAt ${int(scratch)} (call $address ${get("a")}) ${int(one)})
${set("base", int(scratch))}
${eachDigit(plan, [set("carry", `(i32.shr_s ${withDigit} ${int(DIGIT_BITS)})`)])}
${set("sign", get("carry"))}
${eachDigit(plan, [
  set("carry", `(i32.add ${withDigit} (i32.and ${modulusDigit} ${get("sign")}))`),
  `(i32.store align=1 ${BYTE} (i32.or ${bitsBelow} (i32.shl (i32.and ${get("carry")} ${int(DIGIT_MASK)}) ${BIT_IN_BYTE})))`,
  set("carry", `(i32.shr_s ${get("carry")} ${int(DIGIT_BITS)})`),
])}
(i64.store align=1 (i32.add ${BYTE} ${int(1)}) (i64.const 0)))`;
}
