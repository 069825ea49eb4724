import { Field } from "@noble/curves/abstract/modular.js";
import { modPow as libraryModPow } from "bigint-mod-arith";
import { evaluate } from "../../dist/index.js";
import { fromMcl, loadFfjavascript, loadGmp, loadMcl, toMcl } from "../peers.js";
import { draw, load, type Peers, prepared, type Race, race, random, type Section, type Unary } from "../race.js";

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
  const mcl = await loadMcl("bls12-381");
  const { F1 } = await loadFfjavascript();
  const gmp = await loadGmp();
  const races: Race[] = [];
  for (const name of MODULI) {
    const modulus = evaluate(name);
    const exponent = modulus - 2n;
    const field = Field(modulus);
    const [out, e, m] = [0n, exponent, modulus].map(gmp.number);
    const peers: Peers<bigint> = {
      noble: (x) => field.pow(x, exponent),
      "bigint-mod-arith": (x) => libraryModPow(x, exponent, modulus),
      gmp: prepared(
        gmp.number,
        (x) => gmp.binding.mpz_powm(out, x, e, m),
        () => gmp.read(out),
      ),
    };
    if (name === "bls12_381.p") {
      peers.mcl = prepared(
        (x) => toMcl(new mcl.Fp(), x),
        (x) => mcl.pow(x, exponent),
        fromMcl,
      );
      peers.ffjavascript = prepared(
        (x) => F1.e(x),
        (x) => F1.exp(x, exponent),
        (x) => F1.toObject(x),
      );
    }
    const { f } = await load<Unary>({ job: "pow", exponent, modulus });
    races.push(
      race(
        name,
        draw(() => random.bigintBelow(modulus)),
        f,
        peers,
      ),
    );
  }
  return [{ title: "x^(p − 2)", races }];
}

export async function backends(): Promise<Section[]> {
  const [auto, bigint]: Race[][] = [[], []];
  for (const name of SMALL_MODULI) {
    const modulus = evaluate(name);
    const inputs = draw(() => random.bigintBelow(modulus));
    const field = Field(modulus);
    for (const expression of ["3", "5", "65537", "p - 2"]) {
      const exponent = evaluate(expression, { modulus });
      const job = { job: "pow", exponent, modulus } as const;
      const chosen = await load<Unary>(job);
      const plain = await load<Unary>({ ...job, backend: "bigint" });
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
