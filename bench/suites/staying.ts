// Tables for points that stay, against the same generated code without them.
import { setTimeout } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { type Affine, CURVES, type Point, samePoint, scalarFor } from "../points.js";
import { draw, load, type Race, race, type Section } from "../race.js";

interface DoubleMul {
  fAffine(a: bigint, point: Affine, b: bigint): Affine;
  fWith(point: Affine): (a: bigint, b: bigint) => Affine;
}

const KEYS: number = 1000;

async function bytesInUse(): Promise<number> {
  setFlagsFromString("--expose-gc");
  runInNewContext("gc")();
  // Buffers are freed a little after the collection.
  await setTimeout(300);
  return process.memoryUsage().arrayBuffers;
}

async function racesOn(curve: string): Promise<{ races: Race[]; note: string }> {
  const { fAffine, fWith } = await load<DoubleMul>({ job: "double-mul", curve });
  const points = draw(() => fAffine(scalarFor(curve), CURVES[curve].BASE.toAffine(), 0n), KEYS);
  const before = await bytesInUse();
  const combines = points.map((point) => fWith(point));
  const kilobytes = ((await bytesInUse()) - before) / KEYS / 1024;
  const inputs = points.map((point, i) => ({ point, combine: combines[i], a: scalarFor(curve), b: scalarFor(curve) }));
  type Input = (typeof inputs)[number];
  const without = { "no table": ({ a, point, b }: Input) => fAffine(a, point, b) };
  const oneKey = inputs.map(({ a, b }) => ({ ...inputs[0], a, b }));
  const byTable = race(`fWith, ${curve}`, oneKey, ({ combine, a, b }) => combine(a, b), without);
  const inTurn = race(`fWith, ${curve}, ${KEYS} keys in turn`, inputs, ({ combine, a, b }) => combine(a, b), without);
  const { microseconds } = race("", points, (point) => fWith(point), {});
  const calls = microseconds / (byTable.microseconds * (byTable.ratios["no table"] - 1));

  const { f } = await load<{ f: { BASE: Point } }>({ job: "point", curve });
  const plain = f.BASE.double();
  const precomputed = f.BASE.double().precompute();
  const scalars = inputs.map(({ a }) => a);
  const peers = { "no table": (k: bigint) => plain.multiply(k) };
  return {
    races: [
      byTable,
      inTurn,
      race(`multiply after precompute, ${curve}`, scalars, (k) => precomputed.multiply(k), peers, samePoint),
    ],
    note: `- ${curve}: a table takes ${Math.round(kilobytes)} KB and ${(microseconds / 1000).toFixed(1)} ms, and pays from about ${Math.round(calls)} calls of \`fWith\`'s result.`,
  };
}

export async function staying(): Promise<Section[]> {
  const results = [];
  for (const curve of ["secp256k1", "p256", "ed25519"]) results.push(await racesOn(curve));
  const note = results.map((own) => own.note).join("\n");
  return [{ title: "With a table and without", races: results.flatMap(({ races }) => races), note }];
}
