import fc from "fast-check";
import { expect, test } from "vitest";
import { generate } from "../../src/index.js";
import {
  affineAdd,
  affineTimes,
  anyPoints,
  CURVES_TO_TEST,
  POINT_CLASSES,
  smallOrderPoints,
  times,
} from "../support/curves";
import { bothWays, checked, numbered, run } from "../support/modules";
import { ofBits, power, residue, sample } from "../support/oracles";
import { quickTest } from "../support/projects";
import { pointsOf, TOY_CURVES, upTo } from "../support/toy-curves";

const runTime = (job) => ({ ...job, effort: null });
const TIMINGS = [{}, { variableTime: true }];

quickTest.each([1n, 2n, 3n, 1000n, 2n ** 64n, 2n ** 255n - 19n, ...sample(ofBits(1100), 1).map((m) => m | 1n)])(
  "powers modulo %s, of any base and of a fixed one",
  async (modulus) => {
    const bases = [0n, -1n, modulus + 5n];
    const jobs = [{}, { bits: 1 }, { bits: 77 }].flatMap((size) =>
      TIMINGS.flatMap((timing) =>
        [undefined, ...bases].map((base) => runTime({ job: "pow", modulus, base, ...size, ...timing })),
      ),
    );
    for (const module of await bothWays(numbered(jobs))) {
      for (const [index, { base, bits = 8 * Math.ceil(modulus.toString(2).length / 8) }] of jobs.entries()) {
        const [limit, x] = [1n << BigInt(bits), base ?? -(modulus ** 2n) / 7n];
        const call = (e) => (base === undefined ? module[`f${index}`](x, e) : module[`f${index}`](e));
        for (const e of [0n, 1n, limit - 1n, ...sample(ofBits(bits), 1)]) expect(call(e)).toBe(power(x, e, modulus));
        for (const e of [-1n, limit]) expect(() => call(e)).toThrow(RangeError);
        expect(() => call(1)).toThrow(TypeError);
      }
    }
  },
);

test.each(CURVES_TO_TEST)("multiples on %s equal noble's", async (curve) => {
  const Point = POINT_CLASSES[curve];
  const { n, h } = Point.CURVE();
  const jobs = TIMINGS.flatMap((timing) => [timing, { ...timing, assumeSubgroup: true }, { ...timing, base: "G" }]);
  const modules = await bothWays({
    ...numbered(jobs.map((job) => runTime({ job: "mul", curve, ...job }))),
    both: runTime({ job: "double-mul", curve }),
    bothInside: runTime({ job: "double-mul", curve, assumeSubgroup: true }),
  });
  const [top, [some]] = [(1n << BigInt(8 * Math.ceil(n.toString(2).length / 8))) - 1n, sample(ofBits(240), 1)];
  const [G, [outside]] = [Point.BASE, anyPoints(Point)];
  const inside = [Point.ZERO, G, G.negate()];
  const small = h % 2n === 0n ? smallOrderPoints(Point, 2n) : h % 3n === 0n ? smallOrderPoints(Point, 3n) : [];
  const affine = (point) => (point.is0() && !Point.CURVE().d ? null : point.toAffine());

  for (const k of [0n, 1n, n - 1n, n, top, some]) {
    const ofBase = times(G, k);
    for (const point of [...inside, outside, ...small.slice(0, 1)]) {
      const product = times(point, k);
      // The fallback is slow, and runs the same formulas.
      for (const module of k === some ? modules : modules.slice(0, 1)) {
        for (const [index, { base, assumeSubgroup }] of jobs.entries()) {
          if (base) expect(module[`f${index}`](k)).toEqual(affine(ofBase));
          else if (inside.includes(point) || !assumeSubgroup)
            expect(module[`f${index}`](point, k).equals(product)).toBe(true);
        }
        expect(module.bothAffine(k, affine(point), k)).toEqual(affine(ofBase.add(product)));
        expect(module.bothWith(affine(point))(k, k)).toEqual(affine(ofBase.add(product)));
        if (inside.includes(point)) expect(module.bothInside(1n, point, k).equals(G.add(product))).toBe(true);
      }
    }
  }
  expect(() => modules[0].f0(G, top + 1n)).toThrow(RangeError);
  expect(() => modules[0].both(-1n, G, 1n)).toThrow(RangeError);
});

quickTest.each(TOY_CURVES)("every point, base and scalar of the $form curve with p = $p, a = $a", async (curve) => {
  const points = pointsOf(curve);
  const bases = points.filter((point) => point).slice(-9);
  const modules = await bothWays({
    ...numbered(TIMINGS.map((timing) => runTime({ job: "mul", curve, ...timing }))),
    ...Object.fromEntries(
      bases.flatMap((base, i) => [
        [`base${i}`, runTime({ job: "mul", curve, base })],
        [`both${i}`, runTime({ job: "double-mul", curve, base })],
      ]),
    ),
  });
  for (const module of modules) {
    const staying = new Map(points.map((point) => [point, module.both0With(point)]));
    for (const k of [...upTo(40), 255n]) {
      const ofBases = bases.map((base) => affineTimes(curve, base, 255n - k));
      expect(bases.map((_, i) => module[`base${i}`](255n - k))).toEqual(ofBases);
      for (const point of points) {
        const product = affineTimes(curve, point, k);
        expect([module.f0Affine(point, k), module.f1Affine(point, k)]).toEqual([product, product]);
        expect(staying.get(point)(255n - k, k)).toEqual(affineAdd(curve, ofBases[0], product));
        expect(bases.map((_, i) => module[`both${i}Affine`](255n - k, point, k))).toEqual(
          ofBases.map((ofBase) => affineAdd(curve, ofBase, product)),
        );
      }
    }
  }
});

quickTest("a table meets equal points, opposite points and the identity on a curve of about 2,000 points", async () => {
  const curve = { form: "weierstrass", p: 2003n, a: 2n, b: 15n };
  const points = pointsOf(curve);
  const base = points.find((point) => point && affineTimes(curve, point, 2n ** 20n * 720720n));
  const jobs = TIMINGS.map((timing) => runTime({ job: "mul", curve, base, bits: 16, ...timing }));
  const [module] = await bothWays({ ...numbered(jobs), both: runTime({ job: "double-mul", curve, base, bits: 16 }) });
  for (let k = 0n, sum = null; k < 7000n; k++, sum = affineAdd(curve, sum, base))
    expect([module.f0(k), module.f1(k), module.bothAffine(k / 3n, base, k - k / 3n)]).toEqual([sum, sum, sum]);
});

quickTest("every u, base and scalar of a ladder, twist included", async () => {
  const [p, A] = [31n, 6n];
  const curve = { form: "montgomery", p, a: A };
  const jobs = numbered(upTo(p).map((base) => runTime({ job: "mul", curve, base })));
  for (const module of await bothWays({ ...jobs, any: runTime({ job: "mul", curve }) })) {
    for (const u of upTo(p)) {
      const B = residue(u ** 3n + A * u * u + u, p);
      for (const k of [...upTo(40), 255n]) {
        const x = affineTimes({ p, a: 1n, A, B: B || 1n }, { x: u, y: B ? 1n : 0n }, k)?.x ?? 0n;
        for (const call of [() => module.any(Uint8Array.of(Number(u)), k), () => module[`f${u}`](k)]) {
          if (x === 0n) expect(call).toThrow(/all zero/);
          else expect(call()).toEqual(Uint8Array.of(Number(x)));
        }
      }
    }
  }
});

quickTest("scalars longer than the order are split rightly", async () => {
  const { BASE } = POINT_CLASSES.secp256k1;
  const [{ f0, f1 }] = await bothWays(
    numbered(TIMINGS.map((timing) => runTime({ job: "mul", curve: "secp256k1", bits: 600, ...timing }))),
  );
  fc.assert(
    fc.property(ofBits(600), (k) => [f0, f1].every((f) => f(BASE, k).equals(times(BASE, k)))),
    { numRuns: 10 },
  );
});

quickTest("a table too large to keep serves several digits with each row", async () => {
  const [{ BASE }, [k]] = [POINT_CLASSES.ed25519, sample(ofBits(2500), 1)];
  const jobs = TIMINGS.map((timing) => runTime({ job: "mul", curve: "ed25519", base: "G", bits: 2500, ...timing }));
  const [{ f0, f1 }] = await bothWays(numbered(jobs));
  expect([f0(k), f1(k)]).toEqual(Array(2).fill(times(BASE, k).toAffine()));
});

quickTest("one of noble's points serves as a base", async () => {
  const base = POINT_CLASSES.p256.BASE.double();
  const { code } = await generate({ job: "mul", curve: "p256", base, bits: 8 }, { name: "f" });
  expect(run(code).f(3n)).toEqual(times(base, 3n).toAffine());
});

quickTest("a secret base reaches no comment and no error", async () => {
  const jobFor = (base) => ({ job: "mul", curve: "x25519", base, bits: 8, embedSecret: true });
  const { code, declarations } = await generate(jobFor("0xdeadbeefcafe"), { format: "esm" });
  expect(`${declarations}${code.match(/^\s*(\/\/|\/?\*).*/gm)}`).not.toMatch(/deadbeef|244837814094590/);
  for (const base of ["0xdeadbeefg", '{ "x": deadbeef }'])
    expect(String(await generate(jobFor(base)).catch((error) => error))).toMatch(/^(?!.*deadbeef).*reveal the secret/);
});

quickTest("every shape passes the generator's own checks", async () => {
  const jobs = [
    ...["secp256k1", "ed25519", "x25519", "bn254-g2"].flatMap((curve) =>
      TIMINGS.flatMap((timing) => [undefined, "G"].map((base) => ({ job: "mul", curve, base, bits: 24, ...timing }))),
    ),
    { job: "double-mul", curve: "p256", backend: "bigint" },
    { job: "pow", modulus: 1000n, base: 3n },
  ];
  expect((await checked(numbered(jobs.map(runTime)))).code).toContain("export function f17(e: bigint | Uint8Array)");
});

quickTest.each([
  [{ job: "pow" }, /needs `modulus`/],
  [{ job: "pow", exponent: 3n, modulus: 7n, base: 2n }, /`base` would do nothing/],
  [{ job: "pow", modulus: 7n, effort: "max" }, /`effort` would do nothing/],
  [{ job: "mul", curve: "p256", embedSecret: true }, /`embedSecret` would do nothing/],
  [{ job: "mul", curve: "p256", base: "1, 2" }, /not on the curve/],
  [{ job: "mul", curve: TOY_CURVES[0], base: "G" }, /no generator/],
  [{ job: "double-mul", curve: "x25519" }, /u alone/],
  [{ job: "dh", curve: { form: "weierstrass", p: 1019, a: 1, b: 0, n: 17, h: 60, Gx: 0, Gy: 0 } }, /order n/],
  [
    { job: "dh", curve: { form: "montgomery", p: "2^255 - 19", a: 486662, n: "x25519.n", h: 8, Gx: 0, Gy: 0 } },
    /order n/,
  ],
  [{ job: "dh", curve: "ed25519" }, /Weierstrass and Montgomery/],
  [{ job: "dh", curve: "p256", group: "ffdhe2048" }, /just one/],
])("%o is refused", async (job, message) => {
  await expect(checked({ f: { effort: null, ...job } })).rejects.toThrow(message);
});
