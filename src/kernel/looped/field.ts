// Montgomery multiplication in three sweeps over columns: t = a * b, q = -t / m mod R, and (t + q * m) / R.

import { powerOfTwo, range } from "../../math/bits.js";
import { modInverse } from "../../math/modular.js";
import { digitsOf } from "../unrolled/element.js";
import { type Core, dataSegment, FIELD_CONTRACTS } from "../wasm.js";
import { commented, doWhile, exported, get, increase, int, lanes32, locals, plus, set } from "../wat.js";
import { DIGIT_BITS, GUARD_COLUMNS, proveBounds } from "./bounds.js";
import { columnsFunction } from "./columns.js";
import { enterFunction, leaveFunction } from "./convert.js";
import { type Plan, planLooped } from "./plan.js";

export function loopedCore(modulus: bigint, registers: number): Core {
  const plan = planLooped(modulus);
  const { digits, addresses, stride } = plan;
  const radix = powerOfTwo(DIGIT_BITS * digits);
  const centred = (value: bigint): bigint[] => digitsOf(value, digits + 1, DIGIT_BITS, true).slice(0, digits);
  const pairs = (value: bigint): bigint[] =>
    [...centred(value), 0n].flatMap((digit, j, all) => [digit, all[j - 1] ?? 0n]);
  const [radixSquared, one, scratch] = range(registers, registers + 2);
  const addressOf = (register: number): number => addresses.registers + stride * register;
  const fields = [
    commented(
      "Ones and then zeros, to mask the diagonal of a square.",
      dataSegment(addresses.masks, Array(8).fill(-1n), 2),
    ),
    commented("m, as pairs of digits.", dataSegment(addresses.modulusPairs, pairs(modulus), 2)),
    commented(
      "-1 / m mod R, as pairs of digits.",
      dataSegment(addresses.inversePairs, pairs(-modInverse(modulus, radix)), 2),
    ),
    commented("R^2 mod m.", dataSegment(addressOf(radixSquared), centred((radix * radix) % modulus), 2)),
    commented("The integer 1.", dataSegment(addressOf(one), [1n], 2)),
    commented(
      "Writes a b, where b is in the operand's pairs.",
      columnsFunction(plan, { name: "product", pairs: addresses.operandPairs, from: 0, to: 2 * digits }),
    ),
    commented(
      "Writes a^2, where a is in the operand's pairs too.",
      columnsFunction(plan, { name: "square", pairs: addresses.operandPairs, from: 0, to: 2 * digits, isSquare: true }),
    ),
    commented(
      "Writes q = -a / m mod R.",
      columnsFunction(plan, { name: "quotient", pairs: addresses.inversePairs, from: 0, to: digits }),
    ),
    commented(
      `Writes (t + a m) / R for the product t, after ${GUARD_COLUMNS} digits of no use.`,
      columnsFunction(plan, {
        name: "upperHalf",
        pairs: addresses.modulusPairs,
        from: digits - GUARD_COLUMNS,
        to: 2 * digits,
        addend: addresses.product,
      }),
    ),
    ...operations(plan),
    commented(FIELD_CONTRACTS.enter, enterFunction(plan, radixSquared)),
    commented(FIELD_CONTRACTS.leave, leaveFunction(plan, one, scratch)),
  ];
  const description = `${digits} x ${DIGIT_BITS}-bit digits in SIMD lanes, Montgomery reduction`;
  return {
    fields,
    origin: addresses.registers,
    stride,
    hasVectors: true,
    end: addressOf(scratch + 2),
    areas: [
      { start: addresses.product, end: addresses.quotient, holds: "the product t", isScratch: true },
      { start: addresses.quotient, end: addresses.masks, holds: "the quotient q", isScratch: true },
      { start: addresses.masks, end: addresses.operandPairs, holds: "masks", isScratch: false },
      {
        start: addresses.operandPairs,
        end: addresses.modulusPairs,
        holds: "an operand, as pairs (digit j, digit j - 1)",
        isScratch: true,
      },
      { start: addresses.modulusPairs, end: addresses.registers, holds: "m and -1 / m, as pairs", isScratch: false },
      { start: addressOf(radixSquared), end: addressOf(scratch), holds: "constants", isScratch: false },
      { start: addressOf(scratch), end: addressOf(scratch + 2), holds: "temporaries", isScratch: true },
    ],
    notes: [
      `A residue x is held as x R in (-m, m), with R = 2^${DIGIT_BITS * digits}. It is ${digits} signed digits of one i16 each, and the sum of digit i times 2^(${DIGIT_BITS} i). Zeros lie between registers, for a vector to read past either end.`,
      ...proveBounds(modulus, digits),
    ],
    description,
  };
}

function operations({ digits, vectors, addresses, stride }: Plan): string[] {
  const clearTileAt = (address: string): string[] =>
    range(0, vectors - 1).map((vector) => `(v128.store offset=${2 * digits + 16 * vector} ${address} ${lanes32(0)})`);
  const interleave = (first: number): string =>
    range(first, first + 3)
      .flatMap((lane) => [2 * lane, 2 * lane + 1, 16 + 2 * lane, 17 + 2 * lane])
      .join(" ");
  const address = (register: string): string => `(call $address ${get(register)})`;
  return [
    `${commented("The address of a register.", "")}(func $address (param $register i32) (result i32) ${plus(`(i32.mul ${get("register")} ${int(stride)})`, addresses.registers)})`,

    `${commented("Copies the digits at an address into the operand's pairs.", "")}(func $pairUp (param $a i32) (local $out i32) ${locals("v128", ["here", "before"])} ${doWhile(
      [
        set("here", `(v128.load ${get("a")})`),
        set("before", `(v128.load ${plus(get("a"), -2)})`),
        ...[0, 4].map(
          (first) =>
            `(v128.store offset=${addresses.operandPairs + 4 * first} ${get("out")} (i8x16.shuffle ${interleave(first)} ${get("here")} ${get("before")}))`,
        ),
        increase("a", 16),
        increase("out", 32),
      ],
      `(i32.le_u ${get("out")} ${int(4 * digits)})`,
    )})`,

    `${commented("Writes t / R mod m for the product t, by Montgomery's reduction.", "")}(func $reduce (param $out i32)
      (call $quotient ${int(addresses.quotient)} ${int(addresses.product)})
      ${clearTileAt(int(addresses.quotient)).join("\n")}
      (call $upperHalf ${plus(get("out"), -2 * GUARD_COLUMNS)} ${int(addresses.quotient)})
      (i32.store ${plus(get("out"), -2 * GUARD_COLUMNS)} ${int(0)})
      ${clearTileAt(get("out")).join("\n")})`,

    `${commented(FIELD_CONTRACTS.mul, "")}(func ${exported("mul")} (param $out i32) (param $a i32) (param $b i32)
      (call $pairUp ${address("b")})
      (call $product ${int(addresses.product)} ${address("a")})
      (call $reduce ${address("out")}))`,

    `${commented(FIELD_CONTRACTS.sqr, "")}(func ${exported("sqr")} (param $out i32) (param $a i32) (param $times i32)
      ${set("a", address("a"))} ${set("out", address("out"))} ${doWhile(
        [
          `(call $pairUp ${get("a")})`,
          `(call $square ${int(addresses.product)} ${get("a")})`,
          `(call $reduce ${get("out")})`,
          set("a", get("out")),
        ],
        `(local.tee $times ${plus(get("times"), -1)})`,
      )})`,
  ];
}
