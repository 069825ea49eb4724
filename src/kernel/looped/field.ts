// Montgomery multiplication in three sweeps over columns: t = a * b, q = -t / m mod R, and (t + q * m) / R.
import { powerOfTwo, range } from "../../math/bits.js";
import { modInverse } from "../../math/modular.js";
import { digitsOf } from "../unrolled/element.js";
import { type Core, dataSegment } from "../wasm.js";
import { doWhile, get, increase, int, lanes32, locals, plus, set } from "../wat.js";
import { columnsFunction } from "./columns.js";
import { enterFunction, leaveFunction } from "./convert.js";
import { DIGIT_BITS, type Plan, planLooped } from "./plan.js";

/**
 * The lower half of t + q * m is zero, so the last sweep starts just two columns below the upper half. What it leaves
 * out is under R / 16, which cannot change digits above that are centred on zero.
 */
const GUARD_COLUMNS: number = 2;

export function loopedCore(modulus: bigint, registers: number): Core {
  const plan = planLooped(modulus);
  const { digits, addresses, stride } = plan;
  const radix = powerOfTwo(DIGIT_BITS * digits);
  const centred = (value: bigint): bigint[] => digitsOf(value, digits + 1, DIGIT_BITS, true).slice(0, digits);
  const pairs = (value: bigint): bigint[] =>
    [...centred(value), 0n].flatMap((digit, j, all) => [digit, all[j - 1] ?? 0n]);
  const [radixSquared, one, scratch] = range(registers, registers + 2);
  const fields = [
    dataSegment(addresses.masks, Array(8).fill(-1n), 2),
    dataSegment(addresses.modulusPairs, pairs(modulus), 2),
    dataSegment(addresses.inversePairs, pairs(-modInverse(modulus, radix)), 2),
    dataSegment(addresses.registers + stride * radixSquared, centred((radix * radix) % modulus), 2),
    dataSegment(addresses.registers + stride * one, [1n], 2),
    columnsFunction(plan, { name: "product", pairs: addresses.operandPairs, from: 0, to: 2 * digits }),
    columnsFunction(plan, { name: "square", pairs: addresses.operandPairs, from: 0, to: 2 * digits, isSquare: true }),
    columnsFunction(plan, { name: "quotient", pairs: addresses.inversePairs, from: 0, to: digits }),
    columnsFunction(plan, {
      name: "upperHalf",
      pairs: addresses.modulusPairs,
      from: digits - GUARD_COLUMNS,
      to: 2 * digits,
      addend: addresses.product,
    }),
    ...operations(plan),
    enterFunction(plan, radixSquared),
    leaveFunction(plan, one, scratch),
  ];
  const description = `${digits} x ${DIGIT_BITS}-bit digits in SIMD lanes, Montgomery reduction`;
  return {
    fields,
    origin: addresses.registers,
    stride,
    hasVectors: true,
    end: addresses.registers + stride * (scratch + 2),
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
    `(func $address (param $register i32) (result i32) ${plus(`(i32.mul ${get("register")} ${int(stride)})`, addresses.registers)})`,

    `(func $pairUp (param $a i32) (local $out i32) ${locals("v128", ["here", "before"])} ${doWhile(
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

    `(func $reduce (param $out i32)
      (call $quotient ${int(addresses.quotient)} ${int(addresses.product)})
      ${clearTileAt(int(addresses.quotient)).join("\n")}
      (call $upperHalf ${plus(get("out"), -2 * GUARD_COLUMNS)} ${int(addresses.quotient)})
      (i32.store ${plus(get("out"), -2 * GUARD_COLUMNS)} ${int(0)})
      ${clearTileAt(get("out")).join("\n")})`,

    `(func $mul (export "mul") (param $out i32) (param $a i32) (param $b i32)
      (call $pairUp ${address("b")})
      (call $product ${int(addresses.product)} ${address("a")})
      (call $reduce ${address("out")}))`,

    `(func (export "sqr") (param $out i32) (param $a i32) (param $times i32)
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
