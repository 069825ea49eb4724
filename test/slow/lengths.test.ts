import { expect, test } from "vitest";
import { findChain } from "../../dist/index.js";

// Lengths may fall, and then these should follow. They must not rise.
test.each([
  ["2^255 - 21", {}, 265],
  ["2^251 - 11", {}, 261],
  ["2^3072 - 1103719", {}, 3091],
  ["ed25519.n - 2", {}, 278],
  ["secp256k1.n - 2", {}, 285],
  ["p256.n - 2", {}, 284],
  ["bn254.p - 2", {}, 292],
  ["5 * 2^246 - 1", {}, 259],
  ["2^256 - 2^224 - 2^96 + 2^64 - 3", {}, 268],
  ["0x92492491b6db6db7", {}, 71],
  ["ed25519.n", { signed: true }, 274],
  ["0x44e992b44a6909f1", { signed: true }, 73],
  ["0x1aaaaaab", {}, 34],
  ["0x1291b24120000000dd1a26c0000000043090800000000009d380000000000009", {}, 267],
  ["89209343", {}, 33],
  ["239569", {}, 22],
  ["304935", {}, 22],
  ["3^645", { effort: "fast" }, 1156],
])("%s %o takes at most %i steps", async (exponent, options, length) => {
  expect((await findChain(exponent, options)).length).toBeLessThanOrEqual(length);
});

test.each([
  ["2^255 - 21", 3, 270],
  ["p256.n - 2", 6, 289],
  ["2^64", 1, 64],
])("%s in %i registers takes at most %i steps", async (exponent, registers, length) => {
  expect((await findChain(exponent, { registers })).length).toBeLessThanOrEqual(length);
});
