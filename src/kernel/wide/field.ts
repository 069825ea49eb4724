// The field operations of the kernel that multiplies by rows.

import { powerOfTwo, range } from "../../math/bits.js";
import { modInverse } from "../../math/modular.js";
import { unsignedRange } from "../interval.js";
import { negatedInverse } from "../unrolled/montgomery.js";
import {
  bufferEnd,
  type Core,
  dataSegment,
  FIELD_CONTRACTS,
  type Registers,
  registerAddress,
  SETTER_CONTRACTS,
  transferWords,
} from "../wasm.js";
import { commented, doWhile, exported, get, int, parameters, plus, set } from "../wat.js";
import { Body } from "../word.js";
import { eachWord, offsetIn, productFunction, type RowPlan, squareFunction, wordAt } from "./rows.js";

/** The words in a turn of an inner loop. A fixed modulus takes the most that waste the fewest. */
const CHUNKS: readonly number[] = [8, 7, 6, 5, 4];
const CHUNK_FOR_ANY: number = 4;

type Addresses = RowPlan["addresses"] & Readonly<Record<"radixSquared" | "one", number>>;

/** Where it `takesModulus`, `modulus` is the largest that it may be given at run time. */
export function rowCore(modulus: bigint, registers: number, takesModulus: boolean): Core {
  const needed = transferWords(modulus);
  const inChunksOf = (size: number): number => size * Math.ceil(needed / size);
  const [chunk] = takesModulus
    ? [CHUNK_FOR_ANY]
    : CHUNKS.toSorted((left, right) => inChunksOf(left) - inChunksOf(right));
  const words = inChunksOf(chunk);
  const stride = 64 * Math.ceil(words / 8);
  const [sum, doubled, modulusAt, radixSquared, one, first] = range(1, 6).map((place) => place * (stride + 64));
  const addresses = { sum, doubled, modulus: modulusAt, inverse: radixSquared - 8, radixSquared, one };
  const plan = { chunk, bytes: takesModulus ? "(global.get $bytes)" : int(8 * words), addresses };
  const strideCode = takesModulus ? "(global.get $stride)" : int(stride);
  const count = takesModulus ? `up to ${words}` : words;
  return {
    fields: [
      commented("The integer 1.", dataSegment(one, [1n], 8)),
      ...(takesModulus ? settingFunctions(addresses) : constantsOf(modulus, words, addresses)),
      commented("out = a b / R mod m, by addresses. There is no branch on a value.", productFunction(plan)),
      commented(
        "out = a^2 / R mod m, likewise. A chunk of words multiplies itself, and twice all above it.",
        squareFunction(plan),
      ),
      commented("Copies a number, by addresses.", copyFunction(plan)),
      ...operations(addresses, { origin: first, stride, strideCode }),
    ],
    origin: first,
    stride,
    ...(takesModulus && { strideCode }),
    hasVectors: true,
    end: first + stride * registers,
    areas: [
      {
        start: sum - 8,
        end: modulusAt,
        holds: "the running sum of a product, and an operand doubled",
        isScratch: true,
      },
      { start: modulusAt, end: first, holds: "m, -1 / m mod 2^64, R^2 mod m and 1", isScratch: false },
    ],
    numbers: {
      kind: "rows",
      width: 64,
      radixBits: 64 * words,
      bounds: { limbs: Array(words).fill(unsignedRange(64)), value: { min: 0n, max: modulus - 1n } },
      buffer: Math.max(bufferEnd(modulus), 8 * words),
    },
    description: `${count} x 64-bit words with 128-bit products, Montgomery reduction`,
    notes: [`A residue x is held as x R in [0, m), in n = ${count} unsigned words, with R = 2^(64 n).`],
  };
}

function constantsOf(modulus: bigint, words: number, addresses: Addresses): string[] {
  return [
    commented("m.", dataSegment(addresses.modulus, [modulus], 8 * words)),
    commented("-1 / m mod 2^64.", dataSegment(addresses.inverse, [-modInverse(modulus, powerOfTwo(64))], 8)),
    commented("R^2 mod m.", dataSegment(addresses.radixSquared, [powerOfTwo(128 * words) % modulus], 8 * words)),
  ];
}

function settingFunctions({ modulus, inverse, radixSquared }: Addresses): string[] {
  const roundedUp = (value: string, step: number): string => `(i32.and ${plus(value, step - 1)} ${int(-step)})`;
  const setModulus = new Body();
  setModulus.emit(`(call $copy ${int(modulus)} ${int(0)})`);
  setModulus.emit(`(i64.store ${int(inverse)} ${negatedInverse(setModulus, wordAt(int(0), 0), 64).code})`);
  return [
    commented(
      "The bytes of a number, and those from one register to the next.",
      `(global $bytes (mut i32) ${int(0)}) (global $stride (mut i32) ${int(0)})`,
    ),
    commented(
      SETTER_CONTRACTS.setSize,
      `(func ${exported("setSize")} (param $bits i32) (result i32)
      ${set("bits", roundedUp(get("bits"), 64 * CHUNK_FOR_ANY))}
      (global.set $bytes (i32.shr_u ${get("bits")} ${int(3)}))
      (global.set $stride ${roundedUp("(global.get $bytes)", 64)})
      ${get("bits")})`,
    ),
    commented(SETTER_CONTRACTS.setModulus, setModulus.toFunction(exported("setModulus"))),
    commented(
      SETTER_CONTRACTS.setRadixSquared,
      `(func ${exported("setRadixSquared")} (call $copy ${int(radixSquared)} ${int(0)}))`,
    ),
  ];
}

function copyFunction(plan: RowPlan): string {
  const body = new Body();
  eachWord(body, { ...plan, chunk: 1 }, () => body.emit(`(i64.store ${offsetIn("out")} (i64.load ${offsetIn("a")}))`));
  return body.toFunction(`$copy ${parameters(["out", "a"])} (local $at i32)`);
}

function operations({ radixSquared, one }: Addresses, registers: Registers): string[] {
  const address = (register: string): string => registerAddress(registers, get(register));
  const product = (...addresses: string[]): string => `(call $mulAt ${addresses.join(" ")})`;
  const square = [`(call $squareAt ${address("out")} ${address("a")})`, set("a", get("out"))];
  const bodies: Record<keyof typeof FIELD_CONTRACTS, string> = {
    mul: `${parameters(["out", "a", "b"])} ${product(...["out", "a", "b"].map(address))}`,
    sqr: `${parameters(["out", "a", "times"])} ${doWhile(square, `(local.tee $times ${plus(get("times"), -1)})`)}`,
    enter: `(param $out i32) ${product(address("out"), int(0), int(radixSquared))}`,
    leave: `(param $a i32) ${product(int(0), address("a"), int(one))}`,
  };
  return Object.entries(bodies).map(([name, body]) =>
    commented(FIELD_CONTRACTS[name as keyof typeof bodies], `(func ${exported(name)} ${body})`),
  );
}
