import fc from "fast-check";
import { expect, test } from "vitest";
import { chainToPicture } from "../src/emit/chain-picture.js";
import { compareMethods, findChain, formatChain, InputError, parseChain } from "../src/index.js";
import { scratch } from "./support/cli";
import { exponents } from "./support/oracles";

test.each([
  ["1", 1n, 0],
  ["_10 = 2*1\n_11 = 1 + _10\nreturn _11 << 3 + 1", 25n, 6],
  ["a = dbl 1\r\nb = a add 1\r\nb shl 2 add a", 14n, 5],
  ["x = (1 << 2 + 1) << 0x4 + [1]\nreturn x + [3]", 87n, 9],
  ["a = 1 << 010\nunused = a + 1\nreturn a", 256n, 8],
  ["# ours\nadder = 1 + 1 + 1\nreturned = 2*(adder + 1)\nreturned", 8n, 4],
])("reads the script %j", (script, exponent, length) => {
  expect(parseChain(script)).toMatchObject({ exponent, length });
});

test.each([
  ["a = 1 + b\nreturn a", /"b" is not defined at line 1, column 9/],
  ["a = 1 + 1\na = a + 1\nreturn a", /second definition of "a" at line 2/],
  ["a = 1 + 1", /expected 1, a name or \[index\] but found the end/],
  ["return 1 + [5]", /not been made yet/],
  ["return 1 << 10^12", /expected the end of the script/],
  ["return 1 << 1000000000000", /too large a value at column 10/],
  [`return ${"(".repeat(300)}1`, /nesting deeper than 200/],
  [`return 1${" + 1".repeat(70_000)}`, /too many steps/],
  ["return 3 + 1", /expected 1, a name/],
])("refuses the script %#", (script, message) => expect(() => parseChain(script)).toThrow(message));

test("any script gives a chain or a positioned error", () => {
  const pieces = fc.constantFrom(
    "1",
    "2",
    "*",
    "+",
    "<<",
    " ",
    "\n",
    "a",
    "b",
    "=",
    "(",
    ")",
    "[",
    "]",
    "9",
    "99999",
    "dbl ",
    "add ",
    "return ",
    "é",
  );
  const check = (script) => {
    try {
      expect(parseChain(script).exponent).toBeGreaterThan(0n);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      expect(error.message).toMatch(/column \d+/);
    }
  };
  fc.assert(fc.property(fc.string({ unit: pieces, maxLength: 12 }), check), { numRuns: 5000 });
});

test("every chain survives a script, and its pictures' windows add up to it", async () => {
  const check = async (exponent, method, signed) => {
    const chain = await findChain(exponent, { method, signed, effort: "fast" });
    if (chain.steps.some(({ op }) => op === "sub")) expect(() => formatChain(chain, "acc")).toThrow(/no subtraction/);
    else expect(parseChain(formatChain(chain, "acc"))).toMatchObject({ exponent, length: chain.length });

    const [bits, , ...lanes] = chainToPicture(chain, 1000).trimEnd().split("\n");
    const windows = lanes.flatMap((lane) => [...lane.matchAll(/(-?)([01]+)/g)]);
    const values = windows.map(
      ({ 0: all, 1: minus, 2: digits, index }) =>
        (BigInt(`0b${digits}`) << BigInt(bits.length - index - all.length)) * (minus ? -1n : 1n),
    );
    expect([BigInt(`0b${bits.trim()}`), values.reduce((sum, value) => sum + value)]).toEqual([exponent, exponent]);
    const drawn = [...formatChain(chain, "svg").matchAll(/textLength="\d+">(.*?)</g)].map(([, text]) => text);
    expect(drawn.sort()).toEqual(windows.map(([all]) => all).sort());
  };
  await fc.assert(
    fc.asyncProperty(
      exponents(100),
      fc.constantFrom("auto", "window", "sptm", "cwm", "binary-backward"),
      fc.boolean(),
      check,
    ),
  );
});

test("a script that misses its exponent shows both values", async () => {
  const folder = scratch({ "a.acc": "\uFEFFreturn 1 << 4 + 1\r\n" });
  expect(await folder.cli("pow", "19", "--chain", "a.acc")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/makes 17 .* is 19/),
  });
  expect((await folder.cli("chain", "17", "--chain", "a.acc")).stdout).toContain("r1 = (r0 << 4) + r0");
});

test("a comparison runs every method", async () => {
  const lengths = Object.entries(await compareMethods(255n, { signed: true })).map(([method, { length }]) => [
    method,
    length,
  ]);
  expect(Object.fromEntries(lengths)).toMatchObject({ auto: 9, binary: 14, exact: 9 });
  expect((await scratch().cli("chain", "255", "--compare")).stdout).toMatch(/^binary +14 +7 +7 +2 +14$/m);
});
