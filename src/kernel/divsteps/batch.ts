// A batch of division steps on the low bits of f and g (Bernstein and Yang, "Fast constant-time gcd computation and
// modular inversion", 2019). A step, with delta starting at 1/2, is
//
//   if delta > 0 and g is odd: (delta, f, g) = (-delta, g, -f)
//   (delta, g) = (delta + 1, (g + (g mod 2) f) / 2)
//
// The local `zeta` is -delta - 1/2. The batch's matrix ends up in `fRow` and `gRow`, each as left + right * 2^32, scaled
// so that it gives 2^STEPS times the new f and g.
import { range } from "../../math/bits.js";
import { doWhile, get, i64, long, set } from "../wat.js";

export const STEPS: number = 30;

/** The steps of one turn of the fixed loop. */
const UNROLLED: number = 10;

export const BATCH_LOCALS: readonly string[] =
  "zeta f g fRow gRow positive odd swap next left twos swaps crossings".split(" ");

/** Whether the steps keep the counts that the Jacobi symbol needs. */
export type Purpose = "invert" | "jacobi";

/** No branch but the loop's, which runs a fixed number of times. */
export function fixedBatch(purpose: Purpose): string[] {
  const step = [
    set("odd", i64("shr_s", i64("shl", get("g"), long(63)), long(63))),
    ...cancel(purpose, get("odd")),
    ...halve(purpose, long(1), get("f")),
  ];
  const turn = [...range(1, UNROLLED).flatMap(() => step), set("left", i64("sub", get("left"), long(UNROLLED)))];
  return [...START, doWhile(turn, `(i64.ne ${get("left")} ${long(0)})`)];
}

/** The same steps, with each run of zeros in g taken at once. */
export function variableBatch(purpose: Purpose): string[] {
  const zeros = get("odd");
  return [
    ...START,
    "(block $done (loop $again",
    set("odd", `(i64.ctz ${i64("or", get("g"), i64("shl", long(1), get("left")))})`),
    ...halve(purpose, zeros, i64("mul", get("f"), i64("and", zeros, long(1)))),
    set("left", i64("sub", get("left"), zeros)),
    `(br_if $done (i64.eqz ${get("left")}))`,
    ...cancel(purpose),
    "(br $again)))",
  ];
}

const START: readonly string[] = [set("fRow", long(1)), set("gRow", long(2 ** 32)), set("left", long(STEPS))];

/** Makes g even, where the mask `odd` is set or is not given. */
function cancel(purpose: Purpose, odd?: string): string[] {
  const masked = (value: string): string => (odd ? i64("and", value, odd) : value);
  const row = (first: string, second: string, ...before: string[]): string[] => [
    set("next", i64("xor", get(first), i64("and", i64("xor", get(first), get(second)), get("swap")))),
    ...(purpose === "jacobi" ? before : []),
    set(second, i64("add", get(second), masked(i64("sub", i64("xor", get(first), get("positive")), get("positive"))))),
    set(first, get("next")),
  ];
  return [
    set("positive", i64("shr_s", get("zeta"), long(63))),
    set("swap", masked(get("positive"))),
    set("zeta", i64("xor", get("zeta"), get("swap"))),
    // By reciprocity, a swap flips the symbol if it takes f from 1 to 3 modulo 4.
    ...row(
      "f",
      "g",
      set("swaps", i64("xor", get("swaps"), i64("and", get("next"), i64("xor", get("f"), get("next"))))),
    ),
    // It flips it again if it takes f from positive to negative. See `correctCrossings`.
    ...row(
      "fRow",
      "gRow",
      set("crossings", i64("add", get("crossings"), i64("shr_u", i64("xor", get("fRow"), get("next")), long(63)))),
    ),
  ];
}

/** Each halving flips the symbol if f is 3 or 5 modulo 8, which shows in bits 1 and 2 of `twos`. */
function halve(purpose: Purpose, count: string, flips: string): string[] {
  return [
    set("g", i64("shr_s", get("g"), count)),
    set("fRow", i64("shl", get("fRow"), count)),
    set("zeta", i64("sub", get("zeta"), count)),
    ...(purpose === "jacobi" ? [set("twos", i64("xor", get("twos"), flips))] : []),
  ];
}
