import { checkPrimeSync } from "node:crypto";
import { expect, test } from "vitest";
import { evaluate } from "../../src/index.js";
import { NAMED_CURVES } from "../../src/input/named-curves.js";
import { scratch } from "../support/cli";
import { affineTimes, POINT_CLASSES } from "../support/curves";
import { bothWays, draft, run } from "../support/modules";
import { ofBits, sample } from "../support/oracles";

const plain = ({ form, p, a: [a], b: [b] }) => (form === "montgomery" ? { p, a: 1n, A: a } : { form, p, a, d: b });
const generatorOf = ({ generator: { x, y } }) => ({ x: x[0], y: y[0] });

// A point of prime order n, and h n within Hasse's bound, leave no room for a wrong digit in p, a, b, n or h.
test.each(NAMED_CURVES)("$name has its generator and its order", (curve) => {
  const { name, form, p, a, b, order, generator } = curve;
  const size = p ** BigInt(a.length);
  expect([checkPrimeSync(p), checkPrimeSync(order.n), (order.h * order.n - size - 1n) ** 2n <= 4n * size]).toEqual([
    true,
    true,
    true,
  ]);
  const base = POINT_CLASSES[name]?.BASE.toAffine();
  if (base)
    expect([base.x, base.y].map((part) => (a.length === 2 ? [part.c0, part.c1] : [part]))).toEqual([
      generator.x,
      generator.y,
    ]);
  if (a.length === 2) return;
  const { x, y } = generatorOf(curve);
  const equation = {
    weierstrass: x ** 3n + a[0] * x + b[0],
    montgomery: x ** 3n + a[0] * x * x + x,
    edwards: 1n + b[0] * x * x * y * y - a[0] * x * x,
  };
  expect((equation[form] - y * y) % p).toBe(0n);
  expect(affineTimes(plain(curve), { x, y }, order.n)).toEqual(form === "edwards" ? { x: 0n, y: 1n } : null);
});

test("the named primes, and the cycles of curves", () => {
  const values = ["goldilocks.p", "BabyBear.p", "koalabear.p", "mersenne-31.p", "m31.p"].map((name) => evaluate(name));
  expect(values).toEqual([0xffffffff00000001n, 2_013_265_921n, 2_130_706_433n, 2_147_483_647n, 2_147_483_647n]);
  expect(
    ["pallas.n - vesta.p", "vesta.n - pallas.p", "grumpkin.p - bn254.r", "grumpkin.n - bn254.p"].map((text) =>
      evaluate(text),
    ),
  ).toEqual([0n, 0n, 0n, 0n]);
  expect(evaluate("bls12_377.p")).toBe(
    0x1ae3a4617c510eac63b05c06ca1493b1a22d9f300f5138f1ef3622fba094800170b5d44300000008508c00000000001n,
  );
});

test.each(["bls12_378.p", "secp224k1.p", "secq256k1.p", "bn256.p", "brainpoolP256t1.p", "e521.p", "p512.p"])(
  "%s is not taken for another curve",
  (name) => expect(() => evaluate(name)).toThrow(/constants look like/),
);

test.each(["pallas", "vesta", "grumpkin", "stark", "sm2", "bls12-377-g1"])(
  "multiples on %s, by name and by parameters",
  async (name) => {
    const curve = NAMED_CURVES.find((known) => known.name === name);
    const { p, a, b, order } = curve;
    const [[scalar], point] = [sample(ofBits(250), 1), generatorOf(curve)];
    const { code, functions } = await draft({
      named: { job: "mul", curve: name, scalar },
      own: { job: "mul", curve: { form: "weierstrass", p, a: a[0], b: b[0], ...order }, scalar },
    });
    const { namedAffine, ownAffine } = run(code);
    expect([namedAffine(point), ownAffine(point)]).toEqual(Array(2).fill(affineTimes(plain(curve), point, scalar)));
    expect(functions.map(({ cost }) => Number.parseInt(cost, 10) < 135)).toEqual(
      Array(2).fill(a[0] === 0n && order.h === 1n),
    );
  },
);

test("BLS12-377's check and cofactor map, on points of order 2, 3 and 6", async () => {
  const curve = NAMED_CURVES.find(({ name }) => name === "bls12-377-g1");
  for (const { checkAffine, clearAffine } of await bothWays({
    check: { job: "subgroup-check", curve: "bls12-377" },
    clear: { job: "clear-cofactor", curve: "bls12-377-g1" },
  })) {
    const small = [
      { x: curve.p - 1n, y: 0n },
      { x: 0n, y: 1n },
      { x: 2n, y: 3n },
    ];
    expect([generatorOf(curve), null, ...small].map(checkAffine)).toEqual([true, true, false, false, false]);
    expect([generatorOf(curve), ...small].map(clearAffine)).toEqual([
      affineTimes(plain(curve), generatorOf(curve), curve.order.h),
      null,
      null,
      null,
    ]);
  }
});

test("a command lists the names", async () => {
  const { stdout } = await scratch().cli("names");
  for (const name of [...NAMED_CURVES.map(({ name }) => name), "ffdhe2048", "goldilocks.p"])
    expect(stdout).toContain(name);
});
