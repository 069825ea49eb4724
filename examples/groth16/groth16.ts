// The check of a Groth16 proof on BN254, from the three JSON files that snarkjs writes.
import { unlessRefused } from "../bytes.js";
import { isOne } from "../target-group.js";
import { combineWith, isInG2Affine, pairing } from "./bn254.generated.js";

const P: bigint = 0x30644e72e131a029b85045b68181585d97816a916871ca8d3c208c16d87cfd47n;
const ORDER: bigint = 0x30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001n;

/** x, y and z in decimal, where z is 1, or 0 for the identity. In G2 each is a pair. */
type InG1 = readonly string[];
type InG2 = readonly (readonly string[])[];

export interface Key extends Readonly<Record<"vk_beta_2" | "vk_gamma_2" | "vk_delta_2", InG2>> {
  readonly vk_alpha_1: InG1;
  /** A point for the constant 1, and one for each public input. */
  readonly IC: readonly InG1[];
}

export interface Proof {
  readonly pi_a: InG1;
  readonly pi_b: InG2;
  readonly pi_c: InG1;
}

type Pair = Parameters<typeof pairing>[0][number];

/** Reads the key once. The result checks that e(A, B) = e(alpha, beta) e(sum of input * IC, gamma) e(C, delta). */
export function verifierFor(key: Key): (proof: Proof, publicInputs: readonly string[]) => boolean {
  const alpha = readG1(key.vk_alpha_1);
  const [beta, gamma, delta] = [key.vk_beta_2, key.vk_gamma_2, key.vk_delta_2].map(readG2);
  const sumOf = combineWith(key.IC.map(readG1));
  return (proof, publicInputs) =>
    unlessRefused(() => {
      const inputs = publicInputs.map((text) => readBelow(ORDER, text));
      const A = readG1(proof.pi_a);
      return isOne(
        pairing([
          { g1: A && { x: A.x, y: (P - A.y) % P }, g2: readG2(proof.pi_b) },
          { g1: alpha, g2: beta },
          { g1: sumOf([1n, ...inputs]), g2: gamma },
          { g1: readG1(proof.pi_c), g2: delta },
        ]),
      );
    });
}

function readBelow(limit: bigint, text: string): bigint {
  if (!/^\d+$/.test(text) || BigInt(text) >= limit) throw new RangeError("a number is out of range");
  return BigInt(text);
}

/** Every point of G1's curve is in the subgroup, and the functions that take it check that it is on the curve. */
function readG1(point: InG1): Pair["g1"] {
  const [x, y, z] = point.map((text) => readBelow(P, text));
  if (z !== 0n && z !== 1n) throw new RangeError("a point is not affine");
  return z === 0n ? null : { x, y };
}

function readG2(point: InG2): Pair["g2"] {
  const [x, y, z] = point.map(([c0, c1]) => ({ c0: readBelow(P, c0), c1: readBelow(P, c1) }));
  if (z?.c0 === 0n && z.c1 === 0n) return null;
  if (z?.c0 !== 1n || z.c1 !== 0n || !isInG2Affine({ x, y })) throw new RangeError("a point is not in G2");
  return { x, y };
}
