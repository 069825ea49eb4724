import fc from "fast-check";
import { expect, test } from "vitest";
import { compareMethods, findChain, formatChain, generate, generateProject, parseChain } from "../../src/index.js";
import { scratch } from "../support/cli";
import { anyPoints, POINT_CLASSES, times } from "../support/curves";
import { draft, run } from "../support/modules";
import { exponents, replaySteps } from "../support/oracles";

const valuesOf = ({ steps }) => [1n, ...steps.map((_, last) => replaySteps(steps.slice(0, last + 1)))];

/** The most elements that a later step still reads, at any point. */
function liveAtMost({ steps }) {
  const isReadAfter = (element, made) => steps.slice(made).some(({ a, b }) => a === element || b === element);
  const lives = steps.map(
    (_, made) => [...Array(made + 1).keys()].filter((element) => isReadAfter(element, made)).length,
  );
  return Math.max(1, ...lives);
}

test("a chain keeps to its registers, and costs no more than windows that do", async () => {
  const check = async (exponent, registers, signed) => {
    const chain = await findChain(exponent, { registers, signed, effort: "fast" });
    expect([replaySteps(chain.steps), liveAtMost(chain)]).toEqual([exponent, chain.registers]);
    expect(chain.registers).toBeLessThanOrEqual(registers);
    const windows = await findChain(exponent, { registers, signed, method: "cwm-asa" });
    expect(windows.registers).toBeLessThanOrEqual(registers);
    expect(chain.length).toBeLessThanOrEqual(windows.length);
  };
  await fc.assert(fc.asyncProperty(exponents(160), fc.integer({ min: 2, max: 7 }), fc.boolean(), check), {
    numRuns: 30,
  });
});

test("a limit that cannot be kept is refused, and a comparison shows the trade", async () => {
  await expect(findChain(3n, { registers: 1 })).rejects.toThrow(/power of two/);
  await expect(findChain(255n, { registers: 2, method: "binary-backward" })).rejects.toThrow(/needs \d+ registers/);
  expect((await compareMethods("3^60", { registers: 3, effort: "fast" })).auto.registers).toBe(3);
  const { stdout } = await scratch().cli("chain", "3^60", "--registers", "3", "--compare", "--effort", "fast");
  expect(stdout).toMatch(/sptm \*[\s\S]*auto, at most 2 .*\n.*at most 3 [\s\S]*auto, no limit/);
});

test.each([4, 5])("curve jobs keep to %i registers", async (registers) => {
  const jobs = {
    mul: { job: "mul", curve: "secp256k1", scalar: 3n ** 150n, registers },
    clear: { job: "clear-cofactor", curve: "bls12-381-g2", registers },
    check: { job: "subgroup-check", curve: "bn254-g2", registers },
    sqrt: { job: "sqrt", modulus: "p224.p", registers },
  };
  const { code, functions } = await draft(jobs);
  for (const { cost } of functions) expect(Number(/(\d+) registers/.exec(cost)[1])).toBeLessThanOrEqual(registers);
  const [{ mul, clear, check }, { BASE }, [outside]] = [
    run(code),
    POINT_CLASSES.secp256k1,
    anyPoints(POINT_CLASSES["bls12-381-g2"]),
  ];
  expect(mul(BASE).equals(times(BASE, 3n ** 150n)) && clear(outside).equals(outside.clearCofactor())).toBe(true);
  expect(check(POINT_CLASSES["bn254-g2"].BASE)).toBe(true);
});

test("a lock file pins a chain for each limit", async () => {
  const job = (registers) => ({ job: "pow", exponent: "3^60", registers, effort: "fast" });
  const folder = scratch({
    "powsmith.config.json": JSON.stringify({ outputs: { "a.ts": { few: job(3), any: job() } } }),
  });
  const config = folder.path("powsmith.config.json");
  await generateProject({ config });
  const lock = JSON.parse(folder.read("powsmith.lock.json"));
  expect([lock.version, ...lock.chains.map(({ options }) => options.registers)]).toEqual([2, 3, undefined]);
  expect((await generateProject({ config, check: true })).stale).toEqual([]);
  lock.chains[0].steps = lock.chains[1].steps;
  folder.write("powsmith.lock.json", JSON.stringify(lock));
  await expect(generateProject({ config })).rejects.toThrow(/too many registers/);
  expect((await generate({ ...job(3), template: "c" })).code).toContain("r[3];");
});

test("the paper's addition sequence takes 22 steps, in every format", async () => {
  const also = [933n, 47n, 117n, 343n, 499n];
  const chain = await findChain(5689n, { also });
  expect(chain.length).toBeLessThanOrEqual(22);
  for (const format of ["json", "acc"])
    expect(valuesOf(parseChain(formatChain(chain, format)))).toEqual(expect.arrayContaining([...also, 5689n]));
  expect(formatChain(parseChain(formatChain(chain, "json"))).match(/\d+(?=, as asked)/g)).toEqual(
    also.toSorted((a, b) => Number(a - b)).map(String),
  );
  const { stdout } = await scratch().cli("chain", "--also", "p - 2", "100", "--also", "7", "--modulus", "31");
  expect(stdout.match(/\d+(?=, as asked)/g)).toEqual(["7", "29"]);
  expect((await findChain(1000n, { also: [77n], method: "binary" })).length).toBe(22);
  for (const bad of [0n, 5690n])
    await expect(findChain(5689n, { also: [bad] })).rejects.toThrow(/from 1 to the exponent/);
});

test("a sequence passes through all its values, and is no longer than their chains together", async () => {
  const check = async (values, signed) => {
    const [exponent, options] = [values.toSorted((a, b) => Number(b - a))[0], { signed, effort: "fast" }];
    const chain = await findChain(exponent, { ...options, also: values });
    expect(valuesOf(chain)).toEqual(expect.arrayContaining(values));
    expect(replaySteps(chain.steps)).toBe(exponent);
    const apart = await Promise.all(values.map((value) => findChain(value, options)));
    expect(chain.length).toBeLessThanOrEqual(apart.reduce((sum, { length }) => sum + length, 0));
  };
  const values = fc.constantFrom(6, 30, 90).chain((bits) => fc.array(exponents(bits), { minLength: 1, maxLength: 4 }));
  await fc.assert(fc.asyncProperty(values, fc.boolean(), check), { numRuns: 25, examples: [[[31n, 32n], true]] });
});

test.each([
  [1000n, 999n, 14],
  [2n ** 64n, 2n ** 64n - 1n, 70],
  [2n ** 64n + 2n, 2n ** 64n - 1n, 70],
])("%s through %s takes at most %i steps", async (exponent, value, length) => {
  expect((await findChain(exponent, { also: [value], effort: "fast" })).length).toBeLessThanOrEqual(length);
});

test.each([2, 3, 4])("a sequence keeps to %i registers", async (registers) => {
  const chain = await findChain(5689n, { also: [47n, 117n], registers });
  expect(valuesOf(chain)).toEqual(expect.arrayContaining([47n, 117n, 5689n]));
  expect(liveAtMost(chain)).toBeLessThanOrEqual(registers);
});
