import { createECDH, diffieHellman, generateKeyPairSync, getDiffieHellman } from "node:crypto";
import { x25519 } from "@noble/curves/ed25519.js";
import { expect, test } from "vitest";
import { POINT_CLASSES } from "../support/curves";
import { bothWays } from "../support/modules";
import { fromBytes, ofBits, sample, toBytes } from "../support/oracles";

const exchangeOn = (source) => bothWays({ f: { job: "dh", ...source } });

test.each([
  ["p256", "prime256v1"],
  ["p521", "secp521r1"],
  ["secp256k1", "secp256k1"],
  ["brainpoolP384r1", "brainpoolP384r1"],
])("%s agrees with node:crypto, and refuses bad peers and secrets", async (curve, name) => {
  const { n, p } = POINT_CLASSES[curve].CURVE();
  const [peer, length] = [createECDH(name), Math.ceil(n.toString(2).length / 8)];
  peer.setPrivateKey(toBytes(n / 3n, length));
  const theirs = peer.getPublicKey();
  for (const { fPublicKey, fBytes } of await exchangeOn({ curve })) {
    for (const secret of [Uint8Array.of(1), toBytes(n - 1n, length), toBytes(sample(ofBits(200), 1)[0], 25)]) {
      const own = createECDH(name);
      own.setPrivateKey(secret);
      expect(Buffer.from(fPublicKey(secret))).toEqual(own.getPublicKey());
      for (const form of ["compressed", "uncompressed"])
        expect(Buffer.from(fBytes(secret, peer.getPublicKey(null, form)))).toEqual(own.computeSecret(theirs));
    }
    for (const secret of [[], [0], toBytes(n, length), toBytes(1n, length + 1)])
      expect(() => fPublicKey(Uint8Array.from(secret))).toThrow(RangeError);
    for (const bad of [[], [0], [2, ...toBytes(p, length)], [...theirs.subarray(0, -1), theirs.at(-1) ^ 1]])
      expect(() => fBytes(Uint8Array.of(7), Uint8Array.from(bad))).toThrow(RangeError);
    expect(() => fPublicKey(7n)).toThrow(TypeError);
  }
});

test.each(["x25519", "x448"])("%s agrees with node:crypto", async (curve) => {
  const [own, peer] = [generateKeyPairSync(curve), generateKeyPairSync(curve)];
  const member = ({ privateKey }, name) => Buffer.from(privateKey.export({ format: "jwk" })[name], "base64url");
  const secret = member(own, "d");
  for (const { fPublicKey, fBytes } of await exchangeOn({ curve })) {
    expect(Buffer.from(fPublicKey(secret))).toEqual(member(own, "x"));
    expect(Buffer.from(fBytes(secret, member(peer, "x")))).toEqual(
      diffieHellman({ privateKey: own.privateKey, publicKey: peer.publicKey }),
    );
    expect(() => fBytes(secret, new Uint8Array(secret.length))).toThrow(/all zero/);
    expect(() => fPublicKey(secret.subarray(1))).toThrow(RangeError);
  }
});

test("a MODP group agrees with node:crypto, and refuses values outside its subgroup", async () => {
  const peer = getDiffieHellman("modp14");
  const [theirs, p] = [toBytes(fromBytes(peer.generateKeys()), 256), fromBytes(peer.getPrime())];
  const secret = toBytes(sample(ofBits(256), 1)[0], 32);
  for (const { fPublicKey, fBytes } of await exchangeOn({ group: "modp2048", bits: 256 })) {
    expect(Buffer.from(fBytes(secret, theirs))).toEqual(peer.computeSecret(fPublicKey(secret)));
    expect(fBytes(secret, Uint8Array.of(2))).toEqual(fPublicKey(secret));
    for (const y of [0n, 1n, p - 2n, p - 1n, p]) expect(() => fBytes(secret, toBytes(y, 256))).toThrow(RangeError);
    expect(() => fPublicKey(toBytes(2n ** 256n, 33))).toThrow(RangeError);
  }
});

test("a curve of one's own serves, in Montgomery form too", async () => {
  const own = { form: "montgomery", p: "2^255 - 19", a: 486662, n: "x25519.n", h: 8, Gx: 9 };
  const Gy = 14781619447589544791020593568409986887264606134616475288964881837755586237401n;
  const [[{ fPublicKey }], secret] = [await exchangeOn({ curve: { ...own, Gy } }), new Uint8Array(32).fill(7)];
  expect(fPublicKey(secret)).toEqual(x25519.getPublicKey(secret));
});

test("a Montgomery curve needs only Gx, and any curve may have a name and a description", async () => {
  const curve = { name: "Mine", description: "From RFC 7748", form: "montgomery", p: "2^255 - 19", a: 486_662 };
  const jobsWith = (Gx) => ({ f: { job: "dh", curve: { ...curve, n: "ed25519.n", h: 8, Gx } } });
  const { privateKey, publicKey } = generateKeyPairSync("x25519");
  const bytesOf = (key, member) => Uint8Array.from(Buffer.from(key.export({ format: "jwk" })[member], "base64url"));
  const [{ fPublicKey }] = await bothWays(jobsWith(9));
  expect(fPublicKey(bytesOf(privateKey, "d"))).toEqual(bytesOf(publicKey, "x"));
  await expect(bothWays(jobsWith(2))).rejects.toThrow("not on the curve");
});
