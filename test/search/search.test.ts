import fc from "fast-check";
import { expect, test } from "vitest";
import { findChain, formatChain, parseChain } from "../../src/index.js";
import { runAttempt } from "../../src/search/attempt.js";
import { ALL_RULES, AscendingSearch } from "../../src/search/exact/ascending.js";
import { searchExactly } from "../../src/search/exact/exact.js";
import { attemptsAt } from "../../src/search/schedule.js";
import { exponents, replaySteps } from "../support/oracles";

const OTHER_METHODS = ["binary", "binary-backward", "window", "sptm", "cwm", "cwm-asa", "exact"];

test("every method gives a true chain, and auto never costs more", async () => {
  const check = async (exponent, squareCost, signed) => {
    const options = { squareCost, signed, effort: "fast" };
    const cost = (chain) => chain.additions + squareCost * chain.doublings;
    const auto = await findChain(exponent, options);
    for (const chain of [
      auto,
      ...(await Promise.all(OTHER_METHODS.map((method) => findChain(exponent, { ...options, method })))),
    ]) {
      expect(replaySteps(chain.steps)).toBe(exponent);
      expect(chain).toMatchObject({ exponent, length: chain.steps.length, additions: chain.length - chain.doublings });
      expect(signed || chain.steps.every(({ op }) => op === "add")).toBe(true);
      expect(cost(auto)).toBeLessThanOrEqual(cost(chain) + 1e-6);
    }
  };
  await fc.assert(fc.asyncProperty(exponents(200), fc.constantFrom(1, 0.8, 0.3, 2), fc.boolean(), check), {
    numRuns: 20,
  });
});

test("a chain survives JSON, and cannot be changed", async () => {
  const chain = await findChain("p256.n - 2", { effort: "fast" });
  expect(parseChain(formatChain(chain, "json")).steps).toEqual(chain.steps);
  expect(() => chain.steps.pop()).toThrow(TypeError);
});

test.each([
  ['{ "exponent": "0x5", "steps": [{ "op": "add", "a": 0, "b": 0 }] }', /makes 2 \(0x2\), but the exponent is 5/],
  ['{ "steps": [{ "op": "add", "a": 0, "b": 1 }] }', /step 0 reads element 1/],
  ['{ "steps": [{ "op": "mul", "a": 0, "b": 0 }] }', /steps\[0\]\.op/],
  ['{ "steps": [', /not valid JSON.*column 13/],
  [JSON.stringify({ steps: Array.from({ length: 20_000 }, (_, a) => ({ op: "add", a, b: a })) }), /which is the limit/],
])("refuses the bad chain %#", (text, message) => expect(() => parseChain(text)).toThrow(message));

test("refuses bad arguments", async () => {
  await expect(findChain(0n)).rejects.toThrow(/1 or more/);
  await expect(findChain(5n, { efort: "fast" })).rejects.toThrow(/did you mean "effort"/);
  await expect(findChain(5n, { squareCost: Number.NaN })).rejects.toThrow(/squareCost/);
});

/** The shortest lengths up to `limit`, by listing every chain of up to `longest` steps. */
function shortestByListing(limit, longest, signed) {
  const shortest = new Map([[1, 0]]);
  const grow = (values) => {
    const next = new Set(values.flatMap((a) => values.flatMap((b) => (signed ? [a + b, a - b] : [a + b]))));
    for (const value of next) {
      if (value <= (signed ? 0 : values.at(-1)) || values.includes(value)) continue;
      if (value <= limit) shortest.set(value, Math.min(values.length, shortest.get(value) ?? longest));
      if (values.length < longest) grow([...values, value]);
    }
  };
  grow([1]);
  return shortest;
}

test.each([
  [false, 9],
  [true, 7],
])("the exhaustive search agrees with a plain listing (signed: %s)", (signed, longest) => {
  const shortest = shortestByListing(2 ** longest, longest, signed);
  for (let n = 2; n <= 2 ** longest; n++) {
    const { chain, finished } = searchExactly({ exponent: BigInt(n), signed, squareCost: 1 }, longest + 1, 1e9);
    expect([n, chain?.length, finished]).toEqual([n, shortest.get(n), true]);
    if (chain) expect(replaySteps(chain.steps)).toBe(BigInt(n));
  }
});

const shortestBy = (rules, n, longest) => {
  const search = new AscendingSearch(n, Number.POSITIVE_INFINITY, rules);
  for (let length = 1; length <= longest; length++) {
    const values = search.find(length);
    if (!values) continue;
    expect(values.every((value, i) => i === 0 || values.some((a) => values.includes(value - a)))).toBe(true);
    return [values.at(-1), values.length - 1, length];
  }
};

test("no pruning rule loses a chain, alone or with the others", () => {
  const names = Object.keys(ALL_RULES);
  const only = (...chosen) => Object.fromEntries(names.map((name) => [name, chosen.includes(name)]));
  // 382 takes as few steps as its half, and 12509 needs a step that does not read the one before.
  for (const n of [...Array(300).keys()]
    .map((i) => i + 2)
    .concat(379, 382, 607, 1402, 2 ** 12 + 77, 3 * 2 ** 13 + 40)) {
    const plain = shortestBy(only(), n, 20);
    for (const rules of [ALL_RULES, ...names.map((name) => only(name))])
      expect(shortestBy(rules, n, 20)).toEqual(plain);
  }
  for (const [n, length] of [
    [1087, 14],
    [1903, 15],
    [12_509, 17],
  ])
    for (const name of names) expect(shortestBy({ ...ALL_RULES, [name]: false }, n, 20)).toEqual([n, length, length]);
});

test("exact says whether it finished its proof", async () => {
  // 1087 and 12509 are the least integers that need 14 steps, and a step that does not read the one before.
  expect(await findChain(1087n, { method: "exact" })).toMatchObject({ length: 14, provenShortest: true });
  expect(await findChain(12_509n, { method: "exact" })).toMatchObject({ length: 17, provenShortest: true });
  expect(await findChain(6271n)).toMatchObject({ length: 17, provenShortest: true });
  expect(await findChain(31n, { method: "exact" })).toMatchObject({ length: 7, provenShortest: true });
  expect(await findChain(31n, { method: "exact", signed: true })).toMatchObject({ length: 6, provenShortest: true });
  expect(await findChain(0x6d2b79f5n, { method: "exact", effort: "fast" })).toMatchObject({ provenShortest: false });
});

test("every strategy ends on its exponent", () => {
  const check = (exponent, signed, squareCost) => {
    for (const attempt of attemptsAt("default", { exponent, signed, squareCost }).slice(-5)) {
      const chain = runAttempt({ ...attempt, intensity: 25 });
      expect(replaySteps(chain?.steps ?? [])).toBe(chain ? exponent : 1n);
    }
  };
  fc.assert(fc.property(exponents(500), fc.boolean(), fc.constantFrom(1, 0.5, 3), check), { numRuns: 100 });
});

test("effort never hurts", async () => {
  const [fast, normal] = await Promise.all(["fast", "default"].map((effort) => findChain("3^160", { effort })));
  expect(normal.length).toBeLessThanOrEqual(fast.length);
});

test("cheap doublings buy fewer additions", async () => {
  const [even, cheap] = await Promise.all(
    [1, 0.1].map((squareCost) => findChain("3^160", { squareCost, effort: "fast" })),
  );
  expect(cheap.additions).toBeLessThan(even.additions);
});

test("nearly free doublings buy a longer chain with fewer additions", async () => {
  // As in 3, 35, 1676, 1711. A shortest chain has five.
  const chain = await findChain(1711n, { squareCost: 0.01 });
  expect(replaySteps(chain.steps)).toBe(1711n);
  expect(chain).toMatchObject({ additions: 4, provenShortest: false });
});

test("a signal stops a long search, which reports its best so far", async () => {
  const controller = new AbortController();
  const reports = [];
  const onProgress = ({ best }) =>
    reports.push(best.exponent) === 1 && setTimeout(() => controller.abort(new Error("enough")), 5);
  await expect(findChain(3n ** 160n, { effort: "max", signal: controller.signal, onProgress })).rejects.toThrow(
    "enough",
  );
  expect(new Set(reports)).toEqual(new Set([3n ** 160n]));
  expect((await findChain("3^160")).exponent).toBe(3n ** 160n);
});
