import { createECDH, createHash, generateKeyPairSync, getDiffieHellman, sign } from "node:crypto";
import { readFileSync } from "node:fs";
import { bls12_381 } from "@noble/curves/bls12-381.js";
import { bn254 } from "@noble/curves/bn254.js";
import { ed25519, x25519 } from "@noble/curves/ed25519.js";
import { p256 } from "@noble/curves/nist.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import { KZG } from "micro-eth-signer/kzg.js";
import { expect, test } from "vitest";
import { generateProject } from "../src/index.js";
import { inCheckout } from "./support/cli";
import { anyPoints } from "./support/curves";
import { simulatedProof } from "./support/groth16";
import { fromBytes, ofBits, power, sample, toBytes } from "./support/oracles";

async function example(name) {
  await generateProject({ config: inCheckout(`examples/${name}/powsmith.config.json`) });
  return import(inCheckout(`examples/${name}/${name}.ts`));
}

const [message, other] = [Buffer.from("pay 10"), Buffer.from("pay 11")];
const secrets = (count) => sample(ofBits(250), count).map((k) => toBytes(k, 32));
const withEachByteWrong = (bytes) => [...bytes].map((byte, place) => bytes.with(place, byte ^ 4));
const sha256 = (...parts) => createHash("sha256").update(Buffer.concat(parts)).digest();

test.each([
  ["SECP256K1", secp256k1, "secp256k1"],
  ["P256", p256, "prime256v1"],
])("ECDSA on %s", async (name, noble, namedCurve) => {
  const { verify, verifierFor, recover, [name]: curve } = await example("ecdsa");
  for (const secret of secrets(3)) {
    const [key, signed] = [noble.getPublicKey(secret), noble.sign(message, secret, { format: "recovered" })];
    const [[recovery], signature] = [signed, signed.subarray(1)];
    expect([message, other].map((data) => verify(curve, signature, data, key))).toEqual([true, false]);
    expect(recover(curve, signature, recovery, message)).toEqual(key);
    expect(recover(curve, signature, recovery ^ 1, message)).not.toEqual(key);
    expect(() => recover(curve, signature, 2, message)).toThrow(RangeError);
    const outOfRange = [0n, curve.n].map((s) => Uint8Array.of(...signature.subarray(0, 32), ...toBytes(s, 32)));
    const underKey = verifierFor(curve, key);
    expect([message, other].map((data) => underKey(signature, data))).toEqual([true, false]);
    expect(() => verifierFor(curve, Uint8Array.of(0))).toThrow(RangeError);
    for (const bad of [...withEachByteWrong(signature), ...outOfRange, signature.subarray(1)])
      expect([verify(curve, bad, message, key), underKey(bad, message)]).toEqual([false, false]);
    for (const bad of [...withEachByteWrong(key), Uint8Array.of(0)])
      expect(verify(curve, signature, message, bad)).toBe(false);
  }
  const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve });
  const key = publicKey.export({ type: "spki", format: "der" }).subarray(-65);
  expect(verify(curve, sign("sha256", message, { key: privateKey, dsaEncoding: "ieee-p1363" }), message, key)).toBe(
    true,
  );
});

test("Ed25519", async () => {
  const { verify, verifierFor } = await example("ed25519");
  for (const secret of secrets(3)) {
    const [key, signature] = [ed25519.getPublicKey(secret), ed25519.sign(message, secret)];
    expect([message, other].map((data) => verify(signature, data, key))).toEqual([true, false]);
    const s = fromBytes(signature.subarray(32).toReversed()) + ed25519.Point.Fn.ORDER;
    const plusOrder = Uint8Array.of(...signature.subarray(0, 32), ...toBytes(s, 32).reverse());
    const underKey = verifierFor(key);
    expect([message, other].map((data) => underKey(signature, data))).toEqual([true, false]);
    for (const bad of [...withEachByteWrong(signature), plusOrder, Uint8Array.of(...signature, 0)])
      expect([verify(bad, message, key), underKey(bad, message)]).toEqual([false, false]);
    for (const bad of withEachByteWrong(key)) expect(verify(signature, message, bad)).toBe(false);
  }
});

test("ephemeral ECDH", async () => {
  const { answer } = await example("ecdh");
  const [[secret], node] = [secrets(1), createECDH("prime256v1")];
  for (const [curve, peer, sharedWith] of [
    ["p256", node.generateKeys(), (key) => node.computeSecret(key)],
    ["x25519", x25519.getPublicKey(secret), (key) => x25519.getSharedSecret(secret, key)],
  ]) {
    const { publicKey, key } = answer(curve, peer);
    expect(Buffer.from(key)).toEqual(sha256(toBytes(1n, 4), sharedWith(publicKey), peer, publicKey));
    expect(() => answer(curve, new Uint8Array(peer.length))).toThrow(RangeError);
  }
});

test("SRP", async () => {
  const { client, server, privateKey, verifierOf } = await example("srp");
  const [N, [a, b]] = [fromBytes(getDiffieHellman("modp15").getPrime()), sample(ofBits(256), 2)];
  const [x, wrong] = ["right", "wrong"].map((password) => privateKey("user", password, message));
  const { A, finish } = client(a);
  const { B, shared } = server(verifierOf(x), A, b);
  const u = fromBytes(sha256(toBytes(A, 384), toBytes(B, 384)));
  expect([shared, finish(x, B)]).toEqual(Array(2).fill(power(5n, (a + u * x) * b, N)));
  expect(finish(wrong, B)).not.toBe(shared);
  for (const bad of [0n, N]) expect(() => server(verifierOf(x), bad, b)).toThrow(RangeError);
});

test("a JWT against a JWKS", async () => {
  const claimsOf = (await example("jwt")).checkerFor(
    JSON.parse(readFileSync(inCheckout("examples/jwt/jwks.json"), "utf8")),
  );
  const tokens = Object.values(JSON.parse(readFileSync(inCheckout("examples/jwt/tokens.json"), "utf8")));
  const encoded = (value) => Buffer.from(JSON.stringify(value)).toString("base64url");
  for (const token of tokens) {
    expect(claimsOf(token, 0).sub).toBe("example");
    expect(() => claimsOf(token, 2 ** 32)).toThrow(/not valid now/);
    const parts = token.split(".");
    for (const [place, part] of [
      [0, encoded({ alg: "none", kid: "current" })],
      [1, encoded({ sub: "admin", exp: 2 ** 32 })],
      [2, parts[2].slice(4)],
    ])
      expect(() => claimsOf(parts.with(place, part).join("."), 0)).toThrow(/no key signed/);
  }
});

test("BLS signatures", async () => {
  const [{ verify }, bls, [secret, another]] = [await example("bls"), bls12_381.longSignatures, secrets(2)];
  const [key, otherKey] = [secret, another].map((own) => bls.getPublicKey(own).toBytes());
  const signature = bls.sign(bls.hash(message, "BLS_SIG_BLS12381G2_XMD:SHA-256_SSWU_RO_POP_"), secret).toBytes();
  expect([message, other].map((data) => verify(signature, data, key))).toEqual([true, false]);
  expect(verify(signature, message, otherKey)).toBe(false);
  expect(verify(signature, message, bls12_381.G1.Point.fromBytes(key).toBytes(false))).toBe(false);
  expect(verify(bls12_381.G2.Point.fromBytes(signature).toBytes(false), message, key)).toBe(false);
  for (const bad of withEachByteWrong(signature)) expect(verify(bad, message, key)).toBe(false);
  expect(verify(new Uint8Array(96).with(0, 0xc0), message, new Uint8Array(48).with(0, 0xc0))).toBe(false);
});

test("a Groth16 proof", async () => {
  const { key, proof } = simulatedProof([5n, 0n]);
  const verify = (await example("groth16")).verifierFor(key);
  expect(verify(proof, ["5", "0"])).toBe(true);
  for (const inputs of [[5, 1], [5], [5, 0, 0], [5, bn254.fields.Fr.ORDER], [5, -1], [5, ""]])
    expect(verify(proof, inputs.map(String))).toBe(false);
  const [{ x, y }] = anyPoints(bn254.G2.Point);
  const outside = [x, y].map(({ c0, c1 }) => [c0, c1].map(String)).concat([["1", "0"]]);
  for (const change of [
    { pi_c: proof.pi_a },
    { pi_b: key.vk_beta_2 },
    { pi_b: outside },
    { pi_a: proof.pi_a.with(0, "5") },
  ])
    expect(verify({ ...proof, ...change }, ["5", "0"])).toBe(false);
});

test("an aggregate BLS signature", async () => {
  const { readKey, verifyAggregate } = await example("bls");
  const bls = bls12_381.longSignatures;
  const hashed = bls.hash(message, "BLS_SIG_BLS12381G2_XMD:SHA-256_SSWU_RO_POP_");
  const signers = secrets(5);
  const signature = bls.aggregateSignatures(signers.map((secret) => bls.sign(hashed, secret))).toBytes();
  const keys = signers.map((secret) => readKey(bls.getPublicKey(secret).toBytes()));
  expect([keys, keys.slice(1), [...keys, keys[0]], []].map((own) => verifyAggregate(signature, message, own))).toEqual([
    true,
    false,
    false,
    false,
  ]);
});

test("KZG commitments and proofs, against micro-eth-signer", async () => {
  const {
    G1,
    G2,
    fields: { Fr },
  } = bls12_381;
  const [count, tau] = [16n, 3n ** 100n];
  const roots = Array.from({ length: 16 }, (_, i) => Fr.pow(7n, ((Fr.ORDER - 1n) / count) * BigInt(i)));
  const lagrange = roots.map((root) => Fr.div(Fr.mul(root, Fr.pow(tau, count) - 1n), Fr.mul(count, Fr.sub(tau, root))));
  const g1Lagrange = lagrange.map((k) => G1.Point.BASE.multiply(k).toBytes());
  const g2Monomial = [1n, tau].map((k) => G2.Point.BASE.multiply(k).toBytes());
  const hex = (bytes) => `0x${Buffer.from(bytes).toString("hex")}`;
  const bytesOf = (text) => Buffer.from(text.slice(2), "hex");
  const theirs = new KZG({ g1_lagrange: g1Lagrange.map(hex), g2_monomial: g2Monomial.map(hex) });
  const ours = (await example("kzg")).kzgFor({ g1Lagrange, g2Monomial });

  for (const blob of [Buffer.concat(secrets(16)), Buffer.alloc(512)]) {
    const commitment = ours.commit(blob);
    expect(hex(commitment)).toBe(theirs.blobToKzgCommitment(hex(blob)));
    const z = toBytes(12_345n, 32);
    const [proof, y] = theirs.computeProof(hex(blob), hex(z)).map(bytesOf);
    expect([y, z].map((value) => ours.verifyProof(commitment, z, value, proof))).toEqual([true, false]);
  }
  expect(() => ours.commit(Buffer.alloc(512, 255))).toThrow("not a field element");
});

test("noble's signatures on generated classes", async () => {
  const ours = await example("signer");
  const [secret] = secrets(1);
  for (const [name, theirs] of Object.entries({ secp256k1, p256, ed25519 })) {
    const signature = ours[name].sign(message, secret);
    expect(signature).toEqual(theirs.sign(message, secret));
    expect([message, other].map((data) => ours[name].verify(signature, data, theirs.getPublicKey(secret)))).toEqual([
      true,
      false,
    ]);
  }
});
