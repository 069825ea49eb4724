// KZG commitments to blobs, as in EIP-4844.
import { fromBigEndian, unlessRefused } from "../bytes.js";
import { isOne } from "../target-group.js";
import { combine, combineWith, decodeG2, encode, G1, pairing } from "./bls12-381.generated.js";

/** The trusted set-up, with its points in the ceremony's order. */
export interface Setup {
  readonly g1Lagrange: readonly Uint8Array[];
  readonly g2Monomial: readonly Uint8Array[];
}

export interface Kzg {
  /** Throws a RangeError unless the blob is one field element of 32 bytes for each point of the set-up. */
  commit(blob: Uint8Array): Uint8Array;
  /** Whether the committed polynomial has the value y at z. */
  verifyProof(commitment: Uint8Array, z: Uint8Array, y: Uint8Array, proof: Uint8Array): boolean;
}

export function kzgFor({ g1Lagrange, g2Monomial }: Setup): Kzg {
  const count = g1Lagrange.length;
  const sumOf = combineWith(g1Lagrange.map((_, i) => readPoint(g1Lagrange[bitReversed(i, count)])));
  const [one, tau] = g2Monomial.slice(0, 2).map((bytes) => decodeG2(bytes));
  return {
    commit(blob) {
      if (blob.length !== 32 * count) throw new RangeError(`a blob has ${32 * count} bytes`);
      return encode(sumOf(g1Lagrange.map((_, i) => readElement(blob.subarray(32 * i, 32 * (i + 1))))));
    },
    // e(C - [y]G + [z]W, 1) = e(W, tau)
    verifyProof: (commitment, z, y, proof) =>
      unlessRefused(() => {
        const W = readPoint(proof);
        const left = combine([readPoint(commitment), G1.BASE.negate(), W], [1n, readElement(y), readElement(z)]);
        return isOne(
          pairing([
            { g1: left, g2: one },
            { g1: W.negate(), g2: tau },
          ]),
        );
      }),
  };
}

function readPoint(bytes: Uint8Array): G1 {
  if (bytes.length !== 48) throw new RangeError("a point has 48 bytes");
  return G1.fromBytes(bytes);
}

function readElement(bytes: Uint8Array): bigint {
  const element = fromBigEndian(bytes);
  if (bytes.length !== 32 || element >= G1.Fn.ORDER) throw new RangeError("not a field element");
  return element;
}

function bitReversed(index: number, count: number): number {
  let reversed = 0;
  for (let bit = 1; bit < count; bit *= 2) reversed = 2 * reversed + Number((index & bit) > 0);
  return reversed;
}
