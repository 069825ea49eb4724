// Montgomery multiplication in three sweeps over columns: t = a * b, q = -t / m mod R, and (t + q * m) / R.

import { digitsOf, powerOfTwo, range } from "../../math/bits.js";
import { modInverse } from "../../math/modular.js";
import { describeInterval } from "../interval.js";
import {
  type Area,
  bufferEnd,
  type Core,
  dataSegment,
  FIELD_CONTRACTS,
  registerAddress,
  SETTER_CONTRACTS,
} from "../wasm.js";
import { commented, doWhile, exported, get, increase, int, lanes32, locals, parameters, plus, set } from "../wat.js";
import { type Columns, columnsFunction } from "./columns.js";
import { enterFunction, leaveFunction, toDigitsFunction } from "./convert.js";
import { DIGIT, DIGIT_BITS, GUARD_COLUMNS } from "./digits.js";
import { inDigits, type Plan, planLooped } from "./plan.js";

/** Where it `takesModulus`, `modulus` is the largest that it may be given at run time. */
export function loopedCore(modulus: bigint, registers: number, takesModulus: boolean = false): Core {
  const plan = planLooped(modulus, takesModulus);
  const { digits, addresses, stride, padding } = plan;
  const end = addresses.registers + stride * (registers + 1);
  const count = takesModulus ? `up to ${digits}` : digits;
  const area = (
    from: keyof Plan["addresses"],
    to: keyof Plan["addresses"],
    holds: string,
    isScratch: boolean,
  ): Area => ({
    start: addresses[from] - padding,
    end: addresses[to] - padding,
    holds,
    isScratch,
  });
  return {
    fields: [
      commented("The integer 1.", dataSegment(addresses.one, [1n], 2)),
      commented(
        "Ones and then zeros, to mask the diagonal of a square.",
        dataSegment(addresses.masks, Array(8).fill(-1n), 2),
      ),
      ...(takesModulus ? settingFunctions(plan, end) : constantsOf(modulus, plan)),
      ...sweeps(plan),
      ...operations(plan),
      commented("Writes the buffer's number, modulo R, as digits at an address.", toDigitsFunction(plan)),
      commented(FIELD_CONTRACTS.enter, enterFunction(plan)),
      commented(FIELD_CONTRACTS.leave, leaveFunction(plan)),
    ],
    origin: addresses.registers,
    stride,
    ...(takesModulus && { strideCode: plan.code.stride }),
    hasVectors: true,
    end,
    areas: [
      area("product", "quotient", "the product t", true),
      area("quotient", "operandPairs", "the quotient q", true),
      area("operandPairs", "scratch", "an operand, as pairs (digit j, digit j - 1)", true),
      area("scratch", "modulusPairs", "a temporary", true),
      area("modulusPairs", "radixSquared", "m and -1 / m, as pairs", false),
      area("radixSquared", "masks", "R^2 mod m and 1", false),
      area("masks", "registers", "masks", false),
    ],
    numbers: {
      kind: "looped",
      width: DIGIT_BITS,
      radixBits: DIGIT_BITS * digits,
      bounds: { limbs: Array(digits).fill(DIGIT), value: { min: 1n - modulus, max: modulus - 1n } },
      padding,
      // `leave` writes whole words, up to two past the last digit.
      buffer: Math.max(bufferEnd(modulus), 8 * Math.ceil((DIGIT_BITS * digits) / 64) + 16),
      addresses: { product: addresses.product, quotient: addresses.quotient },
      words: DIGIT,
      masks: addresses.masks - padding,
    },
    description: `${count} x ${DIGIT_BITS}-bit digits in SIMD lanes, Montgomery reduction`,
    notes: [
      `A residue x is held as x R in (-m, m). It is n = ${count} signed digits of one i16 each, and the sum of digit i times 2^(${DIGIT_BITS} i). R = 2^(${DIGIT_BITS} n) is at least 4 m. Zeros lie between registers, for a vector to read past either end.`,
      `The contract of each exported function: where every digit of its operands is in ${describeInterval(DIGIT)}, no lane overflows and every digit of its result is there too.`,
    ],
  };
}

function constantsOf(modulus: bigint, { digits, addresses }: Plan): string[] {
  const radix = powerOfTwo(DIGIT_BITS * digits);
  const centred = (value: bigint): bigint[] => digitsOf(value, digits + 1, DIGIT_BITS, true).slice(0, digits);
  const pairs = (value: bigint): bigint[] =>
    [...centred(value), 0n].flatMap((digit, j, all) => [digit, all[j - 1] ?? 0n]);
  return [
    commented("m, as pairs of digits.", dataSegment(addresses.modulusPairs, pairs(modulus), 2)),
    commented(
      "-1 / m mod R, as pairs of digits.",
      dataSegment(addresses.inversePairs, pairs(-modInverse(modulus, radix)), 2),
    ),
    commented("R^2 mod m.", dataSegment(addresses.radixSquared, centred((radix * radix) % modulus), 2)),
  ];
}

function settingFunctions(plan: Plan, end: number): string[] {
  const { addresses, padding, code } = plan;
  const pairBits = 2 * DIGIT_BITS;
  const clear = (from: number, to: number): string => `(memory.fill ${int(from)} ${int(0)} ${int(to - from)})`;
  const toPairs = (pairs: number): string =>
    `(call $toDigits ${int(addresses.scratch)}) (call $pairUp ${int(pairs)} ${int(addresses.scratch)})`;
  return [
    commented(
      "n, and the bytes from one register to the next.",
      `(global $digits (mut i32) ${int(0)}) (global $stride (mut i32) ${int(0)})`,
    ),
    commented(
      [SETTER_CONTRACTS.setSize, "A new count of digits moves the zeros between numbers, so all is cleared."],
      `(func ${exported("setSize")} (param $bits i32) (result i32) (local $digits i32)
      ${set("digits", `(i32.shl (i32.div_u ${plus(get("bits"), 2 + pairBits - 1)} ${int(pairBits)}) ${int(1)})`)}
      (if (i32.ne ${get("digits")} ${code.digits}) (then
        (global.set $digits ${get("digits")})
        (global.set $stride (i32.and ${inDigits(plan, 2, padding + 63)} ${int(-64)}))
        ${clear(0, addresses.one)} ${clear(addresses.registers - padding, end)}))
      ${inDigits(plan, DIGIT_BITS)})`,
    ),
    commented(SETTER_CONTRACTS.setModulus, `(func ${exported("setModulus")} ${toPairs(addresses.modulusPairs)})`),
    commented(SETTER_CONTRACTS.setInverse, `(func ${exported("setInverse")} ${toPairs(addresses.inversePairs)})`),
    commented(
      SETTER_CONTRACTS.setRadixSquared,
      `(func ${exported("setRadixSquared")} (call $toDigits ${int(addresses.radixSquared)}))`,
    ),
  ];
}

function sweeps(plan: Plan): string[] {
  const { addresses } = plan;
  const whole = { pairs: addresses.operandPairs, from: int(0), to: inDigits(plan, 2) };
  const all: readonly (readonly [string, Columns])[] = [
    ["Writes a b, where b is in the operand's pairs.", { name: "product", ...whole }],
    ["Writes a^2, where a is in the operand's pairs too.", { name: "square", ...whole, isSquare: true }],
    [
      "Writes q = -a / m mod R.",
      { name: "quotient", pairs: addresses.inversePairs, from: int(0), to: plan.code.digits },
    ],
    [
      `Writes (t + a m) / R for the product t, after ${GUARD_COLUMNS} digits of no use.`,
      {
        ...whole,
        name: "upperHalf",
        pairs: addresses.modulusPairs,
        from: inDigits(plan, 1, -GUARD_COLUMNS),
        addend: addresses.product,
      },
    ],
  ];
  return all.map(([contract, columns]) => commented(contract, columnsFunction(plan, columns)));
}

function operations(plan: Plan): string[] {
  const { vectors, addresses, code } = plan;
  const clearTileAfter = (address: string): string[] =>
    range(0, vectors - 1).map(
      (vector) => `(v128.store offset=${16 * vector} (i32.add ${address} ${inDigits(plan, 2)}) ${lanes32(0)})`,
    );
  const interleave = (first: number): string =>
    range(first, first + 3)
      .flatMap((lane) => [2 * lane, 2 * lane + 1, 16 + 2 * lane, 17 + 2 * lane])
      .join(" ");
  const address = (register: string): string => `(call $address ${get(register)})`;
  const pairUp = [
    set("here", `(v128.load ${get("a")})`),
    set("before", `(v128.load ${plus(get("a"), -2)})`),
    ...[0, 4].map(
      (first) =>
        `(v128.store offset=${4 * first} ${get("out")} (i8x16.shuffle ${interleave(first)} ${get("here")} ${get("before")}))`,
    ),
    increase("a", 16),
    increase("out", 32),
  ];
  const square = [
    `(call $pairUp ${int(addresses.operandPairs)} ${get("a")})`,
    `(call $square ${int(addresses.product)} ${get("a")})`,
    `(call $reduce ${get("out")})`,
    set("a", get("out")),
  ];
  return [
    commented(
      "The address of a register.",
      `(func $address (param $register i32) (result i32) ${registerAddress({ origin: addresses.registers, stride: plan.stride, strideCode: code.stride }, get("register"))})`,
    ),
    commented(
      "Writes the digits at the address `a` as pairs.",
      `(func $pairUp ${parameters(["out", "a"])} (local $end i32) ${locals("v128", ["here", "before"])}
      ${set("end", `(i32.add ${get("out")} ${inDigits(plan, 4)})`)}
      ${doWhile(pairUp, `(i32.le_u ${get("out")} ${get("end")})`)})`,
    ),
    commented(
      "Writes t / R mod m for the product t, by Montgomery's reduction.",
      `(func $reduce (param $out i32)
      (call $quotient ${int(addresses.quotient)} ${int(addresses.product)})
      ${clearTileAfter(int(addresses.quotient)).join("\n")}
      (call $upperHalf ${plus(get("out"), -2 * GUARD_COLUMNS)} ${int(addresses.quotient)})
      (i32.store ${plus(get("out"), -2 * GUARD_COLUMNS)} ${int(0)})
      ${clearTileAfter(get("out")).join("\n")})`,
    ),
    commented(
      "out = a b / R mod m, by addresses.",
      `(func $mulAt ${parameters(["out", "a", "b"])}
      (call $pairUp ${int(addresses.operandPairs)} ${get("b")})
      (call $product ${int(addresses.product)} ${get("a")})
      (call $reduce ${get("out")}))`,
    ),
    commented(
      FIELD_CONTRACTS.mul,
      `(func ${exported("mul")} ${parameters(["out", "a", "b"])} (call $mulAt ${["out", "a", "b"].map(address).join(" ")}))`,
    ),
    commented(
      FIELD_CONTRACTS.sqr,
      `(func ${exported("sqr")} ${parameters(["out", "a", "times"])} ${set("a", address("a"))} ${set("out", address("out"))}
      ${doWhile(square, `(local.tee $times ${plus(get("times"), -1)})`)})`,
    ),
  ];
}
