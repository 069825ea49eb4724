import type { CurveRoutine, FieldDhRoutine, Power } from "../job/routine.js";
import { AffineGroup } from "../math/affine.js";
import { byteLength, toBigEndian } from "../math/bits.js";
import { modPow } from "../math/modular.js";
import type { Random } from "../math/random.js";
import { REFUSED, type Trial } from "./run.js";

function inBothForms(name: string, input: bigint, expected: bigint, modulus: bigint): Trial[] {
  const [inputBytes, expectedBytes] = [input, expected].map((value) => toBigEndian(value, byteLength(modulus)));
  return [
    { name, inputs: [input], expected },
    { name: `${name}Bytes`, inputs: [inputBytes], expected: expectedBytes },
    { name, inputs: [modulus], ...REFUSED },
  ];
}

export function rsaTrials(
  { exponent, modulus }: Power,
  kind: "rsa-public" | "rsa-private",
  name: string,
  random: Random,
): Trial[] {
  const plain = random.bigintBelow(modulus);
  const cipher = modPow(plain, exponent, modulus);
  return kind === "rsa-public" ? inBothForms(name, plain, cipher, modulus) : inBothForms(name, cipher, plain, modulus);
}

export function fieldDhTrials(
  { power: { exponent, modulus }, generator }: FieldDhRoutine,
  name: string,
  random: Random,
): Trial[] {
  const peer = modPow(generator, random.bigintBelow(1n << 64n), modulus);
  const shared = modPow(peer, exponent, modulus);
  return shared === 1n || shared === modulus - 1n
    ? [{ name, inputs: [peer], ...REFUSED }]
    : inBothForms(name, peer, shared, modulus);
}

export function curveDhTrials({ curve, scalar }: CurveRoutine, name: string, random: Random): Trial[] {
  const group = new AffineGroup(curve);
  const peer = group.randomPoint(random);
  const [x, y, expected] = [peer?.x, peer?.y, group.multiply(peer, scalar)?.x].map((value) =>
    toBigEndian(value?.[0] ?? 0n, byteLength(curve.p)),
  );
  return [
    { name: `${name}Bytes`, inputs: [Uint8Array.of(4, ...x, ...y)], expected },
    { name: `${name}Bytes`, inputs: [Uint8Array.of(2, ...x)], expected },
    { name: `${name}Bytes`, inputs: [Uint8Array.of(4, ...x, ...x)], ...REFUSED },
  ];
}
