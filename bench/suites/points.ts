// noble's protocols on a generated point class, against the same protocols on noble's own.
import { ed25519 } from "@noble/curves/ed25519.js";
import { p256 } from "@noble/curves/nist.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import * as ours from "../../examples/signer/signer.js";
import { toBigEndian } from "../../src/math/bits.js";
import { CURVES, type Point } from "../points.js";
import { draw, load, type Race, race, random, type Section } from "../race.js";

const NOBLE = { secp256k1, p256, ed25519 } as const;

const OURS = { ...ours } as const;

function signatureRaces(name: keyof typeof NOBLE): Race[] {
  const noble = NOBLE[name];
  const own = OURS[name];
  const inputs = draw(() => {
    const [secret, message] = draw(() => toBigEndian(random.bigintBelow(1n << 255n), 32), 2);
    return { secret, message, key: noble.getPublicKey(secret), signature: noble.sign(message, secret) };
  });
  type Input = (typeof inputs)[number];
  const signWith =
    (curve: typeof own) =>
    ({ message, secret }: Input) =>
      curve.sign(message, secret);
  const verifyWith =
    (curve: typeof own) =>
    ({ signature, message, key }: Input) =>
      curve.verify(signature, message, key);
  return [
    race(`sign, ${name}`, inputs, signWith(own), { noble: signWith(noble) }),
    race(`verify, ${name}`, inputs, verifyWith(own), { noble: verifyWith(noble) }),
  ];
}

async function additions(curve: string, backend: "wasm" | "bigint"): Promise<Race> {
  const { f } = await load<{ f: { BASE: Point } }>({ job: "point", curve, backend, effort: "fast" });
  const runOf = (base: Point) => () => {
    let [before, sum] = [base, base.double()];
    for (let i = 0; i < 100; i++) [before, sum] = [sum, sum.add(before)];
    return sum;
  };
  const isSame = (own: Point, theirs: Point): boolean => own.toHex() === theirs.toHex();
  return race(`100 additions, ${curve}, ${backend}`, [0], runOf(f.BASE), { noble: runOf(CURVES[curve].BASE) }, isSame);
}

export async function points(): Promise<Section[]> {
  const races = (["secp256k1", "p256", "ed25519"] as const).flatMap(signatureRaces);
  for (const curve of ["secp256k1", "ed25519"])
    for (const backend of ["wasm", "bigint"] as const) races.push(await additions(curve, backend));
  return [{ title: "noble's protocols on a point class", races }];
}
