// Keys, groups and curves as other tools write them.
import * as crypto from "node:crypto";
import { ed25519 } from "@noble/curves/ed25519.js";
import { p256 } from "@noble/curves/nist.js";
import { expect, test } from "vitest";
import { evaluate, generate } from "../../src/index.js";
import { readKey } from "../../src/input/keys/read-key.js";
import { fileHost } from "../../src/project/host.js";
import { scratch } from "../support/cli";
import { affineTimes } from "../support/curves";
import { der, fileOf, numberIn, openssl, pem } from "../support/keys";
import { bothWays, run } from "../support/modules";
import { fromBytes, power, toBytes } from "../support/oracles";

const pairs = [0, 1].map(() => crypto.generateKeyPairSync("rsa", { modulusLength: 2048 }));
const jwks = pairs.map(({ privateKey }) => privateKey.export({ format: "jwk" }));
const moduli = jwks.map((jwk) => numberIn(jwk, "n"));
const certificate = (index, name) =>
  String(openssl(`req -x509 -new -subj /CN=${name} -key ${fileOf(pem(pairs[index].privateKey))}`));
const base64url = (value, length) => Buffer.from(toBytes(value, length)).toString("base64url");

function read(content, kid) {
  const warnings = [];
  return {
    ...readKey({ keyFile: fileOf(content), kid }, fileHost(".", { onWarning: (text) => warnings.push(text) })),
    warnings,
  };
}

test("of several certificates or public keys the first counts, by name and with a warning", async () => {
  const bundle = certificate(0, "Root*\\/CA") + certificate(1, "leaf");
  const publicKeys = JSON.stringify({ id1: pem(pairs[0].publicKey), id2: pem(pairs[1].publicKey) });
  expect(read(bundle)).toMatchObject({
    n: moduli[0],
    warnings: [expect.stringMatching(/1 "Root\*\/CA" \(RSA, 2048 bits\), 2 "leaf".*`kid`/)],
  });
  expect(read(publicKeys)).toMatchObject({ n: moduli[0], warnings: [expect.stringMatching(/1 "id1" .*, 2 "id2"/)] });
  expect([read(bundle, "leaf"), read(bundle, 2), read(publicKeys, "id2")]).toMatchObject(
    Array(3).fill({ n: moduli[1], warnings: [] }),
  );
  expect(read(certificate(0, "a") + certificate(0, "a") + pem(pairs[0].publicKey)).warnings).toEqual([]);

  const { stdout, stderr } = await scratch({ bundle }).cli("rsa", "bundle");
  expect(stderr).toMatch(/warning: bundle: .*pick another with --kid\n.*from key 1, "Root\*\/CA"/);
  expect(stdout).toContain('Made from key 1, "Root\\u002a/CA"');
  expect(run(stdout).rsa(2n)).toBe(power(2n, 65_537n, moduli[0]));
});

test("a JWKS with several keys needs a kid", () => {
  const set = JSON.stringify({ keys: jwks.map(({ kty, n, e }, i) => ({ kty, n, e, kid: `k${i}` })) });
  expect(() => read(set)).toThrow(/several keys; pick one with `kid`: 1 "k0" \(RSA, 2048 bits\), 2 "k1"/);
  expect(() => read(set, "k2")).toThrow(/no key named "k2".*"k0" .*, 2 "k1"/);
  expect(read(set, "k1")).toMatchObject({ n: moduli[1], name: 'key 2, "k1"' });
});

test("a private RSA JWK may have only n, e and d, or further primes", async () => {
  const three = read(openssl("genpkey -algorithm RSA -pkeyopt rsa_keygen_bits:1024 -pkeyopt rsa_keygen_primes:3"));
  const text = (value) => base64url(value, 128);
  const [p, q, r] = three.secret.primes;
  const bare = { kty: "RSA", n: text(three.n), e: "AQAB", d: text(three.secret.d) };
  const crt = {
    p: text(p.prime),
    q: text(q.prime),
    dp: text(p.exponent),
    dq: text(q.exponent),
    qi: text(q.coefficient),
  };
  const oth = [{ r: text(r.prime), d: text(r.exponent), t: text(r.coefficient) }];
  for (const jwk of [{ kty: "RSA", n: jwks[0].n, e: jwks[0].e, d: jwks[0].d }, bare, { ...bare, ...crt, oth }]) {
    const [{ f }] = await bothWays({
      f: { job: "rsa", keyFile: fileOf(JSON.stringify(jwk)), embedSecret: true, method: "window" },
    });
    expect(f(7n)).toBe(power(7n, numberIn(jwk, "d"), numberIn(jwk, "n")));
  }
  expect(() => read(JSON.stringify({ ...bare, d: jwks[0].d }))).toThrow(/inconsistent/);
});

test.each([
  ["P-256K", "secp256k1"],
  ["P-224", "secp224r1"],
  ["brainpoolP256r1", "brainpoolP256r1"],
  ["SM2", "SM2"],
])("an EC JWK on %s", async (crv, name) => {
  const [ours, theirs] = [crypto.createECDH(name), crypto.createECDH(name)];
  const jwk = { kty: "EC", crv, d: ours.generateKeys() && ours.getPrivateKey("base64url") };
  const [{ fBytes }] = await bothWays({
    f: { job: "dh", keyFile: fileOf(JSON.stringify(jwk)), embedSecret: true, method: "window" },
  });
  expect(Buffer.from(fBytes(theirs.generateKeys()))).toEqual(theirs.computeSecret(ours.getPublicKey()));
});

test("a label does not decide what a block holds", () => {
  const labelled = (label, bytes) => `-----BEGIN ${label}-----\n${bytes.toString("base64")}\n-----END ${label}-----\n`;
  const { publicKey, privateKey } = pairs[0];
  const forms = [
    labelled("RSA PUBLIC KEY", publicKey.export({ type: "spki", format: "der" })),
    labelled("PUBLIC KEY", publicKey.export({ type: "pkcs1", format: "der" })),
    labelled("PRIVATE KEY", privateKey.export({ type: "pkcs1", format: "der" })),
    labelled("RSA PRIVATE KEY", privateKey.export({ type: "pkcs8", format: "der" })),
    openssl("x509 -trustout -addtrust serverAuth", certificate(0, "a")),
  ];
  expect(forms.map((form) => read(form).n)).toEqual(forms.map(() => moduli[0]));
  expect(read(openssl("genpkey -algorithm SM2")).curve.name).toBe("sm2");
  expect(read(openssl("ecparam -name prime256v1 -param_enc explicit -genkey")).curve.name).toBe("p256");
});

test("what is no key for the job is refused by its name", async () => {
  const dsa = crypto.generateKeyPairSync("dsa", { modulusLength: 1024 }).privateKey;
  const p = evaluate("ffdhe2048.p");
  const cases = [
    ...[2n, 5n].map((g) => ["rsa", der([p, g]), /parameters but no key/]),
    ["rsa", der([p, 5n, 225n]), /parameters but no key/],
    ["rsa", JSON.stringify({ kty: "RSA", n: base64url(p, 256), e: "AQAB" }), /modulus is prime/],
    ["rsa", pem(dsa), /private DSA key/],
    ["dh", openssl("dsa", pem(dsa)), /private DSA key/],
    ["dh", pem(crypto.generateKeyPairSync("ec", { namedCurve: "secp160k1" }).privateKey), /its curve, secp160k1,/],
    ["dh", JSON.stringify({ kty: "EC", crv: "P-999", d: "AQ" }), /its curve, "P-999",/],
    ["dh", JSON.stringify({ kty: "EC", crv: "P-256", d: base64url(1n << 256n, 33) }), /out of range/],
  ];
  for (const [job, key, message] of cases)
    expect(await scratch({ key }).cli(job, "key", "--embed-secret")).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
});

test("a key that is too small to be safe gets a warning", async () => {
  const q = 2n ** 31n - 1n;
  const p = crypto.generatePrimeSync(2048, { add: 2n * q, rem: 1n, bigint: true });
  const x942 = der([
    0n,
    [Buffer.from("06072a8648ce3e0201", "hex"), [p, power(2n, (p - 1n) / q, p), q]],
    der(12_345n, 4),
  ]);
  const cases = [
    ["dh", x942, /order has 31 bits, which is too small/],
    ["dh", pem(crypto.generateKeyPairSync("ec", { namedCurve: "prime192v1" }).privateKey), /order has 192 bits/],
    ["rsa", pem(crypto.generateKeyPairSync("rsa", { modulusLength: 1024 }).publicKey), /modulus has 1024 bits/],
  ];
  for (const [job, key, message] of cases) {
    const warnings = [];
    await generate(
      { job, keyFile: fileOf(key), embedSecret: true, method: "window" },
      { onWarning: (text) => warnings.push(text) },
    );
    expect(warnings).toEqual([expect.stringMatching(message)]);
  }
});

test.each([
  ["DH -pkeyopt group:modp_1536", "PEM"],
  ["DHX -pkeyopt group:dh_1024_160", "PEM"],
  ["DHX -pkeyopt group:dh_1024_160", "DER"],
])("a group from the parameters of %s, as %s", async (algorithm, form) => {
  const parameters = openssl(`genpkey -genparam -algorithm ${algorithm}`);
  const { p, g } = read(openssl(`genpkey -paramfile ${fileOf(parameters)}`));
  const group = fileOf(openssl(`dhparam -outform ${form}`, parameters));
  const [{ f }] = await bothWays({ f: { job: "subgroup-check", group, method: "window" } });
  expect([g, power(g, 99n, p), p - g, 1n, 9n].map(f)).toEqual([true, true, false, false, !algorithm.startsWith("DHX")]);
});

test.each([
  ["secp160k1", "-param_enc explicit"],
  ["secp160r1", "-param_enc explicit -conv_form compressed -outform DER"],
  ["prime256v1", ""],
])("the curve %s from openssl ecparam %s", async (name, options) => {
  const curve = fileOf(openssl(`ecparam -name ${name} ${options}`.trim()));
  const [ours, theirs] = [crypto.createECDH(name), crypto.createECDH(name)];
  const [point, scalar] = [theirs.generateKeys(), ours.generateKeys() && fromBytes(ours.getPrivateKey())];
  const [{ fAffine }] = await bothWays({ f: { job: "mul", curve, scalar } });
  const middle = (point.length + 1) / 2;
  expect(fAffine({ x: fromBytes(point.subarray(1, middle)), y: fromBytes(point.subarray(middle)) }).x).toBe(
    fromBytes(ours.computeSecret(point)),
  );
});

test("curves in the shapes of the std-curves database and of noble", async () => {
  const raw = (value) => ({ raw: value });
  const toy = {
    form: "Weierstrass",
    field: { type: "Prime", p: "0x17" },
    params: { a: raw("0x01"), b: raw("0x01") },
    order: "0x07",
    cofactor: "0x04",
  };
  const [module] = await bothWays({
    toy: { job: "clear-cofactor", curve: JSON.stringify({ name: "toy", ...toy }) },
    nist: { job: "mul", scalar: 9, curve: p256.Point.CURVE() },
    edwards: { job: "mul", scalar: 9, curve: ed25519.Point.CURVE() },
  });
  expect(module.toyAffine({ x: 3n, y: 10n })).toEqual(affineTimes({ p: 23n, a: 1n }, { x: 3n, y: 10n }, 4n));
  for (const [f, { BASE }] of [
    [module.nist, p256.Point],
    [module.edwards, ed25519.Point],
  ])
    expect(f(BASE).equals(BASE.multiply(9n))).toBe(true);
  await expect(generate({ job: "mul", scalar: 2, curve: { ...toy, field: { type: "Binary" } } })).rejects.toThrow(
    /not a prime field/,
  );
  await expect(generate({ job: "mul", scalar: 2, curve: { ...p256.Point.CURVE(), Gy: 1n } })).rejects.toThrow(
    /not on the curve/,
  );
});

test("Bandersnatch is refused, with Weierstrass parameters that have its order", async () => {
  const n = 0x1cfb69d4ca675f520cce760202687600ff8f87007419047174fd06b52876e7e1n;
  const d = "138827208126141220649022263972958607803 / 171449701953573178309673572579671231137 mod p";
  const error = await generate({
    job: "clear-cofactor",
    curve: { form: "edwards", p: "bls12_381.r", a: -5, d, n, h: 4 },
  }).catch((thrown) => thrown);
  const curve = JSON.parse(/\{.*\}/.exec(error.message)[0]);
  expect([curve.form, BigInt(curve.n)]).toEqual(["weierstrass", n]);
  expect((await generate({ job: "clear-cofactor", curve })).functions[0].cost).toMatch(/^2 doublings/);
});
