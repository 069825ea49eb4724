// Keys, curves, numbers and paths in the forms that other tools give them.
import * as crypto from "node:crypto";
import { readdirSync } from "node:fs";
import { sha256 } from "@noble/hashes/sha2.js";
import { describe, expect, test } from "vitest";
import { evaluate, generate } from "../../src/index.js";
import { readCurve } from "../../src/input/curve-source.js";
import { fileHost } from "../../src/project/host.js";
import { readBase } from "../../src/routines/base-point.js";
import { scratch } from "../support/cli";
import { POINT_CLASSES } from "../support/curves";
import { fileOf, numberIn, openssl, pem } from "../support/keys";
import { bothWays, prepare, run } from "../support/modules";
import { fromBytes, power } from "../support/oracles";

const host = fileHost(".");
const P = 2n ** 255n - 19n;
const { publicKey, privateKey } = crypto.generateKeyPairSync("rsa", { modulusLength: 2048 });
const jwk = publicKey.export({ format: "jwk" });
const message = Uint8Array.of(1, 2, 3);

async function warningsOf(job) {
  const warnings = [];
  await prepare({ f: job }, (warning) => warnings.push(warning));
  return warnings.join("\n");
}

describe("what a key says of itself", () => {
  const pssKey = (options) => pem(crypto.generateKeyPairSync("rsa-pss", { modulusLength: 1024, ...options }).publicKey);
  const certificate = () =>
    openssl(`req -x509 -new -subj /CN=a -addext keyUsage=keyEncipherment -key ${fileOf(pem(privateKey))}`);

  test.each([
    ["RS256", () => JSON.stringify({ ...jwk, use: "enc" }), /"use": "enc"/],
    ["RS256", () => JSON.stringify({ ...jwk, alg: "PS512" }), /"alg": "PS512".*`scheme` PS512/],
    ["RS256", () => JSON.stringify({ ...jwk, key_ops: ["wrapKey"] }), /"key_ops": "wrapKey"/],
    ["RS256", () => JSON.stringify({ ...jwk, use: "sig", alg: "RS256", key_ops: ["verify"] }), /^$/],
    ["RS256", certificate, /key usage is keyEncipherment/],
    ["RS256", () => pssKey(), /an RSA-PSS key/],
    ["PS256", () => pssKey({ hashAlgorithm: "sha256", saltLength: 20 }), /salt of 20 bytes.*`saltLength` 20/],
    ["PS256", () => pssKey({ hashAlgorithm: "sha256", mgf1HashAlgorithm: "sha1" }), /sha1 in MGF1/],
    ["PS256", () => pssKey({ hashAlgorithm: "sha384" }), /`scheme` PS384/],
  ])("%s, case %#", async (scheme, key, warning) => {
    expect(await warningsOf({ job: "rsa", keyFile: fileOf(key()), scheme })).toMatch(warning);
  });

  test("a signing key in an exchange", async () => {
    const key = crypto.generateKeyPairSync("ec", { namedCurve: "P-256" }).privateKey.export({ format: "jwk" });
    const keyFile = fileOf(JSON.stringify({ ...key, use: "sig", alg: "ES256" }));
    expect(await warningsOf({ job: "dh", keyFile, embedSecret: true })).toMatch(/"use": "sig".*\n.*"alg": "ES256"/);
  });

  test("the scheme picks among keys of one kid", async () => {
    const other = crypto.generateKeyPairSync("rsa", { modulusLength: 1024 }).publicKey.export({ format: "jwk" });
    const keys = [
      { ...other, kid: "a", use: "enc", alg: "RSA-OAEP" },
      { ...jwk, kid: "a", use: "sig" },
    ];
    const job = { job: "rsa", keyFile: fileOf(JSON.stringify({ keys })), kid: "a" };
    const [{ fVerify }] = await bothWays({ f: { ...job, scheme: "RS256" } });
    expect(fVerify(message, crypto.sign("sha256", message, privateKey), sha256)).toBe(true);
    expect(() => fVerify(message, new Uint8Array(256), () => new Uint32Array(32))).toThrow(TypeError);
    await expect(generate(job)).rejects.toThrow('1 "a" (RSA, 1024 bits, use "enc", alg "RSA-OAEP"), 2 "a" (RSA, 2048');
  });
});

test("a PSS salt may have a given length, or any", async () => {
  const job = { job: "rsa", keyFile: fileOf(pem(publicKey)), scheme: "PS256" };
  const [module] = await bothWays({
    usual: job,
    none: { ...job, saltLength: 0 },
    short: { ...job, saltLength: "20" },
    any: { ...job, saltLength: "any" },
  });
  const verdicts = [32, 0, 20, undefined].map((saltLength) => {
    const signature = crypto.sign("sha256", message, {
      key: privateKey,
      padding: crypto.constants.RSA_PKCS1_PSS_PADDING,
      saltLength,
    });
    return ["usual", "none", "short", "any"].filter((name) => module[`${name}Verify`](message, signature, sha256));
  });
  expect(verdicts).toEqual([["usual", "any"], ["none", "any"], ["short", "any"], ["any"]]);
  await expect(generate({ ...job, saltLength: 223 })).rejects.toThrow(/too small/);
  await expect(generate({ ...job, scheme: "RS256", saltLength: 20 })).rejects.toThrow(/would do nothing/);
});

test("a key may be a DKIM record, or bare digits", async () => {
  const spki = publicKey.export({ type: "spki", format: "der" });
  const base64 = spki.toString("base64");
  const texts = [
    `v=DKIM1; k=rsa; p=${base64}`,
    `k=rsa; t=s; p=${base64};\n`,
    `mail._domainkey IN TXT ( "v=DKIM1\\; k=rsa\\; "\n\t"p=${base64.slice(0, 200)}"\n\t"${base64.slice(200)}" )  ; DKIM key`,
    base64,
    `"${spki.toString("base64url")}"`,
    spki.toString("hex"),
    btoa(pem(publicKey)),
  ];
  const [module] = await bothWays(
    Object.fromEntries(texts.map((text, i) => [`f${i}`, { job: "rsa", keyFile: fileOf(text) }])),
  );
  for (const i of texts.keys()) expect(module[`f${i}`](2n)).toBe(power(2n, 65_537n, numberIn(jwk, "n")));
  await expect(generate({ job: "rsa", keyFile: fileOf("v=DKIM1; p=") })).rejects.toThrow(/revoked/);
  await expect(generate({ job: "rsa", keyFile: fileOf("v=DKIM1; k=ed25519; p=AAAA") })).rejects.toThrow(/"ed25519"/);
});

describe("a curve", () => {
  const ed = POINT_CLASSES.ed25519.CURVE();

  test("has its coefficients and coordinates divided in the field", async () => {
    const edwards = readCurve({ form: "edwards", p: P, a: -1, d: "-121665/121666", Gx: ed.Gx, Gy: "4/5" }, host);
    expect([edwards.b, edwards.generator.y, readBase(`${ed.Gx}, 4/5`, edwards, host).y]).toEqual([
      [ed.d],
      [ed.Gy],
      [ed.Gy],
    ]);
    const { a } = readCurve({ form: "weierstrass", p: P, a: "(3 - 486662^2) / 3", b: "7 // 2" }, host);
    expect(a).toEqual([0x2aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa984914a144n]);
    const [{ f }] = await bothWays({ f: { job: "pow", modulus: 103, base: "1/2", effort: null } });
    expect(f(1n)).toBe(52n);
  });

  test("may be as elliptic writes it", () => {
    const spaced = (value) => value.toString(16).replace(/.{8}/g, "$& ");
    const { p, a, b, n, Gx, Gy } = POINT_CLASSES.p256.CURVE();
    const short = {
      type: "short",
      prime: null,
      p: spaced(p),
      a: spaced(a),
      b: spaced(b),
      n: spaced(n),
      gRed: false,
      g: [Gx, Gy].map(spaced),
    };
    expect(readCurve(JSON.stringify(short), host)).toMatchObject({
      p,
      b: [b],
      order: { n, h: 1n },
      generator: { y: [Gy] },
    });
    const common = { p: spaced(P), n: spaced(ed.n) };
    expect(readCurve({ type: "edwards", a: "-1", c: "1", d: spaced(ed.d), ...common }, host)).toMatchObject({
      a: [P - 1n],
      order: { h: 8n },
    });
    expect(readCurve({ type: "mont", a: "76d06", b: "1", g: ["9"], ...common }, host)).toMatchObject({
      a: [486_662n],
      generator: { x: [9n] },
    });
  });

  test.each([
    [() => JSON.stringify({ name: "NIST", curves: [{ name: "P-192" }] }), /whole curves.json.*"P-192"/],
    [() => openssl("ecparam -name prime256v1 -text -noout"), /ecparam -text prints.*its name, p256/],
    [() => openssl("ecparam -name secp160r1 -param_enc explicit -text -noout"), /ecparam -text prints.*without -text/],
  ])("is not read from a file of another kind, case %#", (content, error) => {
    expect(() => readCurve(fileOf(content()), host)).toThrow(error);
  });
});

describe("a base", () => {
  test.each(["secp256k1", "ed25519", "ed448", "bls12-381-g1", "bls12-381-g2"])("on %s may be its bytes", (name) => {
    const curve = readCurve(name, host);
    const parts = (value) => (typeof value === "bigint" ? [value] : [value.c0, value.c1]);
    for (const point of [5n, 6n, 7n].map((k) => POINT_CLASSES[name].BASE.multiply(k))) {
      for (const text of [point.toHex(), `0x${point.toHex(false)}`])
        expect(readBase(text, curve, host)).toEqual({ x: parts(point.x), y: parts(point.y) });
      expect(() => readBase(point.toHex().slice(2), curve, host)).toThrow(/bytes are not a base/);
    }
  });

  test("or a scalar, as RFC 7748 prints it, gets both readings", async () => {
    const job = { job: "mul", curve: "x25519", effort: null };
    const nine = `0x09${"0".repeat(62)}`;
    for (const more of [{ base: nine }, { scalar: nine }])
      expect(await warningsOf({ ...job, ...more })).toMatch(/2\^251 \+ 2\^248; .*RFC 7748 they are 9$/);
    expect(await warningsOf({ ...job, scalar: nine, embedSecret: true })).not.toMatch(/251|9$/);
    expect(await warningsOf({ ...job, base: "9" })).toBe("");
  });
});

test("a modulus may be a group's file, or end a statement", async () => {
  const parameters = fileOf(openssl("genpkey -genparam -algorithm DH -pkeyopt group:modp_2048"));
  expect(evaluate("p", { modulus: `@${parameters}` })).toBe(fromBytes(crypto.getDiffieHellman("modp14").getPrime()));
  expect(() => evaluate(`@${parameters}`)).toThrow(/`group`/);
  expect(() => evaluate(`@${fileOf(pem(publicKey))}`)).toThrow(/a PEM file/);
  expect(["101;", "const P = 101n;", "p = 100 + 1"].map((text) => evaluate(text))).toEqual([101n, 101n, 101n]);
});

test("prose beside a block of hex gets the blame", () => {
  const block = "FFFFFFFF FFFFFFFF C90FDAA2\n2168C234 C4C6628B 80DC1CD1\n";
  expect(() => evaluate(`@${fileOf(`${block}The generator is 2.\n`)}`)).toThrow(/line 3 is text/);
  expect(() => evaluate(`@${fileOf(`This prime is from an RFC\n\n${block}`)}`)).toThrow(/line 1 is text/);
});

test("a config from Windows names the same files everywhere", async () => {
  const outputs = { "src\\gen\\f.ts": { f: { job: "pow", exponent: "@k\\e.txt + 1", modulus: "@k\\p.txt" } } };
  const folder = scratch({ "sub/a.json": JSON.stringify({ outputs }), "sub/k/p.txt": "103", "sub/k/e.txt": "2" });
  expect((await folder.cli("generate", "--config", "sub\\a.json")).status).toBe(0);
  expect([readdirSync(folder.path("sub/src")), run(folder.read("sub/src/gen/f.ts")).f(5n)]).toEqual([["gen"], 22n]);
});

test.each([
  [{ compilerOptions: { target: "ES2017" } }, /tsconfig.json has the target ES2017.*ES2020/],
  [{ extends: "./base.json" }, /has the target ES5/],
  [{ compilerOptions: { target: "ES2022", lib: ["dom", "es2019"] } }, /no ES2020 in its lib/],
  [{ compilerOptions: { target: "ES2020", lib: ["dom", "esnext"] } }, /^pow: /],
])("the tsconfig %j", async (tsconfig, stderr) => {
  const folder = scratch({
    "tsconfig.json": JSON.stringify(tsconfig),
    "base.json": '{ "compilerOptions": { "target": "es5" } }',
  });
  expect((await folder.cli("pow", "3", "-o", "src/f.ts")).stderr).toMatch(stderr);
});

test("Go's summary says that a prefix renames no function", async () => {
  const words = ["pow", "5", "--template", "go", "--prefix", "P384"];
  expect((await scratch().cli(...words)).stderr).toMatch(/needs --name/);
  expect((await scratch().cli(...words, "--name", "pow384")).stderr).not.toMatch(/--name/);
});

test("a key of the wrong length is told so", async () => {
  const [{ fBytes }] = await bothWays({ f: { job: "dh", curve: "secp256k1" } });
  const peer = POINT_CLASSES.secp256k1.BASE;
  const secret = new Uint8Array(32).fill(1);
  expect(() => fBytes(secret, peer.toBytes().slice(1))).toThrow(
    /33 bytes with the prefix 02 or 03.*has 32 bytes, so the prefix is missing/,
  );
  expect(() => fBytes(secret, peer.toBytes(false).slice(1))).toThrow(
    /65 with 04.*has 64 bytes, so the prefix is missing/,
  );
  expect(() => fBytes(Uint8Array.of(0, ...secret), peer.toBytes())).toThrow(/has 33 bytes.*at most 32/);
});
