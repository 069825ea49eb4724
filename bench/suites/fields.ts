import { Field, FpLegendre } from "@noble/curves/abstract/modular.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import { evaluate } from "../../dist/index.js";
import { fromMcl, loadGmp, loadMcl, toMcl } from "../peers.js";
import { draw, load, type Peers, prepared, type Race, race, random, type Section, type Unary } from "../race.js";

const SQRT_MODULI: readonly string[] =
  "secp256k1.p p256.p ed25519.p bls12_381.p bls12_381.r bn254.r p224.p stark.p goldilocks.p".split(" ");
const INVERT_MODULI: readonly string[] =
  "mersenne31.p goldilocks.p bn254.p ed25519.p secp256k1.n bls12_381.p p521.p modp1536.p modp4096.p".split(" ");

export async function fields(): Promise<Section[]> {
  const bls = await loadMcl("bls12-381");
  const bn = await loadMcl("bn254");
  const gmp = await loadGmp();
  const mclFields = {
    "bls12_381.p": [bls, bls.Fp],
    "bls12_381.r": [bls, bls.Fr],
    "bn254.p": [bn, bn.Fp],
    "bn254.r": [bn, bn.Fr],
  } as const;
  const [roots, inverses, quickInverses, symbols]: Race[][] = [[], [], [], []];

  for (const modulus of SQRT_MODULI) {
    const p = evaluate(modulus);
    // noble has a chain of its own for this one.
    const field = modulus === "secp256k1.p" ? secp256k1.Point.Fp : Field(p);
    const [mcl, Element] = mclFields[modulus] ?? [];
    const peers: Peers<bigint> = {
      noble: (x) => field.sqrt(x),
    };
    if (mcl)
      peers.mcl = prepared(
        (x) => toMcl(new Element(), x),
        (x) => mcl.squareRoot(x)[1],
        fromMcl,
      );
    const { f } = await load<Unary>({ job: "sqrt", modulus });
    const squares = draw(() => field.sqr(random.bigintBelow(p)));
    roots.push(
      race(modulus, squares, f, peers, (ours: bigint, theirs: bigint) => ours === theirs || ours + theirs === p),
    );
  }

  for (const modulus of INVERT_MODULI) {
    const field = Field(evaluate(modulus));
    const [mcl, Element] = mclFields[modulus] ?? [];
    const p = gmp.number(field.ORDER);
    const out = gmp.number(0n);
    const peers: Peers<bigint> = {
      noble: (x) => field.inv(x),
      gmp: prepared(
        gmp.number,
        (x) => gmp.binding.mpz_invert(out, x, p),
        () => gmp.read(out),
      ),
    };
    if (mcl) peers.mcl = (x) => fromMcl(mcl.inv(toMcl(new Element(), x)));
    const inputs = draw(() => 1n + random.bigintBelow(field.ORDER - 1n), 512);
    inverses.push(race(modulus, inputs, (await load<Unary>({ job: "invert", modulus })).f, peers));
    if (mcl)
      quickInverses.push(
        race(modulus, inputs, (await load<Unary>({ job: "invert", modulus, variableTime: true })).f, peers),
      );
  }

  for (const [modulus, variableTime] of [
    ["bn254.p", false],
    ["bls12_381.p", false],
    ["bls12_381.p", true],
  ] as const) {
    const field = Field(evaluate(modulus));
    const p = gmp.number(field.ORDER);
    const peers: Peers<bigint> = {
      noble: (x) => FpLegendre(field, x),
      "our power": (await load<Unary>({ job: "legendre", modulus, effort: "default" })).f,
      gmp: prepared(gmp.number, (x) => gmp.binding.mpz_jacobi(x, p)),
    };
    const { f } = await load<Unary>({ job: "legendre", modulus, variableTime });
    symbols.push(
      race(
        `${modulus}${variableTime ? ", variable time" : ""}`,
        draw(() => random.bigintBelow(field.ORDER), 512),
        f,
        peers,
      ),
    );
  }
  return [
    { title: "sqrt", races: roots },
    { title: "invert", races: inverses },
    { title: "invert --variable-time", races: quickInverses },
    { title: "legendre", races: symbols },
  ];
}
