import fc from "fast-check";
import { expect, test } from "vitest";
import { findChain } from "../../src/index.js";
import { toBits } from "../../src/math/bits.js";
import { additionSequence } from "../../src/search/paper/asa.js";
import { crossWindows } from "../../src/search/paper/cross-windows.js";
import { fullTable, fullTableSize } from "../../src/search/paper/table.js";
import { exponents, replaySteps } from "../support/oracles";

test("the paper's example of cross windows", () => {
  expect(crossWindows(toBits(0b11111011100011001101001n), 6, 3)).toEqual([
    { value: 0b11, shift: 18 },
    { value: 0b111000111, shift: 14 },
    { value: 0b11000101, shift: 3 },
    { value: 0b1000001, shift: 0 },
  ]);
});

test("a table's size is known without building it", () => {
  for (let window = 1; window <= 10; window++) {
    for (let gap = 0; gap <= 10; gap++) expect(fullTableSize(window, gap)).toBe(fullTable(window, gap).size);
  }
});

test("ASA gives a chain through all its targets", () => {
  const check = (targets) => {
    const table = additionSequence(targets);
    const has = (value) => value === 1 || table.has(value);
    expect(targets.every(has)).toBe(true);
    expect([...table].every(([value, addend]) => has(addend) && has(value - addend))).toBe(true);
  };
  fc.assert(fc.property(fc.array(fc.integer({ min: 1, max: 2 ** 40 }), { minLength: 1 }), check));
});

test.each(["binary", "binary-backward"])("%s takes n + h - 2 steps", async (method) => {
  const check = async (exponent) => {
    const bits = exponent.toString(2);
    expect((await findChain(exponent, { method })).length).toBe(bits.length + bits.replaceAll("0", "").length - 2);
  };
  await fc.assert(fc.asyncProperty(exponents(200), check));
});

test("every setting of the parameters gives a chain, and none beats the whole range", async () => {
  const [window, gap] = [fc.integer({ min: 1, max: 10 }), fc.integer({ min: 0, max: 10 })];
  const settings = fc.oneof(
    fc.record({ method: fc.constant("window"), window }),
    fc.record({ method: fc.constantFrom("cwm", "cwm-asa"), window, gap }),
    fc.record({ method: fc.constant("sptm"), branch: fc.nat(31).map((half) => 2 * half + 1) }),
  );
  const check = async (exponent, options) => {
    const chain = await findChain(exponent, options);
    expect(replaySteps(chain.steps)).toBe(exponent);
    expect(chain.length).toBeGreaterThanOrEqual((await findChain(exponent, { method: options.method })).length);
  };
  await fc.assert(fc.asyncProperty(exponents(120), settings, check), { numRuns: 200 });
});

test("a parameter of another method is refused", async () => {
  await expect(findChain(99n, { method: "sptm", gap: 2 })).rejects.toThrow(/sptm has no "gap"/);
});
