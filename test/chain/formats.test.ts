import fc from "fast-check";
import { expect, test } from "vitest";
import { chainToPicture } from "../../src/emit/chain-picture.js";
import { compareMethods, findChain, formatChain, InputError, parseChain } from "../../src/index.js";
import { scratch } from "../support/cli";
import { exponents, replaySteps } from "../support/oracles";

test.each([
  ["1", 1n, 0],
  ["_10 = 2*1\n_11 = 1 + _10\nreturn _11 << 3 + 1", 25n, 6],
  ["a = dbl 1\r\nb = a add 1\r\nb shl 2 add a", 14n, 5],
  ["x = (1 << 2 + 1) << 0x4 + [1]\nreturn x + [3]", 87n, 9],
  ["a = 1 << 010\nunused = a + 1\nreturn a", 256n, 8],
  ["# ours\nadder = 1 + 1 + 1\nreturned = 2*(adder + 1)\nreturned", 8n, 4],
  ["// a = 2*1\n// b = a + 1\n// return b << 2 + 1", 13n, 5],
  [
    "func f(z *E) *E {\n\t// From this chain:\n\t//\n\t//\t_10 = 2*1\n\t//\treturn  _10 << 2 + 1\n\t//\n\t// Operations: 3 squares\n\tvar t0 = new(E)\n\t// Step 1: z = x^0x2\n\treturn z\n}",
    9n,
    4,
  ],
  ["/*\n * a = 1 + 1\n * return a*2 + 1\n */", 5n, 3],
  ["a = 1 << 3\nreturn a << 2 - 1", 31n, 6],
  ["a = 2·1\nreturn a + 1", 3n, 2],
  ['addchain: expr: "3"\naddchain: cost: 2\n_10 = 2*1\nreturn 1 + _10', 3n, 2],
  ["1, 2, 3, 5, 10, 13", 13n, 5],
  ["[1,2,4,8,7]", 7n, 4],
  ["1 → 2 → 4\n0x5", 5n, 3],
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
  ["t1 = input\nt0 = sqr(t1)\nt0 = t0 * t1", /program of squarings.*JSON, an addchain script/],
  [" \n", /it is empty; a chain is JSON/],
  ["1, 2, 7", /number 3 of the list is not the sum/],
  ["2, 4", /starts with 1/],
  ["// a = 2*1\n// return a\nx y\n// b = 1 << 2\n// return b", /holds 2 scripts/],
  ["// a = 2*1\n// return a + c", /"c" is not defined at line 2, column 15/],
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
    "-",
    "·",
    "// ",
    ",",
  );
  const check = (script) => {
    try {
      const { exponent, steps } = parseChain(script);
      expect(replaySteps(steps)).toBe(exponent);
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      expect(error.message).toMatch(/column \d+|empty|list|scripts/);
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

test("the command takes the exponent from a chain file, and the format from the output's name", async () => {
  const folder = scratch({ "f.acc": "a = 2*1\nreturn a << 2 + 1", "mine.json": "{}" });
  expect((await folder.cli("chain", "--chain", "f.acc")).stdout).toMatch(/^# 9\n# 4 steps/);
  for (const exponent of ["22", "23"]) await folder.cli("chain", exponent, "-o", "c.svg");
  expect(folder.read("c.svg")).toMatch(/^<svg[\s\S]*>10111<[\s\S]*window added/);
  expect((await folder.cli("chain", "23", "-o", "mine.json")).stderr).toMatch(/--force/);
});
