import { expect, test } from "vitest";
import { affineTimes } from "../support/curves";
import { bothWays, checked, numbered } from "../support/modules";
import { residue } from "../support/oracles";

import { isOn, pairsOf, pointsOf, TOY_CURVES, upTo } from "../support/toy-curves";

test.each(TOY_CURVES)("every point and scalar of the $form curve with p = $p, a = $a", async (curve) => {
  const [{ form, n, h }, points] = [curve, pointsOf(curve)];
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
    for (const off of pairsOf(curve).filter((pair) => !isOn(curve, pair)))
      expect(() => module.checkAffine(off)).toThrow(RangeError);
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
