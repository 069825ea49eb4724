import { bls12_381 } from "@noble/curves/bls12-381.js";
import { expect, test } from "vitest";
import { bothWays, checked } from "../support/modules";
import { ofBits, residue, sample } from "../support/oracles";
import { upTo } from "../support/toy-curves";

function jobsIn(field, exponent) {
  const job = (name, more) => ({ job: name, fp2: true, ...field, ...more });
  return {
    pow: job("pow", { exponent }),
    one: job("pow", { exponent: 0n }),
    sqrt: job("sqrt"),
    invert: job("invert", { effort: null }),
    invertByPower: job("invert"),
    legendre: job("legendre", { effort: null, variableTime: true }),
    legendreByPower: job("legendre"),
  };
}

const productIn = (p, N) => (a, b) => ({
  c0: residue(a.c0 * b.c0 + N * a.c1 * b.c1, p),
  c1: residue(a.c0 * b.c1 + a.c1 * b.c0, p),
});

// p is 3 mod 4, 5 mod 8 and 1 mod 16.
test.each([
  [3n, -1n],
  [7n, -1n],
  [7n, 3n],
  [13n, 2n],
  [17n, -3n],
])("every element of the field with p = %s and u^2 = %s", async (p, nonResidue) => {
  const [times, ONE] = [productIn(p, nonResidue), { c0: 1n, c1: 0n }];
  const elements = upTo(p).flatMap((c0) => upTo(p).map((c1) => ({ c0, c1 })));
  const squares = new Set(elements.map((x) => String(Object.values(times(x, x)))));
  for (const module of await bothWays(jobsIn({ modulus: p, nonResidue }, 11n))) {
    for (const x of elements) {
      const symbol = x.c0 + x.c1 === 0n ? 0 : squares.has(String(Object.values(x))) ? 1 : -1;
      expect([module.legendre(x), module.legendreByPower(x)]).toEqual([symbol, symbol]);
      expect([module.pow({ c0: x.c0 - p, c1: x.c1 + p }), module.one(x)]).toEqual([
        Array(11).fill(x).reduce(times),
        ONE,
      ]);
      if (symbol < 0) expect(() => module.sqrt(x)).toThrow(RangeError);
      else expect(times(module.sqrt(x), module.sqrt(x))).toEqual(x);
      for (const invert of [module.invert, module.invertByPower]) {
        if (symbol === 0) expect(() => invert(x)).toThrow(RangeError);
        else expect(times(invert(x), x)).toEqual(ONE);
      }
    }
    for (const bad of [1n, null, { c0: 1n }]) expect(() => module.one(bad)).toThrow(TypeError);
  }
});

test("BLS12-381's field agrees with noble's", async () => {
  const [{ Fp, Fp2 }, [exponent]] = [bls12_381.fields, sample(ofBits(500), 1)];
  for (const module of await bothWays(jobsIn({ modulus: Fp.ORDER }, exponent))) {
    for (const c0 of sample(ofBits(380), 4)) {
      for (const x of [
        { c0, c1: Fp.sqr(c0) },
        { c0, c1: 0n },
        { c0: 0n, c1: c0 },
      ]) {
        expect([module.pow(x), module.invert(x)]).toEqual([Fp2.pow(x, exponent), Fp2.inv(x)]);
        expect([x, Fp2.neg(x)]).toContainEqual(module.sqrt(Fp2.sqr(x)));
        expect(module.legendre(Fp2.mul(Fp2.sqr(x), { c0: 1n, c1: 1n }))).toBe(-1);
      }
    }
  }
});

test("a large non-residue, with many twos in p - 1", async () => {
  const [p, N] = [2n ** 224n - 2n ** 96n + 1n, 11n * 3n ** 130n];
  const x = { c0: 5n ** 90n, c1: 7n ** 70n };
  const [times, jobs] = [productIn(p, N), jobsIn({ modulus: p, nonResidue: N }, 2n)];
  await checked(jobs);
  for (const { sqrt, pow } of await bothWays(jobs)) expect(pow(sqrt(times(x, x)))).toEqual(times(x, x));
});

test.each([
  [{ job: "sqrt", modulus: 13n, fp2: true }, /-1 is a square.*such as 2/],
  [{ job: "sqrt", modulus: 2n, fp2: true }, /odd prime/],
  [{ job: "sqrt", modulus: 7n, nonResidue: 3n }, /without `fp2`/],
  [{ job: "pow", exponent: 3n, modulus: 15n, fp2: true }, /not prime/],
  [{ job: "pow", exponent: 3n, fp2: true }, /needs `modulus`/],
  [{ job: "pow", modulus: 7n, fp2: true }, /fixed exponent/],
])("%o is refused", async (job, message) => {
  await expect(checked({ f: job })).rejects.toThrow(message);
});
