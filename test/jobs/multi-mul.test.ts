import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { affineAdd, affineTimes, anyPoints, CURVES_TO_TEST, POINT_CLASSES, times } from "../support/curves";
import { eip197 } from "../support/groth16";
import { bothWays, draft, numbered, run } from "../support/modules";
import { ofBits, sample } from "../support/oracles";
import { IS_SLOW, quickTest } from "../support/projects";
import { pointsOf, TOY_CURVES, upTo } from "../support/toy-curves";

const affine = (point) => (point.is0() && point.T === undefined ? null : point.toAffine());

describe.each(CURVES_TO_TEST)("on %s", (curve) => {
  const Point = POINT_CLASSES[curve];
  const [any] = anyPoints(Point);

  test.each([false, true])("sums of each size, with assumeSubgroup: %s", async (assumeSubgroup) => {
    // Few distinct multiples of one point, so that equal and opposite ones meet all the time.
    const base = assumeSubgroup ? Point.BASE : any;
    const multiples = Array.from({ length: 41 }, (_, i) => affine(times(base, BigInt(i - 20))));
    const scalars = sample(fc.oneof(ofBits(248), fc.constantFrom(0n, 1n, 2n ** 248n - 1n)), 1100);
    const [onKernel, onBigint] = await bothWays({ f: { job: "multi-mul", curve, assumeSubgroup, effort: null } });
    for (const count of [0, 1, 2, 23, 33, 1100]) {
      const factors = sample(fc.integer({ min: -20, max: 20 }), count + 1).slice(1);
      const points = factors.map((factor) => multiples[factor + 20]);
      const sumWith = (weights) =>
        affine(
          times(
            base,
            factors.reduce((sum, factor, i) => sum + BigInt(factor) * weights[i], 0n),
          ),
        );
      const own = scalars.slice(0, count);
      for (const { f, fWith, fSum } of count > 33 ? [onKernel] : [onKernel, onBigint]) {
        const prepared = fWith(points);
        expect(fSum(points)).toEqual(sumWith(own.map(() => 1n)));
        expect(f(points.toReversed(), own.toReversed())).toEqual(sumWith(own));
        // The calls above have written other points where these were.
        expect(prepared(own)).toEqual(sumWith(own));
        f(
          points.map(() => multiples[0]),
          own,
        );
        expect(prepared(own.map(() => scalars[0]))).toEqual(sumWith(own.map(() => scalars[0])));
      }
    }
  });

  test("encode is the inverse of decode, and agrees with noble", async () => {
    for (const { encode, decode } of await bothWays({
      encode: { job: "encode", curve, effort: null },
      decode: { job: "decode", curve },
    })) {
      for (const point of [3n, 4n, 5n].map((k) => Point.BASE.multiply(k))) {
        for (const flag of encode.length === 1 && curve.startsWith("bn254") ? [undefined] : [true, false])
          expect(encode(point.toAffine(), flag)).toEqual(
            curve.startsWith("bn254") ? eip197(point) : point.toBytes(flag),
          );
      }
      expect(decode(encode(Point.ZERO))).toEqual(affine(Point.ZERO));
    }
  });
});

quickTest("every point of toy curves, where small orders are all there is", async () => {
  const [module] = await bothWays(numbered(TOY_CURVES.map((curve) => ({ job: "multi-mul", curve, effort: null }))));
  for (const [i, curve] of TOY_CURVES.entries()) {
    const points = [0, 1, 2, 3].flatMap((i) => pointsOf(curve).slice(i % 2));
    for (const count of [3, points.length]) {
      const scalars = sample(fc.bigInt(0n, 255n), count);
      const expected = scalars.reduce(
        (sum, k, j) => affineAdd(curve, sum, affineTimes(curve, points[j], k)),
        affineTimes(curve, points[0], 0n),
      );
      expect(module[`f${i}`](points.slice(0, count), scalars)).toEqual(expected);
    }
  }
});

test.runIf(IS_SLOW)("more points than one share holds, in bounded memory", async () => {
  const { BASE } = POINT_CLASSES["bls12-381-g1"];
  const multiples = [1n, 2n, 3n, 4n, 5n].map((k) => BASE.multiply(k).toAffine());
  const points = Array.from({ length: 70_000 }, (_, i) => multiples[i % 5]);
  const scalars = points.map((_, i) => (3n ** 150n * BigInt(i + 1) ** 9n) % 2n ** 255n);
  const sizes = [];
  function Instance(module) {
    const { exports } = new WebAssembly.Instance(module);
    const room = (count) => [exports.room(count), sizes.push(exports.memory.buffer.byteLength)][0];
    return { exports: { ...exports, room } };
  }
  const { code } = await draft({ f: { job: "multi-mul", curve: "bls12-381-g1", assumeSubgroup: true, effort: null } });
  const { f } = run(code, { Module: WebAssembly.Module, Instance });
  f(points.slice(0, 65_536), scalars.slice(0, 65_536));
  const afterOneShare = sizes.at(-1);
  expect(f(points, scalars)).toEqual(
    times(
      BASE,
      scalars.reduce((sum, k, i) => sum + k * BigInt((i % 5) + 1), 0n),
    ).toAffine(),
  );
  expect(sizes.at(-1)).toBe(afterOneShare);
  expect(afterOneShare).toBeLessThan(64e6);
});

quickTest("memory that cannot grow is an error, and no refusal of the input", async () => {
  function Instance(module) {
    return { exports: { ...new WebAssembly.Instance(module).exports, room: () => -1 } };
  }
  const { code } = await draft({ f: { job: "multi-mul", curve: "bn254-g1", effort: null } });
  const { f } = run(code, { Module: WebAssembly.Module, Instance });
  expect(() => f([{ x: 1n, y: 2n }], [1n])).toThrow(new Error("the kernel's memory cannot grow"));
});

quickTest("Zcash's sign is that of c0 where c1 is 0", async () => {
  // y^2 = x^3 + 4 + 4i is real where 3 c0^2 c1 - c1^3 + 4 = 0.
  const { Fp: Fp2 } = POINT_CLASSES["bls12-381-g2"];
  const { Fp } = POINT_CLASSES["bls12-381-g1"];
  const points = upTo(20).flatMap((c1) => {
    try {
      const x = { c0: Fp.sqrt(Fp.div(Fp.create(c1 ** 3n - 4n), 3n * c1)), c1 };
      const c0 = Fp.sqrt(Fp.add(Fp2.pow(x, 3n).c0, 4n));
      return [c0, Fp.neg(c0)].map((own) => ({ x, y: { c0: own, c1: 0n } }));
    } catch {
      return [];
    }
  });
  expect(points.length).toBeGreaterThan(1);
  const curve = "bls12-381-g2";
  const jobs = {
    encode: { job: "encode", curve, effort: null },
    decode: { job: "decode", curve, noSubgroupCheck: true },
  };
  const [{ encode, decode }] = await bothWays(jobs);
  for (const point of points) {
    expect(encode(point)[0] >> 5).toBe(2n * point.y.c0 > Fp.ORDER ? 0b101 : 0b100);
    expect(decode(encode(point))).toEqual(point);
  }
});
