// Tables for points that stay: double-mul's fWith, and a class's precompute.
import { setTimeout } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { expect, test } from "vitest";
import { affineAdd, affineTimes, POINT_CLASSES, smallOrderPoints, times } from "../support/curves";
import { bothWays, draft, prepare, run } from "../support/modules";
import { sample } from "../support/oracles";
import { pointsOf } from "../support/toy-curves";

const doubleMul = (curve, options) => ({ job: "double-mul", curve, effort: null, ...options });

test("a thousand keys are alive together, in any order of calls, beside a sum that grows the memory", async () => {
  const { BASE } = POINT_CLASSES.secp256k1;
  const sum = { job: "multi-mul", curve: "secp256k1", effort: null };
  const [{ fWith, fAffine, g }] = await bothWays({ f: doubleMul("secp256k1", { bits: 32 }), g: sum });
  const keys = Array.from({ length: 1000 }, (_, i) => fWith(fAffine(BigInt(i + 1), null, 0n)));
  for (const [i, a, b] of sample(
    fc.tuple(fc.nat(999), fc.bigInt(1n, 2n ** 32n - 1n), fc.bigInt(0n, 2n ** 32n - 1n)),
    60,
  )) {
    g(Array(i).fill(BASE.toAffine()), Array(i).fill(a));
    expect(keys[i](a, b)).toEqual(BASE.multiply(a + b * BigInt(i + 1)).toAffine());
  }
  for (const scalars of [
    [2n ** 32n, 1n],
    [1n, -1n],
  ])
    expect(() => keys[0](...scalars)).toThrow(RangeError);
});

test("a table that is dropped frees its memory", async () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const [copies, memories] = [[], []];
  function Noted(source) {
    const words = new BigInt64Array(source);
    if (typeof source === "number") copies.push(new WeakRef(words));
    return words;
  }
  function Instance(module) {
    const instance = new WebAssembly.Instance(module);
    memories.push(instance.exports.memory);
    return instance;
  }
  const { code } = await draft({ f: doubleMul("p256"), Point: { job: "point", curve: "p256" } });
  const { fWith, Point } = run(`const BigInt64Array = WebAssembly.Noted;\n${code}`, {
    Module: WebAssembly.Module,
    Instance,
    Noted,
  });
  const [kept, G] = [[], Point.BASE.toAffine()];
  const keepOne = () => kept.push(fWith(G), Point.BASE.double().precompute(6, false));
  keepOne();
  const size = memories[0].buffer.byteLength;
  for (let i = 0; i < 9; i++) keepOne();
  kept.length = 2;
  await setTimeout(0);
  collect();
  expect([copies.length, copies.filter((copy) => copy.deref()).length]).toEqual([20, 2]);
  expect([memories[0].buffer.byteLength, kept[0](0n, 1n)]).toEqual([size, G]);
});

test("each point of a curve with many orders gets a table, or does without", async () => {
  const curve = { form: "weierstrass", p: 419n, a: 1n, b: 0n };
  const points = pointsOf(curve);
  const base = points.find((point) => point && [4n, 60n, 84n, 140n, 210n].every((k) => affineTimes(curve, point, k)));
  const [{ fWith, gAffine }] = await bothWays({
    f: doubleMul(curve, { base }),
    g: { job: "mul", curve, effort: null },
  });
  for (const [i, point] of points.entries()) {
    const [a, b] = [BigInt(i), 65_535n - 77n * BigInt(i)];
    const product = affineTimes(curve, point, b);
    expect([fWith(point)(a, b), gAffine(point, b)]).toEqual([
      affineAdd(curve, affineTimes(curve, base, a), product),
      product,
    ]);
  }
});

test.each([
  ["ed25519", 2n],
  ["bls12-381-g1", 3n],
])("precompute on %s, with each window", async (curve, prime) => {
  const Noble = POINT_CLASSES[curve];
  const [{ Point }] = await bothWays({ Point: { job: "point", curve } });
  const [k, [small]] = [Noble.Fn.ORDER - 2n, smallOrderPoints(Noble, prime)];
  for (const point of [Noble.BASE.double(), Noble.ZERO, small, small.add(Noble.BASE)]) {
    const P = new Point(point.X, point.Y, point.Z, point.T);
    const expected = times(point, k).toAffine();
    for (const window of [2, 3, 6, 1, 8, undefined]) {
      expect(P.precompute(window, window !== 3)).toBe(P);
      const sums = P.mulAddUnsafe ? [Point.BASE.mulAddUnsafe(0n, P, k), P.mulAddUnsafe(k - 5n, P, 5n)] : [];
      for (const product of [P.multiply(k), P.multiplyUnsafe(k), ...sums]) expect(product.toAffine()).toEqual(expected);
    }
  }
});

test("a copy of the generator gets a table of its own, which leaves that of BASE as it is", async () => {
  const [{ Point }] = await bothWays({ Point: { job: "point", curve: "secp256k1" } });
  const k = 3n ** 150n;
  const expected = POINT_CLASSES.secp256k1.BASE.multiply(k).toAffine();
  const first = Point.BASE.multiply(k);
  const copy = Point.fromAffine(Point.BASE.toAffine()).precompute(3, false);
  expect([first, copy.multiply(k), Point.BASE.multiply(k)].map((point) => point.toAffine())).toEqual(
    Array(3).fill(expected),
  );
});

test("a table spares a class's multiples their doublings", async () => {
  let doublings = 0;
  function Instance(module) {
    const { exports } = new WebAssembly.Instance(module);
    const double = (out, P, count) => {
      doublings += count;
      exports["curve.double"](out, P, count);
    };
    return { exports: { ...exports, "curve.double": double } };
  }
  const { Point } = run((await draft({ Point: { job: "point", curve: "p256" } })).code, {
    Module: WebAssembly.Module,
    Instance,
  });
  const [P, k] = [Point.BASE.precompute(5, false).double(), 3n ** 160n];
  const counts = () =>
    [() => P.multiply(k), () => P.multiplyUnsafe(k), () => Point.BASE.mulAddUnsafe(k, P, k)].map((call) => {
      doublings = 0;
      return call() && Math.sign(doublings);
    });
  expect(counts()).toEqual([1, 1, 1]);
  P.precompute(6, false);
  expect(counts()).toEqual([0, 0, 0]);
});

test("a function that has the name fWith already keeps it", async () => {
  const warnings = [];
  const jobs = { f: doubleMul("p256"), fWith: { job: "pow", exponent: 3, modulus: 101 } };
  await prepare(jobs, (text) => warnings.push(text));
  const [{ fWith }] = await bothWays(jobs);
  expect([fWith(5n), warnings]).toEqual([24n, [expect.stringContaining("gets no function fWith")]]);
});
