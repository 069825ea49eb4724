// Run by Bun, which has wide arithmetic: each job with `wide` against the same without. It prints its races as JSON.
import { bls12_381 } from "@noble/curves/bls12-381.js";
import { evaluate, type Job } from "../dist/index.js";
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

const G1: string = "bls12-381-g1";
const points = draw(() => CURVES[G1].BASE.multiply(scalarFor(G1)).toAffine(), 256);
const races: Race[] = [
  await power("secp256k1.p"),
  await power("bls12_381.p"),
  await power("p521.p"),
  await power("modp2048.p"),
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
