// A user's program, written against the third release. It must compile and pass unchanged.
import assert from "node:assert/strict";
import { createHash, createPublicKey, sign } from "node:crypto";
import { readFileSync } from "node:fs";
import { eddsa } from "@noble/curves/abstract/edwards.js";
import { pow } from "@noble/curves/abstract/modular.js";
import { ecdsa } from "@noble/curves/abstract/weierstrass.js";
import { bls12_381 } from "@noble/curves/bls12-381.js";
import { bn254 } from "@noble/curves/bn254.js";
import { ed25519 } from "@noble/curves/ed25519.js";
import { p256 } from "@noble/curves/nist.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import { sha256, sha512 } from "@noble/hashes/sha2.js";
import { evaluate } from "powsmith";
import { Edwards, Point, Twisted } from "./out/classes.js";
import * as moduli from "./out/moduli.js";
import * as sums from "./out/sums.js";
import * as wide from "./out/wide.js";

const k = 3n ** 150n;
const [secret, message] = [new Uint8Array(32).fill(7), Uint8Array.of(1, 2, 3)];
const signature = ecdsa(Point, sha256).sign(message, secret);
assert.deepEqual(signature, secp256k1.sign(message, secret));
assert.ok(ecdsa(Point, sha256).verify(signature, message, secp256k1.getPublicKey(secret)));
assert.ok(eddsa(Edwards, sha512).verify(ed25519.sign(message, secret), message, ed25519.getPublicKey(secret)));

const P: Point = Point.fromHex(secp256k1.Point.BASE.double().toHex()).precompute(8, false);
assert.equal(P.multiply(k).toHex(false), secp256k1.Point.BASE.multiply(2n * k).toHex(false));
assert.ok(Point.BASE.mulAddUnsafe(2n, P, k).equals(P.multiplyUnsafe(k).add(P)));
assert.ok(P.precompute(256).multiplyUnsafe(0n).is0());
assert.ok(Point.fromAffine({ x: 0n, y: 0n }).equals(Point.ZERO));
assert.equal(Point.Fn.mul(Point.Fn.inv(k), k), 1n);
assert.deepEqual({ ...Point.CURVE() }, { ...secp256k1.Point.CURVE() });
assert.throws(() => P.multiply(0n), RangeError);
assert.throws(() => new Point(1n, 0n, 1n), RangeError);
assert.equal(Edwards.Fp.sqrt(4n), ed25519.Point.Fp.sqrt(4n));
assert.deepEqual(Edwards.BASE.multiply(k).clearCofactor().toBytes(), ed25519.Point.BASE.multiply(8n * k).toBytes());
assert.deepEqual({ ...Twisted.BASE.multiply(k).x }, { ...bn254.G2.Point.BASE.multiply(k).x });

// Programs of this release could add to a class.
Object.assign(Point, { label: "ours" });
Object.assign(Point.prototype, { toJSON: () => "a point" });
assert.equal(JSON.stringify(P), '"a point"');

const G1 = bls12_381.G1.Point.BASE;
const points = [G1.toAffine(), G1.double().toAffine(), null];
assert.deepEqual(sums.sum(points, [k, 1n, 5n]), G1.multiply(k + 2n).toAffine());
assert.deepEqual(sums.sumWith(points)([1n, k, 0n]), G1.multiply(2n * k + 1n).toAffine());
assert.deepEqual(sums.sumSum(points), G1.multiply(3n).toAffine());
assert.deepEqual(sums.shortSum([ed25519.Point.BASE.toAffine()], [9n]), ed25519.Point.BASE.multiply(9n).toAffine());
assert.throws(() => sums.shortSum([ed25519.Point.BASE.toAffine()], [k]), RangeError);
const G = p256.Point.BASE;
assert.deepEqual([sums.encode(G.toAffine()), sums.encode(G.toAffine(), false)], [G.toBytes(), G.toBytes(false)]);
assert.deepEqual(sums.combineAffine(1n, G.toAffine(), k), G.multiply(k + 1n).toAffine());
assert.equal(sums.combineWith(9n), 2n ** 255n - 22n);

const key = readFileSync("keys/rsa.pem");
const jwk = createPublicKey(key).export({ format: "jwk" });
const n = BigInt(`0x${Buffer.from(jwk.n ?? "", "base64url").toString("hex")}`);
assert.deepEqual([moduli.modPow(7n, k, n), moduli.modPowWith(n)(7n, k)], [pow(7n, k, n), pow(7n, k, n)]);
assert.equal(moduli.publicPow(7n, k, 1000n), pow(7n, k, 1000n));
assert.deepEqual([moduli.encrypt(k, n), moduli.encryptWith(n)(k)], [pow(k, 65537n, n), pow(k, 65537n, n)]);
const hash = (data: Uint8Array) => createHash("sha256").update(data).digest();
assert.ok(moduli.verifyWith({ n, e: 65537n })(message, sign("sha256", message, key), hash));

assert.ok(wide.times(G.double(), k).equals(G.multiply(2n * k)));
assert.equal((wide.power(7n) * 7n) % evaluate("bls12_381.p"), 1n);
console.log("the released program passes");
