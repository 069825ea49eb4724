import fc from "fast-check";
import { expect, test } from "vitest";
import { findChain, formatChain, parseChain } from "../dist/index.js";
import { exponents, replaySteps } from "./support/oracles";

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
    numRuns: 40,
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
