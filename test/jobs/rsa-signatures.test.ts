import { constants, createHash, generateKeyPairSync, privateEncrypt, publicDecrypt, sign } from "node:crypto";
import { expect, test } from "vitest";
import { fileOf, numberIn, pem } from "../support/keys";
import { bothWays, checked } from "../support/modules";
import { fromBytes, toBytes } from "../support/oracles";

const SCHEMES = ["RS256", "RS384", "RS512", "PS256", "PS384", "PS512"];
const message = Buffer.from("pay 10");
const hashFor = (scheme) => (data) =>
  createHash(`sha${scheme.slice(2)}`)
    .update(data)
    .digest();
const verifiers = (key) =>
  Object.fromEntries(SCHEMES.map((scheme) => [scheme, { job: "rsa", keyFile: fileOf(pem(key)), scheme }]));

function signed(scheme, key, saltLength = Number(scheme.slice(2)) / 8) {
  const padding = scheme.startsWith("PS") ? { padding: constants.RSA_PKCS1_PSS_PADDING, saltLength } : {};
  return sign(`sha${scheme.slice(2)}`, message, { key, ...padding });
}

// With 1033 + 8 k bits, a PSS encoding is a byte shorter than the signature.
test.each([2048, 1049, 1100])("a key of %i bits accepts node:crypto's signatures and no others", async (bits) => {
  const { publicKey, privateKey } = generateKeyPairSync("rsa", { modulusLength: bits });
  const n = numberIn(publicKey.export({ format: "jwk" }), "n");
  for (const module of await bothWays(verifiers(publicKey))) {
    for (const scheme of SCHEMES) {
      const good = signed(scheme, privateKey);
      const verify = (signature, data = message) => module[`${scheme}Verify`](data, signature, hashFor(scheme));
      expect(SCHEMES.filter((other) => verify(signed(other, privateKey)))).toEqual([scheme]);
      expect(verify(good, Buffer.from("pay 11"))).toBe(false);
      const plusModulus = toBytes(fromBytes(good) + n, good.length + (bits % 8 === 0 ? 1 : 0));
      for (const bad of [[], good.subarray(1), [0, ...good], good.map(() => 0), plusModulus])
        expect(verify(Uint8Array.from(bad))).toBe(false);
    }
    expect(module.PS256Verify(message, signed("PS256", privateKey, 20), hashFor("PS256"))).toBe(false);
    expect(() => module.RS256Verify(message, message, hashFor("RS384"))).toThrow(/needs SHA-256/);
    expect(() => module.RS256Verify("pay 10", message, hashFor("RS256"))).toThrow(TypeError);
  }
});

test("under e = 3, no malformed padding passes", async () => {
  const { publicKey, privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048, publicExponent: 3 });
  const raw = (key) => ({ key, padding: constants.RSA_NO_PADDING });
  const [module] = await bothWays(verifiers(publicKey));
  const accepts = (scheme, encoded) =>
    module[`${scheme}Verify`](message, privateEncrypt(raw(privateKey), Buffer.from(encoded)), hashFor(scheme));
  const encodingOf = (scheme) => publicDecrypt(raw(publicKey), signed(scheme, privateKey));
  for (const scheme of ["RS256", "PS256"]) {
    const good = encodingOf(scheme);
    expect(accepts(scheme, good)).toBe(true);
    for (let place = 1; place < 256; place++) expect(accepts(scheme, good.with(place, good[place] ^ 1))).toBe(false);
  }

  const [info, ones] = [encodingOf("RS256").subarray(-51), (count) => Array(count).fill(255)];
  const withoutNull = [0x30, 47, 0x30, 11, ...info.subarray(4, 15), ...info.subarray(17)];
  expect(accepts("RS256", [0, 1, ...ones(204), 0, ...withoutNull])).toBe(false);
  // Bleichenbacher's forgery of 2006 needs no key: a cube root of a short padding with anything after the hash.
  const target = fromBytes([0, 1, ...ones(8), 0, ...info, ...ones(194)]);
  let root = 0n;
  for (let bit = 1n << 700n; bit > 0n; bit >>= 1n) if ((root | bit) ** 3n <= target) root |= bit;
  expect((root ** 3n) >> (8n * 194n)).toBe(target >> (8n * 194n));
  expect(module.RS256Verify(message, toBytes(root, 256), hashFor("RS256"))).toBe(false);
});

test("a private key is checked on a signature of its own, and a small one is refused", async () => {
  const keyFile = fileOf(pem(generateKeyPairSync("rsa", { modulusLength: 1024 }).privateKey));
  const job = (scheme) => ({ job: "rsa", keyFile, embedSecret: true, scheme });
  expect((await checked({ a: job("RS512"), b: job("PS384") })).code).toContain("export function bVerify");
  await expect(checked({ f: job("PS512") })).rejects.toThrow(/too small for PS512/);
});
