// Puts faults into powsmith's own source, of the kind that trials cannot see. The build must refuse each, and write nothing.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, symlinkSync } from "node:fs";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { inCheckout, scratch } from "../support/cli";

const INVERSE = "invert --modulus 2^261-223";
const SECP256K1 = "dh --curve secp256k1 --effort fast";

test.each([
  [
    "kernel/word.ts",
    "{ 64: signedRange(64),",
    "{ 64: signedRange(65),",
    "pow 65537 --modulus bls12_381.p",
    /proof of range in (mul|sqr)/,
  ],
  [
    "kernel/unrolled/arithmetic.ts",
    "digits.reduce((left, right) => `(i64.or",
    "digits.slice(0, -1).reduce((left, right) => `(i64.or",
    SECP256K1,
    /proof of (arithmetic|range) in curve\./,
  ],
  [
    "kernel/looped/columns.ts",
    'increase("stop", 8 * STEPS_PER_FLUSH)',
    'increase("stop", 8 * STEPS_PER_FLUSH + 8)',
    "pow 65537 --modulus modp2048.p",
    /proof of (range|arithmetic) in mul/,
  ],
  [
    "kernel/looped/columns.ts",
    'increase("stop", 8 * STEPS_PER_FLUSH)',
    'increase("stop", 8 * STEPS_PER_FLUSH + 8)',
    "pow 65537 --modulus-bits 1024",
    /proof of range in mul/,
  ],
  [
    "kernel/look-up.ts",
    'get("count")})`,',
    "`(i32.add (local.get $index) (i32.const 1))`})`,",
    SECP256K1,
    /proof of flow in lookUp/,
  ],
  ["kernel/divsteps/divsteps.ts", "9437 * bits", "9437 * (bits - 1)", INVERSE, /proof of steps in invert/],
  ["kernel/divsteps/divsteps.ts", "9437 * bits", "9137 * bits", INVERSE, /proof of steps in invert/],
  [
    "kernel/divsteps/divsteps.ts",
    'plus(get("top"), -8), [',
    'plus(get("top"), -24), [',
    INVERSE,
    /not d f for an f of 1/,
  ],
  ["kernel/divsteps/divsteps.ts", "isScratch: true", "isScratch: false", SECP256K1, /proof of wipe in wipe/],
  [
    "formula/weierstrass.ts",
    "onlyP ? Z1 : onlyQ ? Z2 : Z3",
    "onlyP ? Z1 : onlyQ ? Z2 : Z1*Z2*(U2 - U1)",
    "double-mul --curve p256",
    /With disagrees/,
  ],
])("in %s, %s as %s is refused for %s", async (file, right, wrong, command, cause) => {
  const folder = scratch();
  for (const name of ["node_modules", "templates"]) symlinkSync(inCheckout(name), folder.path(name));
  for (const name of ["package.json", "dist"]) cpSync(inCheckout(name), folder.path(name), { recursive: true });
  const source = readFileSync(inCheckout(`src/${file}`), "utf8");
  expect(source).toContain(right);
  const filter = new RegExp(`src/${file}$`);
  const fault = {
    name: "fault",
    setup: ({ onLoad }) => onLoad({ filter }, () => ({ contents: source.replace(right, () => wrong), loader: "ts" })),
  };
  const outfile = folder.path("dist/faulty.js");
  await build({
    entryPoints: [inCheckout("src/cli/bin.ts")],
    outfile,
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
    plugins: [fault],
  });
  const { status, stderr } = spawnSync(process.execPath, [outfile, ...command.split(" "), "-o", folder.path("f.ts")], {
    encoding: "utf8",
  });
  expect([status, stderr, existsSync(folder.path("f.ts"))]).toEqual([1, expect.stringMatching(cause), false]);
});
