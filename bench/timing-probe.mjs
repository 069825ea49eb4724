// Times one function on Node or on Bun, and prints |t| for a short, a sparse and a fixed secret. See timing.ts.
import { generateKeyPairSync, randomBytes } from "node:crypto";
import { ed25519 } from "@noble/curves/ed25519.js";
import { p256 } from "@noble/curves/nist.js";
import { secp256k1 } from "@noble/curves/secp256k1.js";

const CALLS = Number(process.env.CALLS ?? 120_000);
const BATCH = 2000;
const WARM_UP_BATCHES = 2;
/** The slowest calls are those that the machine interrupted. Each share of the fastest gets a test of its own. */
const SHARES_KEPT = [0.5, 0.9, 0.99];

const [path, words, curve] = process.argv.slice(2);
const [kind, form] = words.split(" ");
const { f, fWith, fPublicKey, fBytes } = await import(path);
const point = { p256, secp256k1, ed25519 }[curve]?.Point.BASE.double();
const peer = curve === "x25519" ? new Uint8Array(32).fill(9) : point?.toBytes(false);
const classPoint = f?.BASE?.double();
const [base, modulus] = [3n ** 150n, p256.Point.Fp.ORDER];

const asBigint = (hex) => BigInt(`0x${hex}`);
const asBytes = (hex) => Uint8Array.from(Buffer.from(hex, "hex"))[curve === "x25519" ? "reverse" : "slice"]();
const fromTables = kind === "tables" && fWith([base, 5n]);

/** Each class of secrets has as many functions of keys, so that the cache favours none. */
const KEYS_IN_CLASS = 64;
function newKey() {
  const jwk = generateKeyPairSync("rsa", { modulusLength: 512 }).privateKey.export({ format: "jwk" });
  return Object.fromEntries(
    [..."nedpq"].map((name) => [name, asBigint(Buffer.from(jwk[name], "base64url").toString("hex"))]),
  );
}
const fixedKeys = kind === "key" ? [newKey(), newKey(), newKey(), undefined] : [];
const operations = Array.from({ length: fixedKeys.length * KEYS_IN_CLASS }, (_, i) =>
  fWith(structuredClone(fixedKeys[i % 4] ?? newKey())),
);
const asKey = (hex) => ((FIXED.indexOf(hex) + 4) % 4) + 4 * Math.floor(KEYS_IN_CLASS * Math.random());

const [usually, call] = {
  publicKey: [asBytes, (secret) => fPublicKey(secret)],
  shared: [asBytes, (secret) => fBytes(secret, peer)],
  multiple: [asBigint, (k) => f(point, k)],
  ladder: [asBigint, (k) => f(peer, k)],
  ofBase: [asBigint, (k) => f(k)],
  power: [asBigint, (e) => f(base, e)],
  anyModulusPower: [asBigint, (e) => f(base, e, modulus)],
  classBase: [asBigint, (k) => f.BASE.multiply(k)],
  classPoint: [asBigint, (k) => classPoint.multiply(k)],
  product: [asBytes, (e) => f([base, 5n], [e, e])],
  tables: [asBytes, (e) => fromTables([e, e])],
  inverse: [asBigint, (x) => f(x, modulus)],
  key: [asKey, (place) => operations[place](base)],
}[kind];
const prepare = form === "bytes" ? asBytes : usually;

const randomSecret = () => `0${randomBytes(32).toString("hex").slice(1)}`;
// The short secret is not 1, whose power would be a short bigint too.
const FIXED = ["010001".padStart(64, "0"), "08".padEnd(62, "0").concat("01"), randomSecret()];

// Class 3 is the random secrets. Each call gets a value of its own, made beforehand, so that the cache favours no class.
const times = [[], [], [], []];
const batchTimes = new Float64Array(BATCH);
for (let batch = -WARM_UP_BATCHES; batch < CALLS / BATCH; batch++) {
  const classes = Array.from(randomBytes(BATCH), (byte) => byte & 3);
  // A random secret's text takes other allocations than a fixed one's. Copying all at once spaces them evenly in memory.
  const inputs = structuredClone(classes.map((own) => prepare([...FIXED, randomSecret()][own])));
  for (let i = 0; i < BATCH; i++) {
    const input = inputs[i];
    const started = performance.now();
    call(input);
    batchTimes[i] = performance.now() - started;
  }
  // The machine's speed drifts, which would hide a leak, so times count from their batch's median.
  const median = batchTimes.toSorted()[BATCH / 2];
  if (batch >= 0) for (const [i, own] of classes.entries()) times[own].push(batchTimes[i] - median);
}

function welch(first, second) {
  const [a, b] = [first, second].map((values) => {
    const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
    const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1);
    return { mean, error: variance / values.length };
  });
  // A class with none of the fastest calls differs as much as any can.
  return Math.abs(a.mean - b.mean) / Math.sqrt(a.error + b.error) || 999;
}

const scores = FIXED.map((_, own) => {
  const all = Float64Array.from([...times[own], ...times[3]]).sort();
  const below = (share) =>
    [own, 3].map((which) => times[which].filter((time) => time <= all[Math.floor(share * all.length)]));
  return Math.max(...SHARES_KEPT.map((share) => welch(...below(share))));
});
console.log(JSON.stringify(scores));
