// A valid file of each kind, damaged at random, gives a result or a short InputError. MUTATION_SEED and MUTATION_RUNS
// widen the search.
import * as crypto from "node:crypto";
import { expect, test } from "vitest";
import { findChain, formatChain, InputError } from "../../src/index.js";
import { readCurve } from "../../src/input/curve-source.js";
import { readNumber } from "../../src/input/expression.js";
import { readGroup } from "../../src/input/group-source.js";
import { elementsIn } from "../../src/input/keys/der.js";
import { Random } from "../../src/math/random.js";
import { readChain } from "../../src/project/chains.js";
import { commandFor } from "../../src/project/command-line.js";
import { loadConfig } from "../../src/project/config.js";
import { Lock } from "../../src/project/lock.js";
import { prepareModule } from "../../src/project/prepare.js";
import { scratch } from "../support/cli";
import { der, fileOf, openssl, pem } from "../support/keys";

const SEED = Number(process.env.MUTATION_SEED ?? 1);
const RUNS = Number(process.env.MUTATION_RUNS ?? 50);
const LONGEST_MESSAGE = 1000;

const LONG = "a".repeat(3000);
const VALUES = [
  ...[null, true, 0, 1, -1, 2, 1.5, 1e30, 70_000, [], {}, [[]], [null], { toString: 1 }, [{ toString: 1 }]],
  ...["", "0", "-1", "AA", "AQ", "constructor", "__proto__", "\0", LONG, "f".repeat(20_000), `p256.${LONG}`, "2^16000"],
  Array(500).fill("x"),
];
const KEYS = [..."type form field params curves keys key_ops oth also d h toString __proto__".split(" "), LONG];
const SNIPPETS = [..."\0\n\r\"'=#@()[]{}-+^/,;:09\\\uFEFF", "/*", "//", "<<", " mod ", LONG, "9".repeat(3000)];

function mutateBytes(bytes, random) {
  const at = random.below(bytes.length + 1);
  const put = (middle, skipped) =>
    Buffer.concat([bytes.subarray(0, at), Buffer.from(middle), bytes.subarray(at + skipped)]);
  return random.pick([
    () => put([bytes[at] ^ (1 << random.below(8))], 1),
    () => put([random.pick([0, 0x7f, 0x80, 0xff])], 1),
    () => put([], 1 + random.below(8)),
    () => put([], bytes.length),
    () => put(bytes.subarray(random.below(bytes.length + 1)), 0),
    () => put(random.pick(SNIPPETS), random.below(2)),
  ])();
}

function mutateJson(value, random) {
  if (typeof value === "string" && random.below(2)) return String(mutateBytes(Buffer.from(value), random));
  if (typeof value !== "object" || value === null || random.below(12) === 0) return random.pick(VALUES);
  const entries = Object.entries(value);
  const at = random.below(entries.length || 1);
  const choice = entries.length === 0 ? 0 : random.below(8);
  if (choice === 0) entries.push([random.pick(KEYS), random.pick(VALUES)]);
  else if (choice === 1) entries.splice(at, 1);
  else entries[at][1] = mutateJson(entries[at][1], random);
  return Array.isArray(value) ? entries.map(([, member]) => member) : Object.fromEntries(entries);
}

/** Changes one element and mends the lengths around it, so that the damage gets past OpenSSL's parser. */
function mutateDer(bytes, random) {
  const elements = elementsIn(bytes).map(({ whole }) => Buffer.from(whole));
  if (Buffer.concat(elements).length !== bytes.length || elements.length === 0) return mutateBytes(bytes, random);
  const at = random.below(elements.length);
  const [{ tag, content }] = elementsIn(elements[at]);
  const change = () =>
    random.pick([
      () => Buffer.alloc(0),
      () => Buffer.concat([elements[at], elements[at]]),
      () => der(content, random.pick([2, 3, 4, 5, 6, 0x30])),
      () => der(Buffer.from(random.pick([[], [0], [1], [2], [0xff]])), tag),
      () => der(Buffer.from([random.pick([0, 1, 0xff]), ...content]), tag),
      () => der(Buffer.alloc(random.pick([3000, 9000]), 0x7f), tag),
      () => der(mutateBytes(content, random), tag),
    ])();
  const holdsMore = tag & 0x20 || (tag === 4 && content[0] === 0x30);
  elements[at] = holdsMore && random.below(8) ? der(mutateDer(content, random), tag) : change();
  return Buffer.concat(elements);
}

function mutate(file, random) {
  if (random.below(4) === 0) return mutateBytes(file, random);
  const text = String(file);
  const block = /^(-----.*-----\n)([^-]+)(\n-----.*)/s.exec(text);
  if (block)
    return Buffer.from(block[1] + mutateDer(Buffer.from(block[2], "base64"), random).toString("base64") + block[3]);
  if (file[0] === 0x30) return mutateDer(file, random);
  try {
    return Buffer.from(JSON.stringify(mutateJson(JSON.parse(text), random)));
  } catch {
    return mutateBytes(file, random);
  }
}

const plan = (f, host) => prepareModule({ f }, { format: () => "ts", command: commandFor(f, {}), stem: "./f", host });
const READERS = {
  rsa: (host) => plan({ job: "rsa", keyFile: "file", embedSecret: true, scheme: "RS256", backend: "bigint" }, host),
  dh: (host) => plan({ job: "dh", keyFile: "file", embedSecret: true, backend: "bigint" }, host),
  curve: (host) => readCurve("@file", host),
  group: (host) => readGroup("@file", host),
  number: (host) => readNumber("modulus", "@file", { host }),
  chain: (host) => readChain("file", host),
  async config(host, folder) {
    folder.write("powsmith.config.json", host.readFile("file"));
    const { outputs } = await loadConfig(undefined, folder.root);
    for (const job of Object.values(outputs).flatMap(Object.values)) await plan(job, host);
  },
  lock(host, folder) {
    folder.write("powsmith.lock.json", host.readFile("file"));
    return new Lock(folder.path("powsmith.config.json"), {});
  },
};

// The keys come from fixed numbers where they can, so that a seed gives the same files again.
const base64url = (hex) => Buffer.from(hex, "hex").toString("base64url");
const pkcs8 = (algorithm, secret) =>
  crypto.createPrivateKey({ key: der([0n, algorithm, der(secret, 4)]), format: "der", type: "pkcs8" });
const oid = (hex) => der(Buffer.from(hex, "hex"), 6);
const octets = (length) => der(Buffer.alloc(length, 7), 4);
const rsa = crypto.generateKeyPairSync("rsa", { modulusLength: 512 });
const pss = crypto.generateKeyPairSync("rsa-pss", { modulusLength: 512, hashAlgorithm: "sha256", saltLength: 16 });
const ec = pkcs8([oid("2a8648ce3d0201"), oid("2a8648ce3d030107")], [1n, octets(32)]);
const x25519 = pkcs8([oid("2b656e")], octets(32));
const jwkOf = (key, more) => ({ ...key.export({ format: "jwk" }), ...more });
const { n, e, d } = jwkOf(rsa.privateKey);
const SAFE_PRIME = 2n ** 512n - 38_117n;
const TOY = { p: 23, a: 1, b: 1, n: 7, h: 4, Gx: 17, Gy: 3 };
const raws = (numbers) => Object.fromEntries(Object.entries(numbers).map(([key, raw]) => [key, { raw }]));
const chain = await findChain(1000n, { effort: "fast", also: [5] });
const locked = { type: "pkcs8", format: "pem", cipher: "aes-128-cbc", passphrase: "word" };

const FILES = [
  ["rsa", "PKCS #8", () => pem(rsa.privateKey)],
  ["rsa", "PKCS #1", () => rsa.privateKey.export({ type: "pkcs1", format: "der" })],
  ["rsa", "public PKCS #1", () => rsa.publicKey.export({ type: "pkcs1", format: "der" })],
  ["rsa", "SPKI", () => pem(rsa.publicKey)],
  ["rsa", "a PSS key", () => pem(pss.privateKey)],
  ["rsa", "a public PSS key", () => pem(pss.publicKey)],
  ["rsa", "an encrypted key", () => rsa.privateKey.export(locked)],
  [
    "rsa",
    "a certificate",
    () => openssl(`req -x509 -subj /CN=a -addext keyUsage=cRLSign -key ${fileOf(pem(rsa.privateKey))}`),
  ],
  [
    "rsa",
    "a DKIM record",
    () => `v=DKIM1; p=${rsa.publicKey.export({ type: "spki", format: "der" }).toString("base64")}`,
  ],
  ["rsa", "a JWK", () => jwkOf(rsa.privateKey, { key_ops: ["sign"] })],
  ["rsa", "a JWK without primes", () => ({ kty: "RSA", n, e, d })],
  ["rsa", "a JWKS", () => ({ keys: ["sig", "enc"].map((use) => ({ kty: "RSA", n, e, use, kid: use, alg: "RS256" })) })],
  ["dh", "an EC key", () => pem(ec)],
  ["dh", "SEC 1", () => ec.export({ type: "sec1", format: "der" })],
  ["dh", "an explicit EC key", () => openssl("ec -param_enc explicit", pem(ec))],
  ["dh", "an X25519 key", () => pem(x25519)],
  ["dh", "an X448 key", () => pem(pkcs8([oid("2b656f")], octets(56)))],
  ["dh", "a DH key", () => pem(pkcs8([oid("2a864886f70d010301"), [SAFE_PRIME, 4n]], 12_345n))],
  ["dh", "an X9.42 key", () => pem(pkcs8([oid("2a8648ce3e0201"), [SAFE_PRIME, 4n, SAFE_PRIME >> 1n]], 12_345n))],
  ["dh", "an EC JWK", () => jwkOf(ec, { key_ops: ["deriveBits"] })],
  ["dh", "an OKP JWK", () => ({ kty: "OKP", crv: "X25519", d: base64url("07".repeat(32)) })],
  ["curve", "a name's OID", () => openssl("ecparam -name prime256v1")],
  [
    "curve",
    "parameters",
    () => openssl("ecparam -name secp256k1 -param_enc explicit -conv_form compressed -outform DER"),
  ],
  ["curve", "our JSON", () => ({ form: "weierstrass", ...TOY })],
  ["curve", "noble's JSON", () => ({ p: 13, a: 1, d: 2, Gx: 0, Gy: 1 })],
  ["curve", "elliptic's JSON", () => ({ type: "mont", p: "65", a: "3", b: "1", g: ["1"] })],
  [
    "curve",
    "std-curves' JSON",
    () => ({
      form: "Weierstrass",
      field: { type: "Prime", p: "0x17" },
      params: raws({ a: "1", b: "1" }),
      generator: raws({ x: "17", y: "3" }),
      order: "7",
      cofactor: "4",
    }),
  ],
  [
    "group",
    "PKCS #3",
    () => `-----BEGIN DH PARAMETERS-----\n${der([2039n, 2n]).toString("base64")}\n-----END DH PARAMETERS-----\n`,
  ],
  ["group", "DSA's parameters", () => der([2039n, 1019n, 4n])],
  ["number", "an expression", () => "(p256.p - 3) / 4 + pow(5, -1, 2^{127} - 1) + (1 << 9)"],
  ["number", "a program", () => 'package f\n/* ours */\nconst P: u64 = BigInt("0x65"); // prime\n'],
  ["number", "a block", () => "p = FFFFFFFF 00000001\n    00000000 00000001\n = 2^128 - 2^96 + 2^64 + 1\n"],
  ["chain", "JSON", () => formatChain(chain, "json")],
  ["chain", "a script", () => "_10 = 2*1\n_11 = _10 + 1\nreturn (_11 << 3 + [1]) << 2 - 1\n"],
  ["chain", "a script in comments", () => "// a = 2*1\n// return a << 2 + 1\nfunc f() {}\n"],
  ["chain", "a list", () => "1, 2, 3, 5, 10, 13"],
  [
    "config",
    "a power",
    () => ({
      outputs: {
        "a.ts": {
          f: {
            job: "pow",
            exponent: "3",
            modulus: 103,
            chain: {
              steps: [
                { op: "add", a: 0, b: 0 },
                { op: "add", a: 1, b: 0 },
              ],
            },
          },
        },
      },
    }),
  ],
  [
    "config",
    "a curve",
    () => ({
      outputs: {
        "a.ts": { f: { job: "mul", curve: { form: "weierstrass", ...TOY }, base: { x: 17, y: 3 }, backend: "bigint" } },
      },
    }),
  ],
  [
    "lock",
    "a chain",
    () => ({
      version: 2,
      chains: [{ exponent: "0x5", signed: false, options: { effort: "fast" }, configs: ["a.json"], steps: "0<<2 2+0" }],
    }),
  ],
];

test.each(FILES)("%s: %s", async (reader, _, make) => {
  const made = make();
  const valid = Buffer.from(typeof made === "string" || Buffer.isBuffer(made) ? made : JSON.stringify(made));
  const folder = scratch();
  const read = async (file, warn) => READERS[reader]({ readFile: () => file, environment: () => "word", warn }, folder);
  await read(valid, () => {});

  const random = new Random(SEED);
  for (let run = 0; run < RUNS; run++) {
    let file = mutate(valid, random);
    while (random.below(4) === 0) file = mutate(file, random);
    const shown = `for the base64 ${file.toString("base64")}`;
    const messages = [];
    await read(file, (warning) => messages.push(warning)).catch((error) => {
      if (!(error instanceof InputError)) throw new Error(shown, { cause: error });
      messages.push(error.message);
    });
    for (const message of messages) {
      expect(message.length, `${message.slice(0, 200)} ${shown}`).toBeLessThan(LONGEST_MESSAGE);
      expect(message, shown).not.toMatch(/\[object |\bNaN\b|Infinity|\bundefined\b|Invalid input/);
    }
  }
});
