import { generateKeyPairSync, getDiffieHellman } from "node:crypto";
import { bls12_381 } from "@noble/curves/bls12-381.js";
import { p256 } from "@noble/curves/nist.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { evaluate, InputError } from "../../src/index.js";
import { scratch } from "../support/cli";
import { fromBytes } from "../support/oracles";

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
  ["(103 - 1)//4 + (-7)//2 + (103 >> 1) + -7 % 5", 25n - 4n + 51n + 3n],
  ["2^{216} \\cdot 3^{137} - 1", 2n ** 216n * 3n ** 137n - 1n],
  ["$2^{216}3^{137} - 1$", 2n ** 216n * 3n ** 137n - 1n],
  ["\\frac{2\\left(4 + 5\\right)}{3}(2)(5)", 60n],
  ["2secp256k1.n", 2n * secp256k1.Point.Fn.ORDER],
  ["0xffff_ffff_0000_0001u64 + 1ULL + 2_i32 + 0o17 + 1'000L", 0xffffffff00000001n + 1018n],
  ['BigInt(\'0x65\') + BigInt(1) + int("ff", 16) + new BigInteger("10") + U256::from(2)', 369n],
  ["pow(2, 10) + pow(3, 10^50, 7)", 1028n],
  ["P256.p", p256.Point.Fp.ORDER],
  ["P-256.n-2", p256.Point.Fn.ORDER - 2n],
  ["secp256k1.n", secp256k1.Point.Fn.ORDER],
  ["bls12_381.p", bls12_381.fields.Fp.ORDER],
  ["bls12-381-g2.h", bls12_381.G2.Point.CURVE().h],
])("evaluates %#", (text, value) => expect(evaluate(text)).toBe(value));

test.each([
  "(4p - 3)/5",
  "5^-1 mod (p-1)",
  "pow(5, -1, p-1)",
  "5⁻¹ (mod p − 1)",
  "1/5 \\pmod{p-1}",
  "inverse_mod(5, p - 1)",
])("%s is the exponent of a fifth root", (text) =>
  expect((5n * evaluate(text, { modulus: "bn254.r" })) % evaluate("bn254.r - 1")).toBe(1n),
);

test.each([
  ["1<<64 - 1<<32 + 1", 2n ** 96n, /gives 2\^96\. Go binds a shift tighter, and reads 2\^64 - 2\^32 \+ 1/],
  ["7 + 1 >> 1", 4n, /gives 4.*reads 7/],
  ["1 << 2 * 3", 64n, /gives 64.*reads 12/],
  ["010001", 10_001n, /read as decimal/],
  ["(1<<64) - (1<<32) + 1", 2n ** 64n - 2n ** 32n + 1n],
  ["(7 + 1) >> (3 - 2)", 4n],
])("%s keeps its meaning, with a warning if it has another", (text, value, warning = undefined) => {
  const warnings = [];
  expect(evaluate(text, { onWarning: (message) => warnings.push(message) })).toBe(value);
  expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

test("a warning shows no secret, and the library warns without being asked", async () => {
  const { stderr } = await scratch().cli("pow", "12345 << 3 + 1", "--embed-secret");
  expect(stderr).toMatch(/^powsmith: warning: exponent: the shift at column 7 \D*\n/);
  const spy = vi.spyOn(process, "emitWarning").mockImplementation(() => {});
  evaluate("1 << 4 + 1");
  expect(spy).toHaveBeenCalledWith(expect.stringMatching(/shift/), "PowsmithWarning");
  spy.mockRestore();
});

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
  ["1/2p256.p", /ambiguous whether the divisor/],
  ["2^3(4)", /ambiguous whether the exponent/],
  ["3 mod 7 - 1", /how far the modulus reaches/],
  ["2^-1 mod 10", /no inverse/],
  ["1/5", /root 5/],
  ["1e9+7", /write 10\^9; if it is hex/],
  ["[0x00000001, 0xffffffff]", /limbs, whose order and width are unknown/],
  ["{1, 2}", /limbs/],
  ["BigInt(0xffffffff00000001)", /would round/],
  ["1<<32 - 41", /Go binds a shift tighter/],
  ["pow(3, 2^60000, 2^60000 + 1)", /too much modular/],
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
  ["Solidity", `uint256 internal constant P = ${VALUE}; // 128 bits\n`],
  ["Rust", `/// The prime.\npub const P: u128 = 0x${VALUE.toString(16)}_u128;`],
  ["TypeScript", `export const P: bigint =\n  BigInt("${VALUE}");`],
  ["C", `/* ours */\n#define P ${VALUE}`],
  ["Python", `p = ${2n * VALUE + 1n}//2  # half`],
  ["two forms that agree", `p = ${BLOCK}  = ${VALUE + 1n} - 1.`],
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
  const cases = [
    ["p = FFFFFFFF 00000001\n = 2^64 - 2^32 - 1", /do not agree/],
    ["p = 101\nq = 101", /several numbers/],
    ["const p = 101; const q = 101;", /several numbers/],
    ["p = 0x65 // 101", /comment or divide/],
  ];
  for (const [n, message] of cases) expect(() => evaluate(`@${scratch({ n }).path("n")}`)).toThrow(message);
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
  const pieces = fc.constantFrom(
    ..."0123456789()+-*/^{} _.npxb²\u2212\n",
    "<<",
    ">>",
    "//",
    " mod ",
    "%",
    "pow(",
    ",",
    "'",
    "\\frac",
    "\\pmod",
    "(mod ",
    "[",
    "u64",
    "⁻¹",
    "BigInt(",
    "**",
    "0x",
    "p256.n",
    "99999",
    "😀",
  );
  const check = (text) => {
    try {
      expect(typeof evaluate(text, { modulus: 103, onWarning() {} })).toBe("bigint");
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      expect(error.message).toMatch(/column \d+|the limit/);
    }
  };
  fc.assert(fc.property(fc.string({ unit: pieces, maxLength: 14 }), check), { numRuns: 5000 });
});
