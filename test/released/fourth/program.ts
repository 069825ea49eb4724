// A user's program, written against the fourth release. It must compile and pass unchanged.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { bls12_381 } from "@noble/curves/bls12-381.js";
import { ed25519 } from "@noble/curves/ed25519.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import { build } from "esbuild";
import powsmith, { type PatchNobleOptions } from "powsmith/plugin";
import { combineWith, decode, Point, sqrt } from "./out/staying.js";

const k = 3n ** 150n;
const G = secp256k1.Point.BASE;
assert.deepEqual(combineWith(G.double().toAffine())(1n, k), G.multiply(2n * k + 1n).toAffine());
assert.equal(Point.BASE.double().precompute(4, false).multiply(k).toHex(), ed25519.Point.BASE.multiply(2n * k).toHex());
assert.equal(sqrt(4n) ** 2n % (2n ** 255n - 19n), 4n);
assert.deepEqual(decode(bls12_381.G1.Point.BASE.toBytes()), bls12_381.G1.Point.BASE.toAffine());

const node = (...words: string[]) => spawnSync(process.execPath, words, { encoding: "utf8" });
const patch = (...words: string[]) => node("node_modules/powsmith/dist/cli/bin.js", "patch-noble", ...words);
const flags = ["--curves", "secp256k1, Ed25519", "--secrets", "--wide", "--wasm", "import"];
assert.equal(patch(...flags, "--out", "fast.mjs", "--check").status, 1);
writeFileSync("fast.mjs", "// Someone else's.");
assert.equal(patch(...flags, "-o", "fast.mjs").status, 2);
assert.equal(patch(...flags, "-o", "fast.mjs", "--force").status, 0);
assert.equal(patch(...flags, "-o", "fast.mjs", "--check").status, 0);
assert.ok(existsSync("fast.mjs.field.wasm"));

writeFileSync(
  "app.js",
  `import { secp256k1 } from "@noble/curves/secp256k1.js";
  console.log(secp256k1.Point.BASE.double().multiplyUnsafe(${k}n).toHex());`,
);
const expected = `${G.multiply(2n * k).toHex()}\n`;
assert.equal(node("--import", "./fast.mjs", "app.js").stdout, expected);

const patchNoble: PatchNobleOptions = { curves: ["secp256k1", "Ed25519"], secrets: true, wide: true, wasm: "inline" };
const plugins = [powsmith.esbuild({ patchNoble, importWasm: false, onWarning: assert.fail })];
await build({ entryPoints: ["app.js"], bundle: true, format: "esm", outfile: "bundle.js", plugins });
assert.ok(readFileSync("bundle.js", "utf8").includes("WebAssembly"));
assert.equal(node("bundle.js").stdout, expected);
console.log("the released program passes");
