import { E448 } from "@noble/curves/ed448.js";
import { bls12_381 as bls1 } from "noble-curves-1/bls12-381";
import { ed25519 as ed1 } from "noble-curves-1/ed25519";
import { secp256k1 as secp1 } from "noble-curves-1/secp256k1";
import { describe, expect, test } from "vitest";
import { findChain, generate } from "../../src/index.js";
import { scratch } from "../support/cli";
import { anyPoints, CURVES_TO_TEST, POINT_CLASSES, smallOrderPoints, times } from "../support/curves";
import { bothWays, checked, draft, numbered, run } from "../support/modules";
import { ofBits, sample } from "../support/oracles";
import { quickTest } from "../support/projects";

/** The cofactors' prime factors, but for the largest in each G2, which is what remains. */
const COFACTOR_PRIMES = {
  "bls12-381-g1": [3n, 11n, 10_177n, 859_267n, 52_437_899n],
  "bls12-381-g2": [13n, 23n, 2713n, 11_953n, 262_069n],
  "bn254-g2": [10_069n, 5_864_401n, 1_875_725_156_269n],
};

function testPoints(name, Point) {
  const { n, h } = Point.CURVE();
  const [outside] = anyPoints(Point);
  const primes = COFACTOR_PRIMES[name] ?? (h === 1n ? [] : [2n]);
  const small = primes.flatMap((prime) => smallOrderPoints(Point, prime));
  const largest = name.endsWith("g2")
    ? [
        times(
          outside,
          primes.reduce((product, prime) => product * prime * prime, n),
        ),
      ]
    : [];
  const inside = times(Point.BASE, 0xabcdefn);
  return {
    inside,
    outside,
    points: [Point.ZERO, inside, outside, ...small, ...largest, ...small.slice(0, 1).map((T) => T.add(inside))],
  };
}

describe.each(CURVES_TO_TEST.map((name) => [name, POINT_CLASSES[name]]))("%s", (curve, Point) => {
  const { n, d } = Point.CURVE();
  const affine = (point) => (point.is0() && !d ? null : point.toAffine());

  test("every job and backend, on the identity, small orders and points outside the subgroup", async () => {
    const scalars = [
      0n,
      1n,
      -1n,
      7n,
      n,
      n - 1n,
      n + 1n,
      sample(ofBits(n.toString(2).length), 1)[0],
      -(n << 70n) - 12_345n,
    ];
    const jobsOn = (backend) => ({
      ...numbered(
        scalars.map((scalar, index) => ({
          job: "mul",
          curve,
          scalar,
          backend,
          method: index === 7 ? "auto" : "window",
        })),
      ),
      clear: { job: "clear-cofactor", curve, backend, method: "window" },
      check: { job: "subgroup-check", curve, backend, method: "window" },
    });
    // The kernel's fallback is the bigint backend's code, so that one is run through it.
    const [kernel, fallback] = await bothWays(jobsOn("wasm"));
    const [generic] = await bothWays(jobsOn("generic"));
    const { points, outside } = testPoints(curve, Point);

    for (const point of points) {
      const killed = times(point, n);
      const far = times(killed, -(1n << 70n)).add(times(point, -12_345n));
      const products = [
        Point.ZERO,
        point,
        point.negate(),
        times(point, 7n),
        killed,
        killed.subtract(point),
        killed.add(point),
        times(point, scalars[7]),
        far,
      ];
      const cleared = point.clearCofactor();
      for (const module of point === outside ? [kernel, fallback, generic] : [kernel, fallback]) {
        const results = [...scalars.map((_, index) => module[`f${index}`](point)), module.clear(point)];
        expect(
          results.map((result, index) => result instanceof Point && result.equals([...products, cleared][index])),
        ).not.toContain(false);
        expect(module.check(point)).toBe(killed.is0());
        if (module === generic) continue;
        expect([module.f3Affine(affine(point)), module.checkAffine(affine(point))]).toEqual([
          affine(products[3]),
          killed.is0(),
        ]);
      }
    }
    expect(generic.check(Point.BASE)).toBe(true);
  });

  test("the bigint backend, and points that do not belong", async () => {
    const [module] = await bothWays({ f: { job: "mul", curve, scalar: 1000, backend: "bigint", method: "binary" } });
    const { x, y } = Point.BASE.toAffine();
    expect(() => module.fAffine({ x, y: Point.Fp.add(y, Point.Fp.ONE) })).toThrow(/not on the curve/);
    expect(() => module.f(Point.fromAffine({ x, y: x }))).toThrow(/not on the curve/);
    for (const wrong of [undefined, 5n, {}, { x, y }]) expect(() => module.f(wrong)).toThrow(TypeError);
    expect(() => module.fAffine({ x: 1, y: 2 })).toThrow(TypeError);
    for (const Other of Object.values(POINT_CLASSES).filter((other) => other !== Point))
      expect(() => module.f(Other.BASE)).toThrow();
    expect(module.f(Point.BASE).equals(times(Point.BASE, 1000n))).toBe(true);
  });
});

quickTest("the kernel refuses coordinates out of range, all zero, or of another curve's identity", async () => {
  const [{ f, fAffine }] = await bothWays({ f: { job: "mul", curve: "p256", scalar: 5 } });
  const { BASE, Fp } = POINT_CLASSES.p256;
  const { x, y } = BASE.toAffine();
  expect(() => fAffine({ x: x + Fp.ORDER, y })).toThrow(/not in \[0, p\)/);
  expect(() => fAffine({ x: 0n, y: 0n })).toThrow(/not on the curve/);
  expect(() => f(Object.assign(Object.create(BASE.constructor.prototype), { X: 0n, Y: 0n, Z: 0n }))).toThrow(
    /not on the curve/,
  );
  expect(() => f(POINT_CLASSES.secp256k1.ZERO)).toThrow(/not on the curve/);
  expect(f(BASE).equals(BASE.multiply(5n))).toBe(true);
});

quickTest("the generic backend tells two curves over one field apart", async () => {
  const [{ f }] = await bothWays({ f: { job: "mul", curve: "ed448", scalar: 5, backend: "generic" } });
  expect(() => f(E448.BASE)).toThrow(/not on the curve/);
});

quickTest("a user's own full-size curve agrees with noble, and its header has no absolute path", async () => {
  const Point = POINT_CLASSES.jubjub;
  const { p, a, d, n, h } = Point.CURVE();
  const curve = { form: "edwards", p: `@${scratch({ "p.txt": String(p) }).path("p.txt")}`, a, d, n, h };
  const { code } = await generate({ job: "clear-cofactor", curve, effort: "fast" });
  const [point] = anyPoints(Point);
  expect(run(code).clearCofactor(point).equals(point.clearCofactor())).toBe(true);
  expect(code).toContain('"p":"@p.txt"');
});

quickTest("the known edge cases", async () => {
  const [Ed, G1] = [POINT_CLASSES.ed25519, POINT_CLASSES["bls12-381-g1"]];
  const module = await checked({
    timesN: { job: "mul", curve: "Ed25519", scalar: "ed25519.n" },
    inSubgroup: { job: "subgroup-check", curve: "ed25519" },
    times7: { job: "mul", curve: "BLS12-381-G1", scalar: 7 },
    timesR: { job: "mul", curve: "bls12_381_g1", scalar: "bls12_381.r" },
    clear: { job: "clear-cofactor", curve: "bls12-381-g1" },
    generic: { job: "subgroup-check", curve: "ed25519", backend: "generic" },
  });
  const functions = run(module.code);
  const [T, P] = [Ed.fromAffine({ x: 0n, y: Ed.Fp.ORDER - 1n }), G1.fromAffine({ x: 0n, y: 2n })];
  expect([functions.timesN(T).equals(T), functions.inSubgroup(T), functions.generic(T)]).toEqual([true, false, false]);
  expect([functions.times7(P).equals(P), functions.timesR(P).equals(P), functions.clear(P).is0()]).toEqual([
    true,
    true,
    true,
  ]);
  expect(module.code.match(/AGFzbQ/g)).toHaveLength(2);
});

quickTest.each(["secp256k1", "bn254-g1"])("GLV on %s halves the doublings, by any method", async (curve) => {
  const Point = POINT_CLASSES[curve];
  const methods = ["auto", "auto", "auto", "binary", "binary-backward", "window", "sptm", "cwm", "cwm-asa"];
  const scalars = sample(ofBits(253), methods.length).map((scalar, index) => (index % 2 === 0 ? scalar : -scalar));
  const module = await draft(
    numbered(
      methods.map((method, index) => ({ job: "mul", curve, method, scalar: scalars[index], signed: index !== 2 })),
    ),
  );
  const [functions, point] = [run(module.code), Point.BASE.double()];
  for (const [index, scalar] of scalars.entries())
    expect(functions[`f${index}`](point).equals(times(point, scalar))).toBe(true);
  expect(Number.parseInt(module.functions[0].cost, 10)).toBeLessThan(135);
});

quickTest("noble 1.9's points go in and come out", async () => {
  const cases = [
    ["secp256k1", secp1.Point],
    ["ed25519", ed1.Point],
    ["bls12-381-g2", bls1.G2.Point],
  ];
  const scalar = 0x1234_5678_9abcn;
  for (const backend of ["auto", "generic"]) {
    const [module] = await bothWays(
      numbered(cases.map(([curve]) => ({ job: "mul", curve, scalar, backend, method: "window" }))),
    );
    for (const [index, [, { BASE }]] of cases.entries())
      expect(module[`f${index}`](BASE.double()).equals(BASE.multiply(2n * scalar))).toBe(true);
  }
});

quickTest("a given signed chain is used for the scalar as it stands", async () => {
  const chain = await findChain(31n, { signed: true });
  const { code, functions } = await generate({ job: "mul", curve: "secp256k1", scalar: -31, chain });
  const { BASE } = POINT_CLASSES.secp256k1;
  expect([run(code).mul(BASE).equals(times(BASE, -31n)), functions[0].cost]).toEqual([
    true,
    "5 doublings, 1 addition, 2 registers",
  ]);
});

quickTest.each([
  ["p265", /did you mean "p256"/],
  ["bls12-381", /has two groups/],
  [{ form: "weierstrass", p: 15, a: 1, b: 1 }, /not a prime/],
  [{ form: "weierstrass", p: 23, a: -3, b: 2 }, /singular/],
  [{ form: "montgomery", p: 23, a: 2 }, /singular/],
  [{ form: "edwards", p: 13, a: 1, d: 4 }, /a is a square and d is not/],
  [{ form: "weierstrass", p: 23, a: 1, b: 1 }, /needs the subgroup's order/],
  [{ form: "weierstrass", p: 23, a: 1, b: 1, n: 29 }, /does not have h \* n points/],
  [{ form: "weierstrass", p: 7, a: 0, b: 4, n: 2, h: 3 }, /does not have h \* n points/],
  [{ form: "weierstrass", p: "p256.p", a: -3, b: 7, n: "p256.n" }, /does not have h \* n points/],
  ['{ "form": "edwards", "p": 13, "a": 1, "b": 2 }', /unknown key "b"/],
])("refuses the curve %j", async (curve, message) => {
  await expect(generate({ job: "clear-cofactor", curve })).rejects.toThrow(message);
});

quickTest("functions over one prime share a kernel, and name the prime once", async () => {
  const { code } = await checked({
    root: { job: "sqrt", modulus: "ed25519.p" },
    edwards: { job: "mul", curve: "ed25519", scalar: 9 },
    ladder: { job: "mul", curve: "x25519", scalar: 9 },
  });
  expect([code.match(/AGFzbQ/g).length, code.match(/0x7f{61}edn/g).length]).toEqual([1, 1]);
});

quickTest.each([
  ["bls12-381-g1", 135],
  ["bls12-381-g2", 70],
  ["bn254-g2", 70],
  ["ed25519", 255],
])("assuming the subgroup of %s takes under %i doublings", async (curve, most) => {
  const { BASE, ZERO, Fn } = POINT_CLASSES[curve];
  const scalars = [
    0n,
    1n,
    Fn.ORDER - 1n,
    Fn.ORDER,
    0xd201000000010000n * 12_345n + 7n,
    -(3n ** 200n),
    ...sample(ofBits(253), 2),
  ];
  const jobs = numbered(scalars.map((scalar) => ({ job: "mul", curve, scalar, assumeSubgroup: true })));
  const { code, functions } = await checked({ ...jobs, generic: { ...jobs.f5, backend: "generic" } });
  expect(functions.slice(0, -1).every(({ cost }) => Number.parseInt(cost, 10) < most)).toBe(true);
  const module = run(code);
  for (const point of [ZERO, BASE.double()]) {
    expect(scalars.map((scalar, index) => module[`f${index}`](point).equals(times(point, scalar)))).not.toContain(
      false,
    );
    expect(module.generic(point).equals(times(point, scalars[5]))).toBe(true);
  }
});

quickTest.each(["ed25519", "ed448", "jubjub", "babyjubjub"])(
  "the residue test on %s knows every coset, and every point of small order",
  async (curve) => {
    const Point = POINT_CLASSES[curve];
    const [torsion] = smallOrderPoints(Point, 2n);
    const members = [
      Point.ZERO,
      Point.BASE,
      Point.BASE.negate(),
      ...sample(ofBits(60), 12).map((k) => times(Point.BASE, k)),
    ];
    const job = { job: "subgroup-check", curve };
    const { functions } = await draft({ f: job, g: { ...job, signed: true } });
    expect(functions.map(({ cost }) => /squarings/.test(cost))).toEqual([true, false]);
    for (const { f } of await bothWays({ f: job })) {
      for (let k = 0n; k < Point.CURVE().h; k++)
        expect(members.map((point) => f(point.add(times(torsion, k))))).toEqual(members.map(() => k === 0n));
    }
  },
);
