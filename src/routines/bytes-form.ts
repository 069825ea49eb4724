// The second function of a job on residues, which takes and gives big-endian bytes.

import { badLengths, refusing } from "../check/refusals.js";
import { refused, type Trial } from "../check/trial.js";
import type { Context } from "../emit/module.js";
import { byteLength, toBigEndian } from "../math/bits.js";

export function writeBytesForm(modulus: bigint, { module, name }: Context): void {
  // The parameter must not hide the function that it is passed to.
  module.add("routines/bytes-form", {
    name,
    parameter: name === "bytes" ? "input" : "bytes",
    length: byteLength(modulus),
  });
}

export function inBothForms(name: string, input: bigint, expected: bigint, modulus: bigint): Trial[] {
  const [inputBytes, expectedBytes] = [input, expected].map((value) => toBigEndian(value, byteLength(modulus)));
  return [
    { name, inputs: [input], expected },
    { name: `${name}Bytes`, inputs: [inputBytes], expected: expectedBytes },
    ...[-1n, modulus].map((value) => ({ name, inputs: [value], ...refused("") })),
    ...refusing(`${name}Bytes`, [inputBytes], 0, badLengths(inputBytes.length)),
  ];
}
