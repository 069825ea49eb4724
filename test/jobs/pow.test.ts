import { Field } from "@noble/curves/abstract/modular.js";
import { bls12_381 } from "@noble/curves/bls12-381.js";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { evaluate, findChain, generate } from "../../src/index.js";
import { bothWays, checked, draft, numbered, run } from "../support/modules";
import { exponents, ofBits, power, sample } from "../support/oracles";

const METHODS = ["auto", "binary", "binary-backward", "window", "sptm", "cwm", "cwm-asa", "exact"];
const INVERT = { job: "pow", exponent: "p - 2", modulus: "2^255 - 19", effort: "fast" };
const P = 2n ** 255n - 19n;

const basesFor = (m) => [0n, 1n, -1n, m - 1n, m, m + 1n, -m, m / 3n, (m << 400n) + 12_345n, -(m << 400n) - 7n];

async function expectPowers(jobs) {
  for (const module of await bothWays(numbered(jobs))) {
    for (const [index, { exponent, modulus }] of jobs.entries()) {
      const bases = basesFor(modulus);
      expect(bases.map((x) => module[`f${index}`](x))).toEqual(bases.map((x) => power(x, exponent, modulus)));
    }
  }
}

describe.each(["auto", "wasm", "bigint"])("the %s backend", (backend) => {
  test("random exponents and moduli, by every method", async () => {
    const cases = sample(fc.tuple(exponents(200), exponents(521)), 3 * METHODS.length);
    await expectPowers(
      cases.map(([exponent, m], index) => {
        const modulus = backend === "wasm" ? m | 3n : m;
        return { job: "pow", exponent, modulus, backend, method: METHODS[index % METHODS.length] };
      }),
    );
  });

  test("special moduli agree with noble", async () => {
    const moduli = [
      "103",
      "2^31 - 1",
      "2^64 - 2^32 + 1",
      "ed25519.p",
      "secp256k1.p",
      "p224.p",
      "p256.p",
      "p384.p",
      "ed448.p",
      "p521.p",
    ].map((m) => evaluate(m));
    const [exponent] = sample(ofBits(90), 1);
    const [module] = await bothWays(
      numbered(moduli.map((modulus) => ({ job: "pow", exponent, modulus, backend, method: "window" }))),
    );
    for (const [index, m] of moduli.entries()) {
      for (const x of [m - 2n, ...sample(ofBits(600), 10)])
        expect(module[`f${index}`](x)).toBe(Field(m).pow(x % m, exponent));
    }
  });

  test("small exponents and moduli", async () => {
    const moduli = backend === "wasm" ? [3n, 7n, 9n, 103n] : [1n, 2n, 7n, 10n, 100n, 103n];
    await expectPowers(
      moduli.flatMap((modulus) => [0n, 1n, 2n, 3n, 6n].map((exponent) => ({ job: "pow", exponent, modulus, backend }))),
    );
  });
});

test("the known edge cases", async () => {
  const cases = [
    [0n, 0n, 1n, 0n],
    [0n, 0n, 100n, 1n],
    [104n, 1n, 10n, 4n],
    [-3n, 3n, 10n, 3n],
    [0n, 6n, 7n, 0n],
  ];
  for (const [x, exponent, modulus, expected] of cases) {
    const module = await draft({ fixed: { job: "pow", exponent, modulus }, free: { job: "pow", exponent } });
    module.check();
    expect([run(module.code).fixed(x), run(module.code).free(x, modulus)]).toEqual([expected, expected]);
  }
  const exponent = 8834235323891921647916487503714592578817476989136376435453305430409166714n;
  await expectPowers(METHODS.map((method) => ({ job: "pow", exponent, modulus: P, method })));
});

test("without a modulus, and on noble's fields", async () => {
  const [exponent] = sample(ofBits(100), 1);
  const generic = (e) => ({ job: "pow", exponent: e, backend: "generic" });
  const module = await checked({
    free: { job: "pow", exponent },
    generic: generic(exponent),
    zero: generic(0n),
    one: generic(1n),
  });
  const functions = run(module.code);
  fc.assert(fc.property(fc.bigInt(), exponents(300), (x, m) => functions.free(x, m) === power(x, exponent, m)));
  expect(() => functions.free(2n, 0n)).toThrow(RangeError);
  const { Fp, Fp2, Fp12 } = bls12_381.fields;
  const elements = [
    [Fp, 5n],
    [Fp2, { c0: 3n, c1: 4n }],
    [Fp12, Fp12.fromBigTwelve(sample(ofBits(200), 12))],
  ];
  for (const [field, x] of elements) {
    expect(functions.generic(field, x)).toEqual(field.pow(x, exponent));
    expect([functions.zero(field, x), functions.one(field, x)]).toEqual([field.ONE, x]);
  }
});

test("every shape of chain type-checks on the backends that pass values", async () => {
  const kinds = [{ job: "pow", backend: "generic" }, { job: "pow" }, { job: "pow", modulus: P, backend: "bigint" }];
  const jobs = Array.from({ length: 40 }, (_, k) => [
    ...kinds.map((kind) => ({ ...kind, exponent: k })),
    { job: "mul", curve: "p256", backend: "generic", scalar: k - 8 },
  ]);
  const module = await draft(numbered(jobs.flat()));
  await expect(module.check()).resolves.toBeUndefined();
});

describe("a generated module", () => {
  test("builds its kernel once, on the first call, and survives a wrong argument", async () => {
    let compiled = 0;
    const Module = new Proxy(WebAssembly.Module, { construct: (target, [bytes]) => ++compiled && new target(bytes) });
    const { a, b } = run((await draft({ a: INVERT, b: { ...INVERT, exponent: "(p - 5) / 8" } })).code, {
      Module,
      Instance: WebAssembly.Instance,
    });
    expect(compiled).toBe(0);
    for (const wrong of [5, "5", undefined, null, {}]) expect(() => a(wrong)).toThrow(TypeError);
    expect([a(5n), b(5n), a(7n)]).toEqual([power(5n, P - 2n, P), power(5n, (P - 5n) / 8n, P), power(7n, P - 2n, P)]);
    expect(compiled).toBe(1);
  });

  test("falls back where compiling throws", async () => {
    const Module = new Proxy(WebAssembly.Module, { construct: () => new WebAssembly.Module(new Uint8Array(1)) });
    expect(run((await generate(INVERT)).code, { Module }).pow(5n)).toBe(power(5n, P - 2n, P));
  });

  test("has no import, suppression, any, eval or **, and on bigint no WebAssembly", async () => {
    const { code } = await generate(INVERT);
    expect(code.replace(/\/\*[\s\S]*?\*\/|"AGFzbQ.*"/g, "")).not.toMatch(/\b(import|require|any|eval)\b|@ts-|\*\*/);
    expect((await generate({ ...INVERT, backend: "bigint" })).code).not.toMatch(/WebAssembly|AGFzbQ/);
  });

  test("may take any name that its own code uses", async () => {
    const names = ["field", "mod", "mul", "x", "r0", "instantiate", "fieldCache", "Field", "kernel", "m", "inversé"];
    const module = await draft(Object.fromEntries(names.map((name) => [name, { ...INVERT, exponent: 65_537 }])));
    module.check();
    for (const name of names) expect(run(module.code)[name](3n)).toBe(power(3n, 65_537n, P));
  });

  test("keeps the user's text as text", async () => {
    const { code } = await generate({ job: "pow", exponent: "1 +\n2\u2028+ 4", modulus: "103" });
    expect(code.split("\n")[1]).toBe("// powsmith pow $'1 +\\x0a2\\xe2\\x80\\xa8+ 4' --modulus 103");
    for (const name of ["a b", "x(){}//", "class", "then", "1st", "", "\u{105C0}x"]) {
      await expect(generate({ job: "pow", exponent: 3 }, { name })).rejects.toThrow(/the name/);
    }
  });

  test("fails its check when the code does not match the job", async () => {
    const check = await import("../../src/check/run.js");
    const runTrials = (commonJs, trials) => check.runTrials({ commonJs, trials, fallbackTrials: trials });
    const compiler = new (await import("../../src/compiler/compiler.js")).Compiler();
    const { code } = await generate(INVERT, { format: "cjs" });
    const trials = [{ name: "pow", inputs: [5n], expected: power(5n, P - 2n, P) }];
    runTrials(code, trials);
    expect(() => runTrials(code.replace("sqr(r1, r0, 1)", "sqr(r1, r0, 2)"), trials)).toThrow(/disagrees/);
    expect(() => runTrials(code.replace("AGFzbQ", "AGFzbA"), trials)).toThrow(/does not compile/);
    expect(() => runTrials(code.replace("reduce(x * x)", "x"), trials)).toThrow(/disagrees/);
    await expect(compiler.typeCheck("export const x: number = 1n;", false)).rejects.toThrow(
      /TS2322, line 1\): Type.*\nexport const x/,
    );
    await expect(compiler.typeCheck("\nconst x = 1n; export {};", true)).rejects.toThrow(/TS6133, line 2\)$/);
    await expect(compiler.typeCheck("export const x = (;", false)).rejects.toThrow(/TS1109/);
  });
});

test("a given chain is used, once verified", async () => {
  const chain = await findChain(1000n, { method: "binary" });
  const { code, functions } = await generate({ job: "pow", exponent: 1000, modulus: 103, chain });
  expect([run(code).pow(5n), functions[0].cost]).toEqual([
    power(5n, 1000n, 103n),
    "9 squarings, 5 multiplications, 2 registers",
  ]);
  await expect(generate({ job: "pow", exponent: 1001, chain })).rejects.toThrow(/makes 1000 .* is 1001/);
  const signed = {
    steps: [
      { op: "add", a: 0, b: 0 },
      { op: "add", a: 1, b: 1 },
      { op: "sub", a: 2, b: 0 },
    ],
  };
  await expect(generate({ job: "pow", exponent: 3, chain: signed })).rejects.toThrow(/subtracts/);
});

test.each([
  [{ exponent: -1, modulus: 7 }, /use "invert"/],
  [{ exponent: 3, modulus: 0 }, /1 or more/],
  [{ exponent: 3, modulus: 10, backend: "wasm" }, /odd modulus/],
  [{ exponent: 3, backend: "wasm" }, /needs the modulus/],
  [{ exponent: 3, signed: true }, /unknown key "signed"/],
])("refuses %o", async (keys, message) => {
  await expect(generate({ job: "pow", ...keys })).rejects.toThrow(message);
});

test.each(["wasm", "bigint", "generic"])("a chain too long for one function, on the %s backend", async (backend) => {
  const exponent = 3n ** 800n;
  const { code } = await generate({ job: "pow", exponent, modulus: P, backend, method: "binary" });
  const field = { mul: (a, b) => (a * b) % P, sqr: (a) => (a * a) % P };
  expect(code).toContain("section2()");
  expect(run(code).pow(...(backend === "generic" ? [field, 7n] : [7n]))).toBe(power(7n, exponent, P));
});
