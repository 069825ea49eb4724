// Run by Bun, which has wide arithmetic: each job with `wide` against the same without. It prints its races as JSON.
import { bls12_381 } from "@noble/curves/bls12-381.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import { evaluate, type Job } from "../dist/index.js";
import * as ecdsa from "../examples/ecdsa/ecdsa.js";
import { toBigEndian } from "../src/math/bits.js";
import { ox } from "./peers.js";
import { CURVES, scalarFor } from "./points.js";
import { draw, load, type Race, race, random } from "./race.js";

async function bothWays(name: string, job: Job, inputs: readonly unknown[][]): Promise<Race> {
  type Module = { f(...inputs: unknown[]): unknown };
  const plain = await load<Module>(job);
  const wide = await load<Module>({ ...job, wide: true } as Job);
  return race(name, inputs, (own) => wide.f(...own), { "plain kernel": (own) => plain.f(...own) });
}

function power(modulus: string): Promise<Race> {
  const inputs = draw(() => [random.bigintBelow(evaluate(modulus))]);
  return bothWays(`x^(p − 2), ${modulus}`, { job: "pow", exponent: "p - 2", modulus }, inputs);
}

function multiple(curve: string): Promise<Race> {
  const inputs = draw(() => [CURVES[curve].BASE.multiply(scalarFor(curve)), scalarFor(curve)]);
  return bothWays(`mul, ${curve}`, { job: "mul", curve }, inputs);
}

/** The example's verifier, from bytes, on its jobs with `wide`. An inverse has no wide kernel. */
async function verification(): Promise<Race> {
  const [curve, wide] = ["secp256k1", true];
  const decoder = await load<{ f: ecdsa.Curve["decode"] }>({ job: "decode", curve, wide });
  const combiner = await load<{ fAffine: ecdsa.Curve["combineAffine"] }>({ job: "double-mul", curve, wide });
  const onWide = { ...ecdsa.SECP256K1, decode: decoder.f, combineAffine: combiner.fAffine };
  const inputs = draw(() => {
    const [secret, message] = [0, 1].map(() => toBigEndian(scalarFor(curve), 32));
    return [secp256k1.sign(message, secret), message, secp256k1.getPublicKey(secret)] as const;
  }, 256);
  return race("ECDSA verification, secp256k1", inputs, (signed) => ecdsa.verify(onWide, ...signed), {
    "plain kernel": (signed) => ecdsa.verify(ecdsa.SECP256K1, ...signed),
    ox: (signed) => ox.verify(...signed, { prehash: true }),
  });
}

const G1: string = "bls12-381-g1";
const points = draw(() => CURVES[G1].BASE.multiply(scalarFor(G1)).toAffine(), 256);
const races: Race[] = [
  await power("secp256k1.p"),
  await power("bls12_381.p"),
  await power("p521.p"),
  await power("modp2048.p"),
  await verification(),
  await multiple("ed25519"),
  await multiple("p256"),
  await multiple(G1),
  await bothWays("pairing, bls12-381", { job: "pairing", curve: "bls12-381" }, [
    [[{ g1: points[0], g2: bls12_381.G2.Point.BASE.toAffine() }]],
  ]),
  await bothWays(`multi-mul of 256, ${G1}`, { job: "multi-mul", curve: G1, assumeSubgroup: true }, [
    [points, points.map(() => scalarFor(G1))],
  ]),
];
console.log(JSON.stringify(races));
