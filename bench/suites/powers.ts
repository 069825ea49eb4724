import { Field } from "@noble/curves/abstract/modular.js";
import { modPow as libraryModPow } from "bigint-mod-arith";
import { evaluate } from "../../dist/index.js";
import { modPow } from "../../src/math/modular.js";
import { draw, load, type Race, race, random, type Section } from "../race.js";

export type Unary = { f: (x: bigint) => bigint };

const MODULI: readonly string[] = [
  "2^255 - 19",
  "secp256k1.p",
  "p256.p",
  "brainpoolP256r1.p",
  "bls12_381.p",
  "2^521 - 1",
];
const SMALL_MODULI: readonly string[] = [
  "103",
  "2^31 - 1",
  "2^64 - 2^32 + 1",
  "2^127 - 1",
  "2^255 - 19",
  "bls12_381.p",
];

export async function powers(): Promise<Section[]> {
  const races: Race[] = [];
  for (const name of MODULI) {
    const modulus = evaluate(name);
    const [exponent, field] = [modulus - 2n, Field(modulus)];
    const { f } = await load<Unary>({ job: "pow", exponent, modulus });
    races.push(
      race(
        name,
        draw(() => random.bigintBelow(modulus)),
        f,
        {
          noble: (x) => field.pow(x, exponent),
          "bigint-mod-arith": (x) => libraryModPow(x, exponent, modulus),
          "square-and-multiply": (x) => modPow(x, exponent, modulus),
        },
      ),
    );
  }
  return [{ title: "x^(p − 2)", races }];
}

export async function backends(): Promise<Section[]> {
  const [auto, bigint]: Race[][] = [[], []];
  for (const name of SMALL_MODULI) {
    const modulus = evaluate(name);
    const [inputs, field] = [draw(() => random.bigintBelow(modulus)), Field(modulus)];
    for (const expression of ["3", "5", "65537", "p - 2"]) {
      const exponent = evaluate(expression, { modulus });
      const job = { job: "pow", exponent, modulus } as const;
      const [chosen, plain] = [await load<Unary>(job), await load<Unary>({ ...job, backend: "bigint" })];
      const label = `e = ${expression}, m = ${name}`;
      // Where the rule picks bigint, the two are the same code.
      if (String(chosen.f) !== String(plain.f)) auto.push(race(label, inputs, chosen.f, { "bigint backend": plain.f }));
      bigint.push(race(label, inputs, plain.f, { noble: (x) => field.pow(x, exponent) }));
    }
  }
  return [
    { title: "The auto backend, where it picks the kernel", races: auto },
    { title: "The bigint backend", races: bigint },
  ];
}
