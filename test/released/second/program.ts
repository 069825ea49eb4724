// A user's program, written against the second release. It must compile and pass unchanged.
import assert from "node:assert/strict";
import { constants, createECDH, createHash, getDiffieHellman, sign } from "node:crypto";
import { readFileSync } from "node:fs";
import { hash_to_field } from "@noble/curves/abstract/hash-to-curve.js";
import { pow } from "@noble/curves/abstract/modular.js";
import { bls12_381 } from "@noble/curves/bls12-381.js";
import { bn254 } from "@noble/curves/bn254.js";
import { ed25519, x25519 } from "@noble/curves/ed25519.js";
import { p256 } from "@noble/curves/nist.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import * as powsmith from "powsmith";
import plugin from "powsmith/plugin";
import * as curves from "./out/curves.js";
import * as fields from "./out/fields.js";
import * as keys from "./out/keys.js";
import * as pairings from "./out/pairing.js";

const { evaluate } = powsmith;
const k = 3n ** 150n;
assert.equal((fields.invert(7n) * 7n) % evaluate("goldilocks.p"), 1n);
assert.deepEqual([fields.few(7n), fields.given(7n)], [p256.Point.Fn.inv(7n), pow(7n, 1000n, 103n)]);
assert.equal(fields.power(-7n, k), pow(evaluate("p256.p - 7"), k, evaluate("p256.p")));
assert.equal(fields.powerOfFive(1000n), pow(5n, 1000n, evaluate("modp1536.p")));
assert.throws(() => fields.powerOfFive(2n ** 64n), RangeError);
assert.deepEqual(fields.cube({ c0: 1n, c1: 2n }), { c0: 92n, c1: 101n });
assert.deepEqual(
  { ...bn254.fields.Fp2.sqr(fields.sqrt({ c0: -3n, c1: 4n })) },
  { c0: evaluate("bn254.p - 3"), c1: 4n },
);

const P = secp256k1.Point.BASE.double();
assert.ok(curves.times(P, k).equals(P.multiply(k)));
assert.deepEqual([curves.timesAffine(P.toAffine(), k), curves.timesAffine(null, k)], [P.multiply(k).toAffine(), null]);
assert.ok(curves.timesPublic(ed25519.Point.BASE, k).equals(ed25519.Point.BASE.multiply(k)));
assert.deepEqual([curves.timesBase(k), curves.timesBase(0n)], [p256.Point.BASE.multiply(k).toAffine(), null]);
assert.ok(curves.combine(2n, P, k).equals(P.multiply(k + 1n)));
assert.deepEqual(curves.combineAffine(2n, P.toAffine(), k), P.multiply(k + 1n).toAffine());
assert.ok(curves.inFourParts(bn254.G2.Point.BASE).equals(bn254.G2.Point.BASE.multiply(k)));
assert.deepEqual(curves.decodeAny(ed25519.Point.BASE.toBytes()), ed25519.Point.BASE.toAffine());
const clamped = new Uint8Array(32).fill(64, 31);
assert.deepEqual(curves.ladder(new Uint8Array(32).fill(9, 0, 1), 2n ** 254n), x25519.getPublicKey(clamped));

const [message, key] = [Uint8Array.of(1, 2, 3), readFileSync("keys/rsa.pem")];
const hashBy = (name: string) => (data: Uint8Array) => createHash(name).update(data).digest();
const pssSignature = sign("sha384", message, { key, padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: 48 });
const verdicts: boolean[] = [
  keys.pkcsVerify(message, sign("sha256", message, key), hashBy("sha256")),
  keys.pssVerify(message, pssSignature, hashBy("sha384")),
  keys.pkcsVerify(message, pssSignature, hashBy("sha256")),
];
assert.deepEqual(verdicts, [true, true, false]);

const secret = new Uint8Array(32).fill(7);
const [onCurve, inGroup] = [createECDH("prime256v1"), getDiffieHellman("modp14")];
const same = (ours: Uint8Array, theirs: Uint8Array) => assert.deepEqual([...ours], [...theirs]);
same(keys.p256Bytes(secret, onCurve.generateKeys()), onCurve.computeSecret(keys.p256PublicKey(secret)));
same(keys.groupBytes(secret, inGroup.generateKeys()), inGroup.computeSecret(keys.groupPublicKey(secret)));
same(keys.p256PublicKey(Uint8Array.of(1)), p256.Point.BASE.toBytes(false));
same(
  keys.x25519Bytes(secret, keys.x25519PublicKey(clamped)),
  x25519.getSharedSecret(clamped, x25519.getPublicKey(secret)),
);

const { G1, G2, fields: tower } = bls12_381;
const g1 = pairings.decodeG1(G1.Point.BASE.toBytes());
const product = pairings.pairing([{ g1, g2: G2.Point.BASE.toAffine() }]);
assert.ok(tower.Fp12.eql(product, bls12_381.pairing(G1.Point.BASE, G2.Point.BASE)));
assert.ok(tower.Fp12.eql(pairings.finish(product), tower.Fp12.finalExponentiate(product)));
assert.deepEqual(pairings.mapToG1(hash_to_field(message, 2, G1.defaults).flat()), G1.hashToCurve(message).toAffine());

const warnings: string[] = [];
const onWarning = (warning: string) => void warnings.push(warning);
assert.deepEqual([evaluate("1 << 2 + 1", { onWarning }), warnings.length], [8n, 1]);
const sequence = await powsmith.findChain(1000n, { also: [37], registers: 4, effort: "fast" });
assert.deepEqual([sequence.also, powsmith.parseChain(readFileSync("sequence.json", "utf8")).exponent], [[37n], 1000n]);
const job: powsmith.Job = { job: "invert", modulus: 103, wasm: "import" };
const { assets = [] } = await powsmith.generate(job, { onCheck() {}, onWarning });
assert.deepEqual(
  assets.map(({ name, bytes }) => [name, WebAssembly.validate(Uint8Array.from(bytes))]),
  [["invert.field.wasm", true]],
);
for (const host of [plugin.webpack, plugin.rspack, plugin.rolldown]) assert.ok(host({ onWarning }));
console.log("the released program passes");
