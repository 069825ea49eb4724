import { expect, test } from "vitest";
import { POINT_CLASSES } from "./support/curves";
import { draft, run } from "./support/modules";
import { ofBits, sample, toBytes } from "./support/oracles";
import { watchingEngine } from "./support/traces";

const SECRETS = [1n, 2n, 16n, 2n ** 250n, 2n ** 252n - 1n, 2n ** 252n / 3n, ...sample(ofBits(251), 3)];
const onPoint = (curve) => [{ job: "mul", curve }, ({ f }, k) => f(POINT_CLASSES[curve].BASE, k), [0n]];
const exchange = ({ fPublicKey, fBytes }, k, length = 32) =>
  fBytes(toBytes(k, length), fPublicKey(toBytes(5n, length)));

const CASES = [
  [{ job: "pow", modulus: "2^255 - 19" }, ({ f }, e) => f(e + 3n, e), [0n]],
  [{ job: "pow", modulus: "ffdhe2048.p", bits: 256 }, ({ f }, e) => f(7n, e), [0n]],
  [{ job: "pow", modulus: "ffdhe2048.p", bits: 256, base: 2n }, ({ f }, e) => f(e), [0n]],
  ...["secp256k1", "p256", "ed25519", "bls12-381-g2"].map(onPoint),
  ...["secp256k1", "ed25519", "x25519"].map((curve) => [{ job: "mul", curve, base: "G" }, ({ f }, k) => f(k), []]),
];
const OPEN = [2n ** 255n - 19n, 3n ** 400n].map((m) => [
  { job: "pow", modulusBits: 1024 },
  ({ f }, e) => f(e + 3n, e, m),
  [0n],
]);
const EXCHANGES = [{ curve: "p256" }, { curve: "x25519" }, { group: "ffdhe2048", bits: 256 }].map((source) => [
  { job: "dh", ...source },
  exchange,
  [],
]);

async function distinctTraces(job, call, secrets) {
  const { engine, traceOf } = watchingEngine();
  const module = run((await draft({ f: { ...job, effort: null, fallback: false } })).code, engine);
  call(module, 99n);
  return new Set(secrets.map((secret) => traceOf(() => call(module, secret)))).size;
}

test.each([...CASES, ...OPEN, ...EXCHANGES])(
  "operations, addresses and branches are the same: %o",
  async (job, call, more) => {
    expect(await distinctTraces(job, call, [...SECRETS, ...more])).toBe(1);
  },
);

test.each([CASES[0], CASES[2], CASES[3], CASES[8]])("variable time shows in the trace: %o", async (job, call) => {
  expect(await distinctTraces({ ...job, variableTime: true }, call, SECRETS)).toBeGreaterThan(5);
});
