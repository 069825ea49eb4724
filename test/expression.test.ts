import { generateKeyPairSync, getDiffieHellman } from "node:crypto";
import { bls12_381 } from "@noble/curves/bls12-381.js";
import { p256 } from "@noble/curves/nist.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluate, InputError } from "../src/index.js";
import { scratch } from "./support/cli";
import { fromBytes } from "./support/oracles";

test.each([
  ["2^255 - 19", 2n ** 255n - 19n],
  ["2**3**2", 512n],
  ["-2^2", -4n],
  ["1 << 4 + 1", 32n],
  ["7 - 2 - 1", 4n],
  ["24 / 4 / 2 * 3", 9n],
  ["0xFF_ff + 0b101 + 1_000 + 123n", 66_663n],
  ["2^{255} \u2212 19", 2n ** 255n - 19n],
  ["2²⁵⁵ \u2013 3 × 2", 2n ** 255n - 6n],
  ["(-1)^(10^100 + 1) + 0^0", 0n],
  ["2^16384 - 1", (1n << 16384n) - 1n],
  [`${"(".repeat(200)}5${")".repeat(200)}`, 5n],
  ["P256.p", p256.Point.Fp.ORDER],
  ["P-256.n-2", p256.Point.Fn.ORDER - 2n],
  ["secp256k1.n", secp256k1.Point.Fn.ORDER],
  ["bls12_381.p", bls12_381.fields.Fp.ORDER],
  ["bls12-381-g2.h", bls12_381.G2.Point.CURVE().h],
])("evaluates %#", (text, value) => expect(evaluate(text)).toBe(value));

test("p is the modulus", () => expect(evaluate("(p - 5) / 8", { modulus: "2^255 - 19" })).toBe(2n ** 252n - 3n));

test.each([
  ["1c41570c33b015b7", /put 0x before/],
  ["deadbeef", /put 0x before/],
  ["7 / 2", /inexact division at column 3/],
  ["1 / 0", /division by zero/],
  ["9^9^9^9", /limit is 16384 bits/],
  ["1 << 10^12", /limit is 16384 bits/],
  ["2^16384", /more than 16384 bits/],
  ["2^-1", /negative power/],
  [`${"(".repeat(201)}5${")".repeat(201)}`, /nesting deeper than 200/],
  [`${"-".repeat(5000)}5`, /nesting deeper than 200/],
  ["p - 2", /stands for the modulus/],
  ["p265.p", /did you mean "p256.p"/],
  ["p256.constructor", /write p256.p/],
  ["", /expected a number but found the end/],
  ["1 2", /expected an operator/],
  ["1.5", /expected an operator/],
  [2 ** 53, /not an exact integer/],
])("refuses %#", (text, message) => expect(() => evaluate(text)).toThrow(message));

test.each([5, 14, 15, 16, 17, 18])("modp%i is OpenSSL's group", (id) => {
  expect(evaluate(`modp${id}.p`)).toBe(fromBytes(getDiffieHellman(`modp${id}`).getPrime()));
});

test.each([2048, 3072, 4096, 6144, 8192])("ffdhe%i is a group that OpenSSL knows", (bits) => {
  const p = evaluate(`2 * ffdhe${bits}.q + 1`);
  // OpenSSL shortens the private key only for the groups that it has built in.
  const { privateKey } = generateKeyPairSync("dh", { prime: Buffer.from(p.toString(16), "hex") });
  expect(privateKey.export({ type: "pkcs8", format: "der" }).length).toBeLessThan(bits / 8 + 120);
});

const VALUE = 0xffffffff_c90fdaa2_2168c234_c4c6628bn;
const BLOCK = "   FFFFFFFF C90FDAA2\n   2168C234 C4C6628B\n";

test.each([
  ["an RFC block", BLOCK],
  ["CRLF and a byte-order mark", `\uFEFF${BLOCK.replaceAll("\n", "\r\n")}`],
  ["UTF-16LE", Buffer.from(`\uFEFF${BLOCK}`, "utf16le")],
  ["UTF-16BE without a mark", Buffer.from(BLOCK, "utf16le").swap16()],
  ["OpenSSL's bytes", "prime:\n    00:ff:ff:ff:ff:c9:0f:da:a2:\n    21:68:c2:34:c4:c6:62:8b\n"],
  ["wrapped decimal", `${String(VALUE).slice(0, 25)}\\\n${String(VALUE).slice(25)}\n`],
  ["wrapped hex", "p = 0xffffffffc90fdaa2\n2168c234c4c6628b"],
  ["an expression", `${VALUE + 1n}\n - 1`],
])("reads %s from a file", (_, content) => {
  const folder = scratch({ "my number.txt": content });
  expect(evaluate(`@${folder.path("my number.txt")}`)).toBe(VALUE);
  expect(evaluate(`(@"${folder.path("my number.txt")}" - 1) / 2`)).toBe(VALUE >> 1n);
});

test.each(["12345678 90123456", "010001", "1e10", "12 34 56"])("does not guess the base of %s", (content) => {
  expect(() => evaluate(`@${scratch({ n: content }).path("n")}`)).toThrow(/decimal or hex/);
});

test("does not join two numbers", () => {
  expect(() => evaluate(`@${scratch({ n: "65537\n3\n" }).path("n")}`)).toThrow(/keep one number/);
});

test("refuses a file that is missing, too large or refers to a file", () => {
  const folder = scratch({ huge: "1".repeat(4 * 1024 * 1024 + 1), long: "1".repeat(4_000_000), loop: "@loop" });
  expect(() => evaluate(`@${folder.path("none")}`)).toThrow(/cannot read .*no such file/);
  expect(() => evaluate(`@${folder.path("huge")}`)).toThrow(/larger than 4 MiB/);
  expect(() => evaluate(`@${folder.path("long")}`)).toThrow(/limit is 16384 bits/);
  expect(() => evaluate(`@${folder.path("loop")}`)).toThrow(/@file cannot be used here/);
});

test("any text gives a value or a positioned error", () => {
  const pieces = fc.constantFrom(..."0123456789()+-*/^{} _.npxb²\u2212\n", "<<", "**", "0x", "p256.n", "99999", "😀");
  const check = (text) => {
    try {
      expect(typeof evaluate(text)).toBe("bigint");
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      expect(error.message).toMatch(/column \d+|the limit/);
    }
  };
  fc.assert(fc.property(fc.string({ unit: pieces, maxLength: 14 }), check), { numRuns: 5000 });
});
