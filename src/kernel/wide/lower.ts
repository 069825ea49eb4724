// Wide arithmetic in plain instructions, so that a wide kernel can be checked on an engine that lacks it.
import { get, i64, locals, long, set } from "../wat.js";

const [A, B]: string[] = ["a", "b"].map(get);
const TWO_WORDS: string = "(param $a i64) (param $b i64) (result i64 i64)";
const TWO_PAIRS: string = "(param $a i64) (param $aHigh i64) (param $b i64) (param $bHigh i64) (result i64 i64)";

function isBelow(left: string, right: string): string {
  return `(i64.extend_i32_u ${i64("lt_u", left, right)})`;
}

function lowHalf(word: string): string {
  return i64("and", word, long(0xffff_ffff));
}

function highHalf(word: string): string {
  return i64("shr_u", word, long(32));
}

/** What reading a negative `word` as unsigned adds to the high half of its product with `other`. */
function excess(word: string, other: string): string {
  return i64("and", i64("shr_s", word, long(63)), other);
}

const STAND_INS: readonly string[] = [
  `(func $add128 ${TWO_PAIRS} ${i64("add", A, B)}
    ${i64("add", get("aHigh"), get("bHigh"), isBelow(i64("add", A, B), A))})`,
  `(func $sub128 ${TWO_PAIRS} ${i64("sub", A, B)} ${i64("sub", get("aHigh"), get("bHigh"), isBelow(A, B))})`,
  `(func $mul_wide_u ${TWO_WORDS} ${locals("i64", ["first", "second"])}
    ${set("first", i64("add", i64("mul", highHalf(A), lowHalf(B)), highHalf(i64("mul", lowHalf(A), lowHalf(B)))))}
    ${set("second", i64("add", i64("mul", lowHalf(A), highHalf(B)), lowHalf(get("first"))))}
    ${i64("mul", A, B)}
    ${i64("add", i64("mul", highHalf(A), highHalf(B)), highHalf(get("first")), highHalf(get("second")))})`,
  `(func $mul_wide_s ${TWO_WORDS} ${i64("sub", `(call $mul_wide_u ${A} ${B})`, excess(A, B), excess(B, A))})`,
];

export function lowerWide(fields: readonly string[]): string[] {
  return [...fields.map((text) => text.replace(/\(i64\.(add128|sub128|mul_wide_[su])\b/g, "(call $$$1")), ...STAND_INS];
}
