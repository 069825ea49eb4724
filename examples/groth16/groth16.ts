// The check of a Groth16 proof on BN254. Points are in the form of EIP-197.
import { unlessRefused } from "../bytes.js";
import { isOne } from "../target-group.js";
import { decodeG1, decodeG2, pairing, timesAffine } from "./bn254.generated.js";

const ORDER: bigint = 0x30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001n;

export interface Key extends Readonly<Record<"alpha" | "beta" | "gamma" | "delta", Uint8Array>> {
  /** A point for the constant 1, and one for each public input. */
  readonly terms: readonly Uint8Array[];
}

export type Proof = Readonly<Record<"a" | "b" | "c", Uint8Array>>;

/** Decodes the key once. The result checks that e(A, B) = e(alpha, beta) e(sum of input * term, gamma) e(C, delta). */
export function verifierFor(key: Key): (proof: Proof, inputs: readonly bigint[]) => boolean {
  const [alpha, ...terms] = [key.alpha, ...key.terms].map((bytes) => decodeG1(bytes));
  const [beta, gamma, delta] = [key.beta, key.gamma, key.delta].map((bytes) => decodeG2(bytes));
  return (proof, inputs) =>
    unlessRefused(() => {
      if (inputs.length !== terms.length - 1 || inputs.some((input) => input >= ORDER)) return false;
      // Each term gets a pair of its own, which suits few inputs. With many, add the points first.
      const weighted = [1n, ...inputs].map((input, i) => ({ g1: timesAffine(terms[i], input), g2: gamma }));
      return isOne(
        pairing([
          { g1: timesAffine(decodeG1(proof.a), ORDER - 1n), g2: decodeG2(proof.b) },
          { g1: alpha, g2: beta },
          { g1: decodeG1(proof.c), g2: delta },
          ...weighted,
        ]),
      );
    });
}
