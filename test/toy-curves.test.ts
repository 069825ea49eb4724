import { expect, test } from "vitest";
import { affineTimes } from "./support/curves";
import { bothWays, checked, numbered } from "./support/modules";
import { residue } from "./support/oracles";

const upTo = (count) => Array.from({ length: Number(count) }, (_, index) => BigInt(index));

// Groups of prime order, cyclic with even order, and not cyclic; with a = 0, a = -3 and any a.
test.each([
  { form: "weierstrass", p: 5n, a: 2n, b: 0n, n: 2n, h: 1n },
  { form: "weierstrass", p: 23n, a: 1n, b: 1n, n: 7n, h: 4n },
  { form: "weierstrass", p: 19n, a: 0n, b: 5n, n: 3n, h: 9n },
  { form: "weierstrass", p: 23n, a: -1n, b: 0n, n: 3n, h: 8n },
  { form: "weierstrass", p: 17n, a: 2n, b: 2n, n: 19n, h: 1n },
  { form: "weierstrass", p: 11n, a: -3n, b: 0n, n: 3n, h: 4n },
  { form: "edwards", p: 13n, a: 1n, d: 2n, n: 2n, h: 4n },
  { form: "edwards", p: 17n, a: -1n, d: 6n, n: 5n, h: 4n },
])("every point and scalar of the $form curve with p = $p, a = $a", async (curve) => {
  const { form, p, a, b, d, n, h } = curve;
  const pairs = upTo(p).flatMap((x) => upTo(p).map((y) => ({ x, y })));
  const isOn = ({ x, y }) =>
    (form === "edwards" ? a * x * x + y * y - 1n - d * x * x * y * y : x ** 3n + a * x + b - y * y) % p === 0n;
  const points = [...pairs.filter(isOn), ...(form === "edwards" ? [] : [null])];
  expect(BigInt(points.length)).toBe(n * h);

  const scalars = [...upTo(n * h + 5n).map((k) => k - 2n), 1_000_003n];
  const jobs = numbered(scalars.map((scalar) => ({ job: "mul", curve, scalar })));
  const cofactorJobs = { clear: { job: "clear-cofactor", curve }, check: { job: "subgroup-check", curve } };
  await checked(cofactorJobs);
  for (const module of await bothWays({ ...jobs, ...cofactorJobs })) {
    for (const point of points) {
      expect(scalars.map((_, index) => module[`f${index}Affine`](point))).toEqual(
        scalars.map((k) => affineTimes(curve, point, k)),
      );
      expect(module.clearAffine(point)).toEqual(affineTimes(curve, point, h));
      const killed = affineTimes(curve, point, n);
      expect(module.checkAffine(point)).toBe(form === "edwards" ? killed.x === 0n && killed.y === 1n : killed === null);
    }
    for (const off of pairs.filter((pair) => !isOn(pair))) expect(() => module.checkAffine(off)).toThrow(RangeError);
  }
});

// The first has one point of order 2, and the second three.
test.each([
  { form: "montgomery", p: 29n, a: 6n },
  { form: "montgomery", p: 31n, a: 6n },
])("every u and scalar of a ladder with p = $p, twist included", async (curve) => {
  const { p, a: A } = curve;
  const scalars = upTo(48).map((k) => k - 2n);
  for (const module of await bothWays(numbered(scalars.map((scalar) => ({ job: "mul", curve, scalar }))))) {
    for (const u of upTo(p)) {
      const B = residue(u ** 3n + A * u * u + u, p);
      const products = scalars.map(
        (k) => affineTimes({ p, a: 1n, A, B: B || 1n }, { x: u, y: B ? 1n : 0n }, k)?.x ?? 0n,
      );
      for (const [index, x] of products.entries()) {
        const call = () => module[`f${index}`](Uint8Array.of(Number(u)));
        if (x === 0n) expect(call).toThrow(/all zero/);
        else expect(call()).toEqual(Uint8Array.of(Number(x)));
      }
    }
  }
});
