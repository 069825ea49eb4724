// Inversion and the Jacobi symbol of the value in the conversion buffer, by division steps.

import { bitLength, digitsOf } from "../../math/bits.js";
import type { StatedContract } from "../../prover/contract.js";
import { type Area, dataSegment } from "../wasm.js";
import { commented, doWhile, exported, get, i64, increase, int, locals, long, plus, set } from "../wat.js";
import { Body } from "../word.js";
import { BATCH_LOCALS, fixedBatch, type Purpose, STEPS, variableBatch } from "./batch.js";
import { applyMatrix, liftAndScale, limbOf, type Numbers, placeNumbers, signOf } from "./limbs.js";

/**
 * After this many steps g is 0, for any 0 <= g <= f <= 2^bits. Bernstein, Harrison, Maxwell, Wang, Wuille and Yang proved
 * the bound in HOL Light.
 */
export function stepBound(bits: number): number {
  return Math.ceil((9437 * bits + 1) / 4096);
}

/** The bound, in whole batches. */
export function stepsFor(modulus: bigint): number {
  return STEPS * Math.ceil(stepBound(bitLength(modulus)) / STEPS);
}

const COUNTERS: readonly string[] = ["i", "bit", "top", "batches"];

const CONTRACTS: Readonly<Record<Purpose, string>> = {
  invert:
    "Replaces the buffer's x, which is in [0, m), by 1 / x mod m, or by 0 where there is none. Throughout, d x = f and e x = g modulo m.",
  jacobi: "Returns the Legendre symbol of the buffer's x, which is in [0, m): -1, 0 or 1.",
};

/** Each function takes whether it may branch on its input, which it heeds only with the feature "variableTime". */
export function divstepFunctions(
  modulus: bigint,
  start: number,
  features: ReadonlySet<string>,
  takesModulus: boolean = false,
): { fields: string[]; areas: Area[]; end: number; description?: string; places?: StatedContract["steps"] } {
  const purposes = (["invert", "jacobi"] as const).filter((purpose) => features.has(purpose));
  if (purposes.length === 0) return { fields: [], areas: [], end: start };
  const numbers = placeNumbers(modulus, start, takesModulus);
  const localOf = (name: string): number => ["variableTime", ...COUNTERS, ...BATCH_LOCALS].indexOf(name);
  const limbsOfModulus = dataSegment(numbers.addresses.m, digitsOf(modulus, numbers.limbs, STEPS, false), 8);
  const functions = purposes.map((purpose) => {
    const body = new Body();
    runSteps(body, numbers, purpose, features.has("variableTime"));
    (purpose === "invert" ? finishInverse : finishSymbol)(body, numbers);
    const contract = [
      CONTRACTS[purpose],
      `It takes ${stepsFor(modulus)} division steps. Bernstein, Harrison, Maxwell, Wang, Wuille and Yang proved in HOL Light that ${stepBound(bitLength(modulus))} are enough. ${features.has("variableTime") ? "Unless $variableTime is set, no" : "No"} branch or address depends on x.`,
      `Each batch of ${STEPS} steps is one matrix. f and g stay in [-m, m], and d and e in (-2 m, m).`,
    ];
    return (
      commented(contract, "") +
      body.toFunction(`${exported(purpose)} (param $variableTime i32) ${purpose === "jacobi" ? "(result i32)" : ""}
      ${locals("i32", COUNTERS)} ${locals("i64", [...BATCH_LOCALS, "bits"])}`)
    );
  });
  return {
    fields: [
      ...(takesModulus ? settingFunctions(numbers) : [commented(`m, in ${STEPS}-bit limbs.`, limbsOfModulus)]),
      ...functions,
    ],
    areas: [
      {
        start,
        end: numbers.addresses.m,
        holds: `f, g, d and e of the division steps, in ${numbers.limbs} limbs each`,
        isScratch: true,
      },
      { start: numbers.addresses.m, end: numbers.end, holds: "m, for the division steps", isScratch: false },
    ],
    end: numbers.end,
    places: {
      address: start,
      limbs: numbers.limbs,
      zeta: localOf("zeta"),
      batches: localOf("batches"),
      top: localOf("top"),
    },
    description: `division steps, ${STEPS} at a time`,
  };
}

const BYTE: string = `(i32.shr_u ${get("bit")} ${int(3)})`;
const BIT_IN_BYTE: string = `(i64.extend_i32_u (i32.and ${get("bit")} ${int(7)}))`;
const LIMB_IN_BUFFER: string = i64(
  "and",
  i64("shr_u", `(i64.load align=1 ${BYTE})`, BIT_IN_BYTE),
  long(2 ** STEPS - 1),
);

function settingFunctions({ modulus, limbs, addresses, inverseAt = 0 }: Numbers): string[] {
  const lowest = `(i64.load ${int(addresses.m)})`;
  // An odd m is its own inverse modulo 8, and each of Newton's steps doubles the bits that are right.
  const step = set("inverse", i64("mul", get("inverse"), i64("sub", long(2), i64("mul", lowest, get("inverse")))));
  return [
    commented(
      "Returns the bits to which each number in the buffer must be filled.",
      `(func ${exported("setSize")} (param $bits i32) (result i32) ${int(bitLength(modulus))})`,
    ),
    commented(
      `Takes an odd m from the buffer, in ${STEPS}-bit limbs, and finds 1 / m mod 2^${STEPS}.`,
      `(func ${exported("setModulus")} ${locals("i32", ["i", "bit"])} (local $inverse i64)
      ${eachLimb(int(8 * (limbs - 1)), [`(i64.store offset=${addresses.m} ${get("i")} ${LIMB_IN_BUFFER})`])}
      ${set("inverse", lowest)} ${Array(4).fill(step).join("\n")}
      (i64.store ${int(inverseAt)} ${i64("and", get("inverse"), long(2 ** STEPS - 1))}))`,
    ),
  ];
}

/** Runs the body for each limb, with `i` as its offset and `bit` as its position. */
function eachLimb(last: string, body: readonly string[]): string {
  const loop = doWhile([...body, increase("i", 8), increase("bit", STEPS)], `(i32.le_u ${get("i")} ${last})`);
  return `${set("i", int(0))} ${set("bit", int(0))} ${loop}`;
}

function runSteps(body: Body, numbers: Numbers, purpose: Purpose, mayVary: boolean): void {
  const { addresses, limbs, modulus } = numbers;
  const put = (address: number, value: string): string => `(i64.store offset=${address} ${get("i")} ${value})`;
  const zeros = purpose === "invert" ? [put(addresses.d, long(0)), put(addresses.e, long(0))] : [];
  body.emit(set("top", int(8 * (limbs - 1))));
  body.emit(
    eachLimb(get("top"), [
      put(addresses.f, limbOf(numbers, "m", get("i")).code),
      put(addresses.g, LIMB_IN_BUFFER),
      ...zeros,
    ]),
  );
  body.emit(
    `(i64.store ${int(addresses.e)} ${long(1)}) ${set("zeta", long(-1))} ${set("batches", int(stepsFor(modulus) / STEPS))}`,
  );

  body.emit("(block $finished (loop $batch");
  for (const name of ["f", "g"] as const) {
    const [low, high] = [0, 8].map((offset) => limbOf(numbers, name, int(offset)).code);
    body.emit(set(name, i64("add", low, i64("shl", high, long(STEPS)))));
  }
  const fixed = fixedBatch(purpose).join("\n");
  body.emit(
    mayVary ? `(if ${get("variableTime")} (then ${variableBatch(purpose).join("\n")}) (else ${fixed}))` : fixed,
  );
  applyMatrix(body, numbers, ["f", "g"]);
  if (purpose === "invert") applyMatrix(body, numbers, ["d", "e"]);
  else body.emit(correctCrossings(numbers));
  if (mayVary) body.emit(`(if ${get("variableTime")} (then ${shortenOrStop(numbers)}))`);
  body.emit(`(br_if $batch (local.tee $batches ${plus(get("batches"), -1)}))))`);
}

/**
 * A batch does not see the sign of f, but it counts how often the sign of f's row changes, which is f for a start of
 * (1, 2^32). Swaps turn every (f, g) the same way and the other steps keep the sign of f, so two starts cross f = 0 in
 * turns, and that start crosses last. The true count is therefore the same or one more, and the sign of the whole f
 * tells which (Hamburg, "Computing the Jacobi symbol using Bernstein-Yang", 2021).
 */
function correctCrossings(numbers: Numbers): string {
  const isBehind = i64("and", i64("xor", get("crossings"), signOf(numbers, "f").code), long(1));
  return set("crossings", i64("add", get("crossings"), isBehind));
}

/** Once the top limbs of both f and g hold only their signs, they join the limbs below. */
function shortenOrStop(numbers: Numbers): string {
  const below = plus(get("top"), -8);
  const isLong: string[] = [];
  const merge: string[] = [];
  for (const name of ["f", "g"] as const) {
    const top = limbOf(numbers, name, get("top")).code;
    const merged = i64("add", limbOf(numbers, name, below).code, i64("shl", top, long(STEPS)));
    isLong.push(i64("xor", top, signOf(numbers, name).code));
    merge.push(`(i64.store offset=${numbers.addresses[name]} ${below} ${merged})`);
  }
  return `(if (i64.eqz ${limbOf(numbers, "g", int(0)).code}) (then
    ${orOfLimbs(limbOf(numbers, "g", get("i")).code)} (br_if $finished (i64.eqz ${get("bits")}))))
  (if (i32.and (i32.gt_u ${get("top")} ${int(8)}) (i64.eqz ${i64("or", ...isLong)})) (then ${merge.join(" ")} ${set("top", below)}))`;
}

function orOfLimbs(limb: string, last: string = get("top")): string {
  return `${set("bits", long(0))} ${eachLimb(last, [set("bits", i64("or", get("bits"), limb))])}`;
}

/** f is the gcd or its negative. Where that is 1 the inverse is d f, and elsewhere the result is 0. */
function finishInverse(body: Body, numbers: Numbers): void {
  const sign = body.bind(signOf(numbers, "f")).code;
  const withoutSign = (offset: string): string => i64("xor", limbOf(numbers, "f", offset).code, sign);
  const ofLimb = (offset: string): string => i64("and", withoutSign(offset), long(2 ** STEPS - 1));
  // f is odd, so it is 1 or -1 just where each of its other bits is the sign.
  body.emit(set("bits", i64("or", i64("shr_u", ofLimb(int(0)), long(1)), withoutSign(get("top")))));
  body.emit(eachLimb(plus(get("top"), -8), [set("bits", i64("or", get("bits"), ofLimb(plus(get("i"), 8))))]));
  const hasFactor = i64("shr_s", i64("or", get("bits"), i64("sub", long(0), get("bits"))), long(63));
  const factor = i64("mul", i64("or", sign, long(1)), i64("xor", long(1), i64("and", hasFactor, long(1))));
  liftAndScale(body, numbers, body.bind({ code: factor, bounds: { min: -1n, max: 1n } }));
  liftAndScale(body, numbers);
  const bitsBelow = i64("and", `(i64.load8_u ${BYTE})`, i64("sub", i64("shl", long(1), BIT_IN_BYTE), long(1)));
  const limb = i64("shl", limbOf(numbers, "d", get("i")).code, BIT_IN_BYTE);
  body.emit(eachLimb(int(8 * (numbers.limbs - 1)), [`(i64.store align=1 ${BYTE} ${i64("or", bitsBelow, limb)})`]));
}

/** For a prime modulus, the symbol is 0 just where the input is, which is still in the buffer. */
function finishSymbol(body: Body, numbers: Numbers): void {
  const downwards = i64("add", get("crossings"), long(1));
  const flips = i64("xor", get("swaps"), get("twos"), i64("shr_u", get("twos"), long(1)), downwards);
  body.emit(orOfLimbs(`(i64.load align=1 ${BYTE})`, int(8 * (numbers.limbs - 1))));
  body.emit(
    `(i32.mul (i64.ne ${get("bits")} ${long(0)}) (i32.wrap_i64 ${i64("sub", long(1), i64("and", flips, long(2)))}))`,
  );
}
