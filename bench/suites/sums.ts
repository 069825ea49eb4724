// Sums of many points and of their multiples.
import { createRequire } from "node:module";
import { pippenger } from "@noble/curves/abstract/curve.js";
import { loadKZG } from "kzg-wasm";
import { msmBigint } from "montgomery";
import { kzgFor } from "../../examples/kzg/kzg.js";
import { toBigEndian } from "../../src/math/bits.js";
import { loadFfjavascript, loadMcl, type PairingName, toMcl } from "../peers.js";
import { CURVES, scalarFor } from "../points.js";
import { draw, load, type Peers, prepared, type Race, race, raceAsync, type Section } from "../race.js";

type Affine = { x: bigint; y: bigint };
type Sums = { f(points: Affine[], scalars: bigint[]): Affine; fSum(points: Affine[]): Affine };

/** mcl's own sum overflows its stack from here on, and noble's takes many seconds. */
const MOST_FOR_ALL: number = 4096;

/** Unrelated points: montgomery's additions fail where two partial sums are equal. */
async function pointsOn(curve: string, count: number): Promise<Affine[]> {
  const { f } = await load<{ f(k: bigint): Affine }>({ job: "mul", curve, base: "G" });
  return draw(() => f(scalarFor(curve)), count);
}

async function sumsOn(family: PairingName, counts: readonly number[]): Promise<Race[]> {
  const curve = `${family}-g1`;
  const { f, fSum } = await load<Sums>({ job: "multi-mul", curve, assumeSubgroup: true });
  const mcl = await loadMcl(family);
  mcl.verifyOrderG1(false);
  const toG1 = ({ x, y }: Affine) => toMcl(new mcl.G1(), 1n, x, y);
  const fromG1 = (point: InstanceType<typeof mcl.G1>): Affine => {
    const [, x, y] = point.getStr(10).split(" ").map(BigInt);
    return { x, y };
  };
  const races: Race[] = [];
  for (const count of counts) {
    const points = await pointsOn(curve, count);
    const inputs = draw(() => draw(() => scalarFor(curve), count), count > 256 ? 1 : 16);
    const peers: Peers<bigint[]> = {};
    if (count <= MOST_FOR_ALL) {
      const own = points.map(toG1);
      const nobles = points.map((point) => CURVES[curve].fromAffine(point));
      peers.noble = (scalars) => pippenger(CURVES[curve], nobles, scalars).toAffine();
      peers.mcl = prepared(
        (scalars: bigint[]) => scalars.map((k) => toMcl(new mcl.Fr(), k)),
        (scalars) => mcl.mulVec(own, scalars),
        fromG1,
      );
    }
    if (family === "bls12-381") {
      const own = points.map((point) => ({ ...point, isInfinity: false }));
      peers.montgomery = prepared(
        (scalars: bigint[]) => scalars,
        (scalars) => msmBigint(scalars, own),
        ({ x, y }) => ({ x, y }),
      );
    }
    const ours = (scalars: bigint[]): Affine => f(points, scalars);
    const result = race(`${count} multiples, ${family}`, inputs, ours, peers);
    const more = family === "bn254" && { ffjavascript: await againstFfjavascript(points, inputs[0], ours) };
    races.push({ ...result, ratios: { ...result.ratios, ...more } });
  }
  if (family === "bn254") return races;
  const keys = await pointsOn(curve, 512);
  const addAll = prepared(
    (own: Affine[]) => own.map(toG1),
    (own) => own.reduce((sum, point) => mcl.add(sum, point)),
    fromG1,
  );
  return [...races, race(`sum of 512 points, ${family}`, [keys], fSum, { mcl: addAll })];
}

async function againstFfjavascript(
  points: Affine[],
  scalars: bigint[],
  ours: (scalars: bigint[]) => Affine,
): Promise<number> {
  const { G1 } = await loadFfjavascript("bn254");
  const bases = Uint8Array.from(Buffer.concat(points.map(({ x, y }) => G1.fromObject([x, y]))));
  const bytes = Uint8Array.from(Buffer.concat(scalars.map((k) => toBigEndian(k, 32).reverse())));
  if (G1.toObject(G1.toAffine(await G1.multiExpAffine(bases, bytes)))[0] !== ours(scalars).x)
    throw new Error("ffjavascript disagrees");
  const peers = { ffjavascript: () => G1.multiExpAffine(bases, bytes) };
  return (await raceAsync("", () => ours(scalars), peers)).ratios.ffjavascript;
}

/** From the blob's bytes to the commitment's, with the ceremony's set-up, which kzg-wasm ships. */
async function commitment(): Promise<Race> {
  const require = createRequire(import.meta.url);
  const { trustedSetup } = await import(
    require.resolve("kzg-wasm").replace(/cjs.index\.js$/, "esm/trustedSetup.js")
  ).then((own) => ({ trustedSetup: own.default ?? own.trustedSetup }));
  const cut = (hex: string, length: number): Uint8Array[] =>
    (hex.match(new RegExp(`.{${2 * length}}`, "g")) ?? []).map((own) => Buffer.from(own, "hex"));
  const ours = kzgFor({ g1Lagrange: cut(trustedSetup.g1_lagrange, 48), g2Monomial: cut(trustedSetup.g2_monomial, 96) });
  const theirs = await loadKZG(0);
  const blob = Buffer.concat(draw(() => toBigEndian(scalarFor("bls12-381-g1"), 32), 4096));
  return race("KZG commitment to a blob", [blob], (own) => ours.commit(own), {
    "kzg-wasm": prepared(
      (own: Buffer) => `0x${own.toString("hex")}`,
      theirs.blobToKZGCommitment,
      (hex) => Uint8Array.from(Buffer.from(hex.slice(2), "hex")),
    ),
  });
}

export async function sums(): Promise<Section[]> {
  const races = [
    ...(await sumsOn("bls12-381", [16, 256, 4096, 65_536])),
    ...(await sumsOn("bn254", [4096])),
    await commitment(),
  ];
  return [{ title: "Sums on G1", races }];
}
