import { bn254 } from "@noble/curves/bn254.js";
import { toBytes } from "./oracles.js";

export function eip197(point) {
  const parts = Object.values(point.toAffine()).flatMap((part) =>
    typeof part === "bigint" ? part : [part.c1, part.c0],
  );
  return Uint8Array.from(parts.flatMap((part) => [...toBytes(part, 32)]));
}

/** As snarkjs writes a point. */
function inJson({ x, y }) {
  return typeof x === "bigint"
    ? [x, y, 1].map(String)
    : [x, y, { c0: 1, c1: 0 }].map(({ c0, c1 }) => [c0, c1].map(String));
}

/** With the set-up's secrets, a proof for any inputs can be solved for. */
export function simulatedProof(inputs) {
  const [{ G1, G2 }, { Fr }] = [bn254, bn254.fields];
  const [alpha, beta, gamma, delta, a, b, ...terms] = Array.from({ length: 7 + inputs.length }, (_, i) =>
    Fr.pow(7n, BigInt(1000 + i * i)),
  );
  const sum = [1n, ...inputs].reduce((total, input, i) => total + input * terms[i], 0n);
  const c = Fr.div(Fr.create(a * b - alpha * beta - sum * gamma), delta);
  const [one, two] = [G1, G2].map(
    ({ Point }) =>
      (k) =>
        inJson(Point.BASE.multiply(k)),
  );
  return {
    key: {
      vk_alpha_1: one(alpha),
      vk_beta_2: two(beta),
      vk_gamma_2: two(gamma),
      vk_delta_2: two(delta),
      IC: terms.map(one),
    },
    proof: { pi_a: one(a), pi_b: two(b), pi_c: one(c) },
  };
}
