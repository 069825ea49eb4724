import { checkPrimeSync, generatePrimeSync } from "node:crypto";
import { expect, test } from "vitest";
import { evaluate, generate } from "../../src/index.js";
import { bothWays, checked } from "../support/modules";
import { ofBits, power, residue, sample } from "../support/oracles";

const jobsFor = (modulus) =>
  Object.fromEntries(
    ["invert", "legendre"].flatMap((job) =>
      [false, true].map((variableTime) => [
        `${job}${Number(variableTime)}`,
        { job, modulus, variableTime, effort: null },
      ]),
    ),
  );

/** The inputs on which any of the four functions is wrong. */
function failures(
  { invert0, invert1, legendre0, legendre1 },
  p,
  inputs,
  symbolOf = (x) => Number((power(x, p >> 1n, p) + 1n) % p) - 1,
) {
  return inputs.filter((x) => {
    const inverts = (f) => x % p === 0n || (f(x) === residue(f(x), p) && residue(f(x) * x, p) === 1n);
    const symbol = symbolOf(x);
    return !(inverts(invert0) && inverts(invert1) && legendre0(x) === symbol && legendre1(x) === symbol);
  });
}

// 13 bits are the most that one batch serves.
test.each([3n, 5n, 7n, 11n, 17n, 103n, 257n, 8179n, 8191n, 8209n])("every residue modulo %i", async (p) => {
  const inputs = Array.from({ length: Number(p) + 4 }, (_, i) => BigInt(i - 2));
  for (const module of await bothWays(jobsFor(p))) {
    expect(failures(module, p, inputs)).toEqual([]);
    for (const f of [module.invert0, module.invert1]) expect(() => f(p)).toThrow(RangeError);
  }
});

test("primes on both sides of limb boundaries, with inputs that are tiny, huge or powers of two", async () => {
  const sized = [29, 30, 31, 59, 60, 61, 64, 65, 89, 90, 239, 240, 256].map((bits) =>
    generatePrimeSync(bits, { bigint: true }),
  );
  for (const p of [...sized, ...["goldilocks.p", "stark.p", "bls12_381.p", "p521.p"].map((name) => evaluate(name))]) {
    const powers = [1n, 29n, 30n, 31n, 60n, 200n].flatMap((k) => [1n << k, p - (1n << k), (p >> k) | 1n]);
    const inputs = [0n, 1n, 2n, 3n, -1n, -2n, p >> 1n, ...powers, ...sample(ofBits(600), 40)];
    for (const module of await bothWays(jobsFor(p))) expect(failures(module, p, inputs), `modulo ${p}`).toEqual([]);
  }
});

test("a prime of 4096 bits, where -1 is no square", async () => {
  const p = evaluate("modp4096.p");
  const squares = sample(ofBits(4000), 3).map((x) => x * x);
  for (const module of await bothWays(jobsFor(p)))
    expect(failures(module, p, [...squares, ...squares.map((x) => -x)], (x) => (x > 0n ? 1 : -1))).toEqual([]);
});

/** The published bound, written out here so that a wrong one in the product shows. */
const stepBound = (bits) => Math.ceil((9437 * bits + 1) / 4096);

function stepsTaken(modulus, x) {
  let steps = 0;
  for (let [delta, f, g] = [0.5, modulus, x]; g !== 0n; steps++) {
    if (delta > 0 && g & 1n) [delta, f, g] = [-delta, g, -f];
    [delta, g] = [delta + 1, (g + (g & 1n) * f) >> 1n];
  }
  return steps;
}

/** Runs the steps backwards from their end, and keeps the pairs that have grown least. */
function slowestInput(bits) {
  let [beam, slowest] = [[-1.5, -0.5, 0.5].map((delta) => ({ delta, f: 1n, g: -1n })), undefined];
  for (let step = 1; step < stepBound(bits); step++) {
    const earlier = beam.flatMap(({ delta, f, g }) => [
      { delta: delta - 1, f, g: 2n * g },
      ...(delta < 1
        ? [
            { delta: delta - 1, f, g: 2n * g - f },
            { delta: 1 - delta, f: f - 2n * g, g: f },
          ]
        : []),
    ]);
    const size = ({ delta, f, g }) => Math.hypot(Number(f), Number(g) * 2 ** delta) * 2 ** Math.max(0, -delta);
    beam = earlier
      .map((state) => [size(state), state])
      .sort(([left], [right]) => left - right)
      .slice(0, 600)
      .map(([, state]) => state);
    for (const { delta, f, g } of beam) {
      const [p, x] = f < 0n ? [-f, -g] : [f, g];
      if (delta === 0.5 && p >> BigInt(bits - 1) === 1n && x > 0n && x < p && checkPrimeSync(p))
        slowest = { p, x, steps: stepsTaken(p, x) };
    }
  }
  return slowest;
}

// At these sizes the bound just fills its last batch, so a batch fewer would give a wrong result.
test.each([26, 65, 260])("an input of %i bits that needs nearly all the steps", async (bits) => {
  const { p, x, steps } = slowestInput(bits);
  expect(steps).toBeGreaterThan(stepBound(bits) - 20);
  expect(steps).toBeLessThanOrEqual(stepBound(bits));
  for (const module of await bothWays(jobsFor(p))) expect(failures(module, p, [x])).toEqual([]);
});

test("a chain, a template or a search option gives the power", async () => {
  const costOf = async (keys) => (await generate({ job: "invert", modulus: 103, ...keys })).functions[0].cost;
  expect(await costOf({})).toBe("30 division steps");
  for (const keys of [{ effort: "fast" }, { squareCost: 1 }, { template: "c" }])
    expect(await costOf(keys)).toMatch(/squarings/);
  await expect(costOf({ effort: "fast", variableTime: true })).rejects.toThrow(/no variable-time form/);
  const { code } = await checked(
    Object.fromEntries(Object.entries(jobsFor(103)).map(([name, job]) => [name, { ...job, backend: "bigint" }])),
  );
  expect(code).not.toContain("WebAssembly");
});
