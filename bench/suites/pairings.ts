// Ours start and end with bigints or bytes. mcl keeps its own objects, unless the row starts from bytes.
import { bls12_381 } from "@noble/curves/bls12-381.js";
import { bn254 } from "@noble/curves/bn254.js";
import blsEth from "bls-eth-wasm";
import * as bls from "../../examples/bls/bls.js";
import { verifierFor } from "../../examples/groth16/groth16.js";
import { toBigEndian } from "../../src/math/bits.js";
import { simulatedProof } from "../../test/support/groth16.js";
import { loadMcl, type PairingName, toMcl } from "../peers.js";
import { type Affine, CURVES, partsOf, pointFromMcl, pointsOn } from "../points.js";
import { draw, load, prepared, type Race, race, random, type Section } from "../race.js";

const SUITE: string = "BLS_SIG_BLS12381G2_XMD:SHA-256_SSWU_RO_POP_";

type Fp2 = { c0: bigint; c1: bigint };

function numbersIn(value: unknown): bigint[] {
  return typeof value === "bigint" ? [value] : Object.values(value as object).flatMap(numbersIn);
}

const numbersFromMcl = (value: { getStr(base: number): string }): bigint[] => value.getStr(10).split(" ").map(BigInt);
const sameNumbers = (ours: unknown, theirs: unknown): boolean => String(numbersIn(ours)) === String(numbersIn(theirs));
const newMessage = (): Uint8Array => toBigEndian(random.bigintBelow(1n << 256n), 32);

async function fromBytes(): Promise<Race[]> {
  const mcl = await loadMcl("bls12-381");
  const { Fp, Fp2 } = bls12_381.fields;
  const { f: sqrt } = await load<{ f(x: Fp2): Fp2 }>({ job: "sqrt", modulus: Fp.ORDER, fp2: true });
  const squares = draw(() => Fp2.sqr({ c0: random.bigintBelow(Fp.ORDER), c1: random.bigintBelow(Fp.ORDER) }));
  const toFp2 = ({ c0, c1 }: Fp2) => {
    const element = new mcl.Fp2();
    element.set_a(toMcl(new mcl.Fp(), c0));
    element.set_b(toMcl(new mcl.Fp(), c1));
    return element;
  };
  const roots = {
    noble: (x: Fp2) => Fp2.sqrt(x),
    mcl: prepared(
      toFp2,
      (x) => mcl.squareRoot(x)[1],
      (y) => ({ c0: numbersFromMcl(y.get_a())[0], c1: numbersFromMcl(y.get_b())[0] }),
    ),
  };
  const races = [race("square root in Fp2", squares, sqrt, roots, (a: Fp2, b: Fp2) => Fp2.eql(Fp2.sqr(a), Fp2.sqr(b)))];
  for (const group of ["G1", "G2"] as const) {
    const curve = `bls12-381-${group.toLowerCase()}`;
    const { f } = await load<{ f(bytes: Uint8Array): Affine }>({ job: "decode", curve });
    const read = (bytes: Uint8Array) => {
      const point = new mcl[group]();
      point.deserialize(bytes);
      return point;
    };
    const peers = {
      noble: (bytes: Uint8Array) => CURVES[curve].fromBytes(bytes).toAffine(),
      mcl: prepared(
        (bytes: Uint8Array) => bytes,
        read,
        (point) => pointFromMcl(curve, point).toAffine(),
      ),
    };
    const encodings = pointsOn(curve).map((point) => point.toBytes(true));
    races.push(race(`decode and check, ${group}`, encodings, f, peers, sameNumbers));
  }
  const hashers = {
    noble: (message: Uint8Array) => bls12_381.G2.hashToCurve(message, { DST: SUITE }).toAffine(),
    mcl: prepared(
      (message: Uint8Array) => message,
      mcl.hashAndMapToG2,
      (point) => pointFromMcl("bls12-381-g2", point).toAffine(),
    ),
  };
  return [...races, race("hash to G2", draw(newMessage), bls.hashToG2, hashers, sameNumbers)];
}

async function onPairs(curve: PairingName): Promise<Race[]> {
  const mcl = await loadMcl(curve);
  const noble = curve === "bn254" ? bn254 : bls12_381;
  const { Fp12 } = noble.fields;
  const { f: pairing } = await load<{ f(pairs: object[]): unknown }>({ job: "pairing", curve });
  const { f: finish } = await load<{ f(x: unknown): unknown }>({ job: "final-exponentiation", curve });
  const firsts = pointsOn(`${curve}-g1`);
  const seconds = pointsOn(`${curve}-g2`);
  const pairs = firsts.map((point, i) => ({ g1: point.toAffine(), g2: seconds[i].toAffine() }));
  type Pair = (typeof pairs)[number];
  const nobleLoop = ({ g1, g2 }: Pair, finishes: boolean) =>
    noble.pairing(noble.G1.Point.fromAffine(g1 as never), noble.G2.Point.fromAffine(g2 as never), finishes);
  const pairers = {
    noble: (pair: Pair) => nobleLoop(pair, true),
    mcl: prepared(
      ({ g1, g2 }: Pair) => [toMcl(new mcl.G1(), 1n, ...partsOf(g1)), toMcl(new mcl.G2(), 1n, ...partsOf(g2))] as const,
      ([P, Q]) => mcl.pairing(P, Q),
      numbersFromMcl,
    ),
  };
  const values = pairs.map((pair) => nobleLoop(pair, false));
  const finishers = {
    noble: (x: (typeof values)[number]) => Fp12.finalExponentiate(x),
    mcl: prepared((x: unknown) => toMcl(new mcl.GT(), ...numbersIn(x)), mcl.finalExp, numbersFromMcl),
  };
  return [
    race(`final exponentiation, ${curve}`, values, finish, finishers, sameNumbers),
    race(`pairing, ${curve}`, pairs, (pair) => pairing([pair]), pairers, sameNumbers),
  ];
}

async function blsVerification(): Promise<Race> {
  const mcl = await loadMcl("bls12-381");
  const noble = bls12_381.longSignatures;
  const inputs = draw(() => {
    const secret = newMessage().with(0, 1);
    const message = newMessage();
    return [
      noble.sign(noble.hash(message, SUITE), secret).toBytes(),
      message,
      noble.getPublicKey(secret).toBytes(),
    ] as const;
  });
  const minusGenerator = toMcl(new mcl.G1(), 1n, ...partsOf(bls12_381.G1.Point.BASE.negate().toAffine()));
  await blsEth.init(blsEth.BLS12_381);
  return race("BLS verification", inputs, (input) => bls.verify(...input), {
    "bls-eth-wasm"([signature, message, key]) {
      const P = new blsEth.PublicKey();
      const S = new blsEth.Signature();
      P.deserialize(key);
      S.deserialize(signature);
      return P.verify(S, message);
    },
    noble: ([signature, message, key]) => noble.verify(signature, noble.hash(message, SUITE), key),
    mcl([signature, message, key]) {
      const P = new mcl.G1();
      const S = new mcl.G2();
      P.deserialize(key);
      S.deserialize(signature);
      return mcl
        .finalExp(mcl.mul(mcl.millerLoop(P, mcl.hashAndMapToG2(message)), mcl.millerLoop(minusGenerator, S)))
        .isOne();
    },
  });
}

function groth16(): Race {
  const inputs = [random.bigintBelow(bn254.fields.Fr.ORDER)];
  const { key, proof } = simulatedProof(inputs);
  const verify = verifierFor(key);
  const { Fp12 } = bn254.fields;
  const inG1 = ([x, y]: string[]) => bn254.G1.Point.fromAffine({ x: BigInt(x), y: BigInt(y) });
  const inFp2 = ([c0, c1]: string[]) => ({ c0: BigInt(c0), c1: BigInt(c1) });
  const inG2 = ([x, y]: string[][]) => bn254.G2.Point.fromAffine({ x: inFp2(x), y: inFp2(y) });
  const [alpha, ...terms] = [key.vk_alpha_1, ...key.IC].map(inG1);
  const [beta, gamma, delta] = [key.vk_beta_2, key.vk_gamma_2, key.vk_delta_2].map(inG2);
  return race("Groth16 check, one input, BN254", [proof], (own) => verify(own, inputs.map(String)), {
    noble({ pi_a: a, pi_b: b, pi_c: c }) {
      const pairs = [
        [inG1(a).negate(), inG2(b)],
        [alpha, beta],
        [inG1(c), delta],
        [terms[0].add(terms[1].multiplyUnsafe(inputs[0])), gamma],
      ];
      return Fp12.eql(bn254.pairingBatch(pairs.map(([g1, g2]) => ({ g1, g2 }))), Fp12.ONE);
    },
  });
}

export async function pairings(): Promise<Section[]> {
  return [
    { title: "Whole operations with pairings", races: [await blsVerification(), groth16()] },
    {
      title: "Their parts",
      races: [...(await fromBytes()), ...(await onPairs("bls12-381")), ...(await onPairs("bn254"))],
    },
  ];
}
