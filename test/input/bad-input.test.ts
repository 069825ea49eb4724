// Bad input gets its cause, briefly and at once. The large inputs would outlast the timeout if they met a slow path.
import * as crypto from "node:crypto";
import { secp256k1 } from "@noble/curves/secp256k1.js";
import { describe, expect, test } from "vitest";
import { evaluate, generate, InputError } from "../../src/index.js";
import { readCurve } from "../../src/input/curve-source.js";
import { membersOf } from "../../src/input/keys/der.js";
import { configJsonSchema, mayHaveSiblings } from "../../src/project/config.js";
import { fileHost } from "../../src/project/host.js";
import { readBase } from "../../src/routines/base-point.js";
import { scratch } from "../support/cli";
import { der, fileOf } from "../support/keys";
import { prepare } from "../support/modules";

const host = fileHost(".");
const filled = (piece) => piece.repeat(4_000_000 / piece.length);
const oid = (hex) => der(Buffer.from(hex, "hex"), 6);
const octets = (...bytes) => der(Buffer.from(bytes), 4);
const sevens = (length) => Array(length).fill(7);
const base64url = (value) =>
  Buffer.from(value.toString(16).padStart(2 * Math.ceil(value.toString(16).length / 2), "0"), "hex").toString(
    "base64url",
  );
/** A Mersenne prime, which no trial division rules out. */
const HUGE = 2n ** 216_091n - 1n;
const TOY = { p: 23, a: 1, b: 1, n: 7, h: 4, Gx: 17, Gy: 3 };
const ODD = { toString: 1 };
const rsa = crypto.generateKeyPairSync("rsa", { modulusLength: 512 });
const jwk = rsa.privateKey.export({ format: "jwk" });

const COMMANDS = {
  rsa: ["rsa", "file", "--embed-secret"],
  dh: ["dh", "file", "--embed-secret"],
  curve: ["mul", "3", "--curve", "@file"],
  group: ["dh", "--group", "@file"],
  number: ["chain", "@file"],
  chain: ["chain", "--chain", "file"],
  config: ["generate", "--config", "file"],
};

function pssKey(saltLength) {
  const [n, e] = [2n ** 1023n + 1n, 3n];
  const parameters = [der(der(Buffer.of(saltLength), 2), 0xa2)];
  return der([[oid("2a864886f70d01010a"), parameters], der(Buffer.concat([Buffer.of(0), der([n, e])]), 3)]);
}

function encrypted(derivation, ...counts) {
  const cipher = [oid("608648016503040102"), octets(...sevens(16))];
  const scheme = [oid("2a864886f70d01050d"), [[oid(derivation), [octets(...sevens(8)), ...counts]], cipher]];
  return der([scheme, octets(...sevens(64))]);
}

test.each([
  ["rsa", "a huge modulus", () => der([HUGE, 65_537n]), /more than 16384 bits/],
  [
    "rsa",
    "many primes",
    () => JSON.stringify({ ...jwk, oth: Array(100_000).fill({ r: "_".repeat(12), d: "A", t: "A" }) }),
    /do not multiply/,
  ],
  [
    "rsa",
    "a large prime modulus",
    () => JSON.stringify({ kty: "RSA", e: "AQAB", n: base64url(2n ** 4253n - 1n) }),
    /modulus is prime/,
  ],
  ["rsa", "a negative salt length", () => pssKey(0xff), /negative salt length/],
  ["rsa", "endless PBKDF2", () => encrypted("2a864886f70d01050c", 2n ** 31n - 1n), /more than 100000000 iterations/],
  ["rsa", "endless scrypt", () => encrypted("2b06010401da47040b", 16_384n, 8n, 15_000n), /iterations/],
  ["rsa", "blank lines", () => `${filled("\n")}?`, /not a PEM/],
  ["rsa", "many parameters", () => `${filled("BEGIN EC PARAMETERS-----")}PRIVATE KEY`, /damaged/],
  [
    "rsa",
    "many keys",
    () =>
      Array.from({ length: 50_000 }, (_, i) => `-----BEGIN PRIVATE KEY-----${btoa(i)}-----END PRIVATE KEY-----`).join(
        "",
      ),
    /several keys/,
  ],
  ["rsa", "deep JSON", () => `{"a":${"[".repeat(1500)}${"]".repeat(1500)}}`, /nested too deeply/],
  [
    "dh",
    "a scalar of 33 bytes",
    () => der([1n, octets(...sevens(33)), der(oid("2a8648ce3d030107"), 0xa0)]),
    /its scalar/,
  ],
  [
    "dh",
    "a huge group",
    () => der([0n, [oid("2a864886f70d010301"), [HUGE, 3n]], der(HUGE >> 1n, 4)]),
    /more than 16384 bits/,
  ],
  ["group", "a huge prime", () => der([HUGE, 2n]), /more than 16384 bits/],
  ["group", "blank lines", () => `${filled("\n")}?`, /expected a number/],
  [
    "curve",
    "a huge p",
    () => der([1n, [oid("2a8648ce3d0101"), HUGE], [octets(1), octets(1)], octets(2, 1), 7n]),
    /p has more than 16384 bits/,
  ],
  [
    "curve",
    "elliptic's huge p",
    () => JSON.stringify({ type: "mont", p: HUGE.toString(16), a: "3", g: ["9"] }),
    /p has more than/,
  ],
  ["curve", "a long OID", () => oid("2a".repeat(3000)), /OID 1\.2\.42[.\d]*\.\.\. has no name/],
  ["curve", "blank lines", () => `${filled("\n")}?`, /not valid JSON/],
  ["curve", "an object as its type", () => JSON.stringify({ type: ODD }), /type: not a known value/],
  ["curve", "an object as its form", () => JSON.stringify({ ...TOY, form: ODD }), /form: not a known value/],
  ["curve", "a slip in its form", () => JSON.stringify({ ...TOY, form: "weierstras" }), /did you mean "weierstrass"/],
  [
    "curve",
    "JavaScript",
    () => "defineCurve('a', {\n  type: 'short',\n  p: '17',\n  hash: hash.sha256,\n});",
    /preset of elliptic.*as JSON/,
  ],
  ["curve", "bare keys", () => "{ p: 23 }", /double quotes/],
  ["number", "spaces", () => `1${filled(" ")}1`, /decimal or hex/],
  ["number", "carriage returns", () => `1${filled("\r")}1`, /too short/],
  ["number", "open comments", () => filled("/* "), /expected a number/],
  ["number", "a long name", () => `p256${filled("_")}.x`, /write p256_+\.\.\./],
  ["number", "a long slip", () => `p265.${filled("a")}`, /did you mean/],
  ["number", "only a comment", () => '\n#[generator = "7"]', /no number: line 2/],
  ["number", "a line of code", () => "/* a\n */\nclass F {\n  static P = 101", /line 3 cannot be read/],
  ["chain", "an object as an op", () => JSON.stringify({ steps: [{ op: ODD, a: 0, b: 0 }] }), /op: not a known value/],
  ["chain", "many empty steps", () => JSON.stringify({ steps: Array(65_000).fill({}) }), /steps\[0\]\.op/],
  [
    "chain",
    "many late faults",
    () => JSON.stringify({ steps: Array(65_000).fill({}).fill({ op: "add", a: 0, b: 0 }, 0, 1000) }),
    /too many|steps\[1000\]/,
  ],
  ["rsa", "a bare list of keys", () => JSON.stringify([jwk, { ...jwk, kid: "b" }]), /several keys.*2 "b"/],
  ["chain", "a long exponent", () => JSON.stringify({ exponent: "2^16000", steps: [] }), /the exponent is 0x10+\.\.\./],
  ["chain", "many scripts", () => `${filled("a=1\nreturn a\n")}b=1\nreturn b`, /holds \d+ scripts/],
  [
    "config",
    "an object as a job",
    () => JSON.stringify({ outputs: { "a.ts": { f: { job: ODD } } } }),
    /job: not a known value/,
  ],
  ["config", "a long key", () => JSON.stringify({ outputs: { [filled("a")]: 1 } }), /expected object/],
])("%s refuses %s", async (command, _, content, cause) => {
  const { status, stderr } = await scratch({ file: content() }).cli(...COMMANDS[command]);
  expect(stderr.slice(0, 600)).toMatch(cause);
  expect([status, stderr.length < 600]).toEqual([2, true]);
});

test("an object is no lock's version, and no operation of a key", async () => {
  const lock = JSON.stringify({ version: ODD, chains: [] });
  const folder = scratch({ "powsmith.config.json": '{ "outputs": {} }', "powsmith.lock.json": lock });
  expect(await folder.cli("generate")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/version: not a known/),
  });

  const warnings = [];
  const keyFile = fileOf(JSON.stringify({ ...jwk, d: undefined, key_ops: [ODD, ...Array(1000).fill("x")] }));
  await prepare({ f: { job: "rsa", keyFile, scheme: "RS256" } }, (warning) => warnings.push(warning));
  expect(warnings.at(-1)).toMatch(/"key_ops": .{1,200}, so it is not meant for signatures/);
});

test("a config's script may throw anything", async () => {
  for (const thrown of ["{ toString: 1 }", 'new Error("a".repeat(9999))']) {
    const { status, stderr } = await scratch({ "powsmith.config.mjs": `throw ${thrown};` }).cli("generate");
    expect([status, stderr.length < 600]).toEqual([2, true]);
  }
});

test("a long line beside a config is no config", () => {
  expect(mayHaveSiblings(scratch({ "bundle.js": filled("defineConfig") }).path("a.json"))).toBe(false);
});

test.each([
  '#[PrimeFieldModulus = "101"]',
  'use ff::PrimeField;\n#[derive(PrimeField)]\n#[PrimeFieldModulus = "101"]\n#[PrimeFieldGenerator = "2"]\nstruct Fp([u64; 1]);',
  '#[derive(MontConfig)]\n#[modulus = "101"]\npub struct FqConfig;',
  '#[modulus = "7"]\nconst P: u64 = 101;',
  "package f\n\nconst P = 101\n",
  'package f\nimport "math/big"\nvar P = big.NewInt(101)',
  "pragma solidity >=0.8.0;\nuint256 constant P = 101;",
  "from math import gcd\np = 101",
  "from RFC 1: 101 = 100 + 1",
  `/* ${"A licence. ".repeat(300)} */ 101`,
])("the number file %# holds 101", (content) => expect(evaluate(`@${fileOf(content)}`)).toBe(101n));

describe("a curve's form", () => {
  const field = { type: "prime", p: 23 };
  test.each([
    { ...TOY, form: "Weierstrass" },
    { ...TOY, form: "Short Weierstrass" },
    { type: "SHORT", p: "17", a: "1", b: "1", field: "Fp" },
    { form: "weierstrass", field, params: { a: { raw: 1 }, b: { raw: 1 } } },
  ])("may be in any case, %#", async (curve) => {
    expect(readCurve(JSON.stringify(curve), host)).toMatchObject({ form: "weierstrass", p: 23n, b: [1n] });
    const outputs = { "f.ts": { f: { job: "mul", scalar: 2, curve, backend: "bigint" } } };
    expect((await scratch({ "powsmith.config.json": JSON.stringify({ outputs }) }).cli("generate")).status).toBe(0);
  });
});

test("the schema for editors has each shape of a curve", () => {
  expect(JSON.stringify(configJsonSchema())).toMatch(/"weierstrass".*"TwistedEdwards".*"mont"/);
});

test("a curve may have members that refer to themselves", async () => {
  const curve = { type: "short", p: "17", a: "1", b: "1", red: {} };
  curve.red.curve = curve;
  await expect(generate({ job: "mul", scalar: 2, curve: { ...curve, p: "18" } })).rejects.toThrow(InputError);
});

test("a base with x alone is told what to write", () => {
  const curve = readCurve("secp256k1", host);
  const { BASE } = secp256k1.Point;
  for (const x of [BASE.toHex().slice(2), String(BASE.x)])
    expect(() => readBase(x, curve, host)).toThrow(/x-only.*02 for the even y/);
  expect(() => readBase(BASE.toHex(false).slice(2), curve, host)).toThrow(/put 04 before/);
});

test("conflict markers in a config, a job with no generic form and a curve over Fp2 are each named", async () => {
  const folder = scratch({ "powsmith.config.json": '{\n<<<<<<< ours\n"outputs": {}\n=======\n>>>>>>> theirs\n}' });
  expect((await folder.cli("generate")).stderr).toMatch(/git's conflict markers, from line 2/);
  expect((await folder.cli("point", "--curve", "p256", "--backend", "generic")).stderr).toContain("no generic form");
  const curve = { form: "weierstrass", p: 23, a: [0, 0], b: { c0: 1, c1: 1 } };
  expect((await folder.cli("mul", "--curve", JSON.stringify(curve))).stderr).toContain("must be over a prime field");
  await expect(generate({ job: "mul", curve })).rejects.toThrow("must be over a prime field");
});

test("an encrypted key that is too long for any key is refused before OpenSSL opens it", async () => {
  const options = { type: "pkcs8", format: "der", cipher: "aes-128-cbc", passphrase: "open sesame" };
  const [algorithm] = membersOf(crypto.generateKeyPairSync("x25519").privateKey.export(options));
  const keyFile = fileOf(der([algorithm.whole, der(Buffer.alloc(32_000, 1), 4)]));
  await expect(generate({ job: "dh", keyFile, embedSecret: true })).rejects.toThrow(
    /too many for a key of up to 16384/,
  );
});
