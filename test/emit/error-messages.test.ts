// An error at run time names the function, the argument, and the flag that would allow the value.
import { secp256k1 } from "@noble/curves/secp256k1.js";
import { expect, test } from "vitest";
import { scratch } from "../support/cli";
import { draft, run } from "../support/modules";

const curve = "secp256k1";
const G = secp256k1.Point.BASE.toAffine();
const OFF = { x: 1n, y: 1n };
const ORDER_TWO = Uint8Array.of(0xec, ...Array(30).fill(0xff), 0x7f);

test.each([
  [{ job: "mul", curve, bits: 8 }, (m) => m.fAffine(G, 256n), /^fAffine, argument k: .*2\^8.*--bits/],
  [{ job: "mul", curve }, (m) => m.fAffine(OFF, 1n), /^fAffine, argument point: .*not on the curve/],
  [{ job: "double-mul", curve }, (m) => m.fAffine(-1n, G, 1n), /^fAffine, argument a: .*it is negative; [^-]*$/],
  [{ job: "pow", modulusBits: 64 }, (m) => m.f(2n, 3n, 0n), /^f, argument modulus: /],
  [{ job: "pow", modulus: 101 }, (m) => m.f(2n, -3n), /^f, argument e: .*negative; invert the base/],
  [{ job: "double-mul", curve }, (m) => m.fWith(G)(1n, 1), /^fWith, argument b: expected a bigint/],
  [{ job: "multi-mul", curve }, (m) => m.f([G], [1n << 256n]), /^f, argument scalars: .*--bits/],
  [{ job: "pow", modulusBits: 64 }, (m) => m.fWith(1n << 64n), /^fWith, argument modulus: .*--modulus-bits/],
  [{ job: "invert", modulus: 101 }, (m) => m.f(0n), /^f: x is 0/],
  [
    { job: "decode", curve: "ed25519", effort: "fast" },
    (m) => m.f(ORDER_TWO),
    /^f, argument bytes: .*--no-subgroup-check/,
  ],
  [{ job: "dh", curve, effort: "fast" }, (m) => m.fPublicKey(new Uint8Array(32)), /^fPublicKey, argument secret: /],
  [
    { job: "point", curve, effort: "fast" },
    (m) => m.f.BASE.multiply(0n),
    /^f\.multiply, argument scalar: (?!.*--bits)/,
  ],
])("%o", async (job, call, message) => {
  const module = run((await draft({ f: { effort: null, ...job } })).code);
  expect(() => call(module)).toThrow(message);
});

test("a function that is declared under another name goes by the one that it is exported as", async () => {
  const { code } = await draft({ Number: { job: "invert", modulus: 101, effort: null } });
  expect(() => run(code).Number(0n)).toThrow(/^Number: /);
});

test("a power of a secret says what a short exponent costs, in the summary and in its comment", async () => {
  const outputOf = async (...flags) => {
    const folder = scratch();
    const { stdout, stderr } = await folder.cli("pow", "--modulus-bits", "64", "-o", "f.ts", ...flags);
    return [stdout + stderr, folder.read("f.ts")].map((text) => text.replace(/[\s*]+/g, " "));
  };
  for (const text of await outputOf()) expect(text).toMatch(/costs as much as a full one.*--variable-time/);
  for (const text of await outputOf("--variable-time")) expect(text).not.toMatch(/costs as much/);
});

test.each(["mul", "decode", "point"])("the help of %s shows its own options first", async (command) => {
  const { stdout } = await scratch().cli(command, "--help");
  expect(stdout.match(/^ +(?:-\w, )?--[\w-]+/m)[0].trim()).toBe("--curve");
});
