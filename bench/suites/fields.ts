import { Field } from "@noble/curves/abstract/modular.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import { evaluate } from "../../dist/index.js";
import { draw, load, type Race, race, random, type Section } from "../race.js";
import type { Unary } from "./powers.js";

const SQRT_MODULI: readonly string[] = [
  "secp256k1.p",
  "p256.p",
  "ed25519.p",
  "p224.p",
  "bls12_381.p",
  "bls12_381.r",
  "2^64 - 2^32 + 1",
];
const INVERT_MODULI: readonly string[] = [
  "2^31 - 1",
  "2^64 - 2^32 + 1",
  "ed25519.p",
  "secp256k1.p",
  "p256.p",
  "secp256k1.n",
  "bn254.p",
  "bls12_381.p",
  "p521.p",
  "modp1536.p",
];

export async function fields(): Promise<Section[]> {
  const [roots, inverses]: Race[][] = [[], []];
  for (const modulus of SQRT_MODULI) {
    const p = evaluate(modulus);
    // noble has a chain of its own for this one.
    const field = modulus === "secp256k1.p" ? secp256k1.Point.Fp : Field(p);
    const { f } = await load<Unary>({ job: "sqrt", modulus });
    const squares = draw(() => field.sqr(random.bigintBelow(p)));
    roots.push(
      race(
        modulus,
        squares,
        f,
        { noble: (x) => field.sqrt(x) },
        (ours: bigint, theirs: bigint) => ours === theirs || ours + theirs === p,
      ),
    );
  }
  for (const modulus of INVERT_MODULI) {
    const field = Field(evaluate(modulus));
    const { f } = await load<Unary>({ job: "invert", modulus });
    inverses.push(
      race(
        modulus,
        draw(() => random.bigintBelow(field.ORDER)),
        f,
        { "noble (Euclid)": (x) => field.inv(x) },
      ),
    );
  }
  return [
    { title: "sqrt", races: roots },
    { title: "invert", races: inverses },
  ];
}
