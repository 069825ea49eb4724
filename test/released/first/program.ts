// A user's program, written against the first release. It must compile and pass unchanged.
import assert from "node:assert/strict";
import { createECDH, createPrivateKey, createPublicKey, diffieHellman, generateKeyPairSync } from "node:crypto";
import { readFileSync } from "node:fs";
import { Field, pow } from "@noble/curves/abstract/modular.js";
import { bls12_381 } from "@noble/curves/bls12-381.js";
import { ed25519, x25519 } from "@noble/curves/ed25519.js";
import { p256 } from "@noble/curves/nist.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import * as powsmith from "powsmith";
import plugin from "powsmith/plugin";
import * as curves from "./out/curves.js";
import * as fields from "./out/fields.js";
import * as keys from "./out/keys.js";
import * as roots from "./out/roots.js";

const { evaluate } = powsmith;
const [p, r] = [evaluate("2^255 - 19"), evaluate("bn254.r")];
assert.equal(fields.power(7n), pow(7n, (p - 5n) / 8n, p));
assert.deepEqual([fields.onBigint(7n), fields.given(7n)], [pow(7n, 1_000_003n, 1009n), pow(7n, 1000n, 103n)]);
assert.deepEqual([fields.anyModulus(7n, 100n), fields.generic(Field(p), 7n)], [7n ** 65_537n % 100n, 7n ** 23n]);
assert.deepEqual([fields.invert(7n), fields.invertByPower(7n)], [p256.Point.Fp.inv(7n), p256.Point.Fn.inv(7n)]);
assert.throws(() => fields.invert(0n), RangeError);
const symbols: (-1 | 0 | 1)[] = [-1n, 0n, 4n].map(fields.legendre);
assert.deepEqual([symbols, pow(fields.root(7n), 5n, r)], [[-1, 0, 1], 7n]);
assert.deepEqual([1n, 4n, 2035n].map(fields.inGroup), [false, true, false]);

// Which of the two roots comes out.
const signs = Object.entries(roots).map(([name, sqrt]) => {
  const parities = Array.from({ length: 48 }, (_, i) => sqrt((3n ** 170n + BigInt(i)) ** 2n) % 2n);
  return `${name} ${parities.join("")}\n`;
});
assert.equal(signs.sort().join(""), readFileSync("roots.txt", "utf8"));

const [G, G2] = [secp256k1.Point.BASE, bls12_381.G2.Point.BASE];
assert(curves.times(G).equals(G.multiply(3n ** 160n)));
assert.deepEqual([G.toAffine(), null].map(curves.timesAffine), [G.multiply(3n ** 160n).toAffine(), null]);
assert(curves.timesGeneric(p256.Point.BASE).equals(p256.Point.BASE.multiply(77n).negate()));
const secret = Buffer.from((2n ** 254n + 8n * 3n ** 150n).toString(16), "hex").reverse();
assert.deepEqual(curves.ladder(x25519.GuBytes), x25519.getPublicKey(secret));
assert.deepEqual(curves.toyAffine({ x: 3n, y: 10n }), { x: 9n, y: 16n });
assert(curves.clear(G2).equals(G2.clearCofactor()));
assert.deepEqual(curves.clearAffine(G2.toAffine()), G2.clearCofactor().toAffine());
assert.deepEqual([curves.check(ed25519.Point.BASE), curves.checkAffine({ x: 0n, y: p - 1n })], [true, false]);

const message = new Uint8Array(256).fill(7, 1);
assert.deepEqual([keys.open(keys.seal(7n)), keys.openBytes(keys.sealBytes(message))], [7n, message]);
await crypto.subtle.digest("SHA-256", keys.sealBytes(message));
assert.equal(keys.field(4n), keys.field(2n) ** 2n % evaluate("ffdhe2048.p"));
assert.equal(keys.fieldBytes(new Uint8Array(256).fill(4, 255)).length, 256);
const publicOf = (name: string) => createPublicKey(createPrivateKey(readFileSync(`keys/${name}.pem`)));
const raw = (key: ReturnType<typeof publicOf>, length: number) =>
  key.export({ type: "spki", format: "der" }).subarray(-length);
const [ecdh, pair] = [createECDH("prime256v1"), generateKeyPairSync("x25519")];
assert.deepEqual(Buffer.from(keys.ecBytes(ecdh.generateKeys())), ecdh.computeSecret(raw(publicOf("ec"), 65)));
assert.deepEqual(
  Buffer.from(keys.xBytes(raw(pair.publicKey, 32))),
  diffieHellman({ privateKey: pair.privateKey, publicKey: publicOf("x25519") }),
);

const chain: powsmith.Chain = await powsmith.findChain(31n, { signed: true, effort: "fast", workers: 0 });
assert.deepEqual(powsmith.parseChain(powsmith.formatChain(chain, "json")).steps, chain.steps);
assert.equal((await powsmith.compareMethods(15)).binary.length, 6);
const jobs: powsmith.Job[] = [
  { job: "mul", scalar: 31n, curve: "p256", chain },
  ...(["invert", "sqrt", "legendre"] as const).map((job) => ({ job, modulus: 103, method: "window" as const })),
];
for (const job of jobs) {
  const backend: "auto" | "wasm" | "bigint" | "generic" | undefined = job.backend;
  assert.deepEqual([backend, job.template, job.effort, job.squareCost], Array(4).fill(undefined));
  const { code, declarations, secret, functions } = await powsmith.generate(job, { name: "f", format: "cjs" });
  assert.deepEqual(
    [code.includes("exports.f"), typeof declarations, secret, functions[0]?.name],
    [true, "string", false, "f"],
  );
}
await powsmith.generateFile({ job: "pow", exponent: 3 }, "out/cube.mjs", { force: true });
await assert.rejects(powsmith.generate({ job: "invert", modulus: 9 }), powsmith.InputError);
assert.deepEqual(await powsmith.generateProject({ check: true }), { stale: [] });
await powsmith.watchProject({ signal: AbortSignal.abort() });
assert.deepEqual(powsmith.defineConfig({ outputs: {} }), { outputs: {} });
assert.equal(plugin.rollup({ bundleSecrets: true }).name, "powsmith");
console.log("the released program passes");
