// Kernels in files of their own, and modules without a fallback.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { compileFunction } from "node:vm";
import { transformSync } from "esbuild";
import { expect, test } from "vitest";
import { generate, generateProject } from "../../src/index.js";
import { scratch } from "../support/cli";
import { POINT_CLASSES } from "../support/curves";
import { draft, run } from "../support/modules";
import { power } from "../support/oracles";

const { BASE } = POINT_CLASSES.secp256k1;

test("without a fallback there is no bigint code, and a refusal is explained", async () => {
  for (const keys of [{ fallback: false }, { noFallback: true }]) {
    const { code } = await generate({ job: "mul", scalar: 9, curve: "secp256k1", ...keys });
    expect(code).not.toMatch(/OnBigint|bigintField/);
    expect(run(code).mul(BASE).equals(BASE.multiply(9n))).toBe(true);
    expect(() => run(code, null).mul(BASE)).toThrow(/no fallback, and its WebAssembly kernel cannot run here/);
  }
});

test("an imported kernel is a file that powsmith knows as its own, and as secret as its module", async () => {
  const folder = scratch();
  const words = ["--modulus", "p256.p", "--wasm", "import", "--no-fallback", "--embed-secret", "-o", "out/f.ts"];
  for (const [exponent, modulus] of [
    ["3", "p256.n"],
    ["5", "p256.p"],
  ])
    expect((await folder.cli("pow", exponent, ...words.with(1, modulus))).status).toBe(0);
  expect(readdirSync(folder.path("out"))).toEqual(["f.field.wasm", "f.ts"]);
  expect(statSync(folder.path("out/f.field.wasm")).mode & 0o777).toBe(0o600);

  const module = { exports: {} };
  const require = (path) => new WebAssembly.Module(readFileSync(folder.path(`out/${path}`)));
  compileFunction(transformSync(folder.read("out/f.ts"), { loader: "ts", format: "cjs" }).code, ["module", "require"])(
    module,
    require,
  );
  expect(module.exports.pow(-2n)).toBe(power(-2n, 5n, POINT_CLASSES.p256.Fp.ORDER));

  folder.write("out/f.field.wasm", "\0asm someone else's");
  expect((await folder.cli("pow", "5", ...words)).stderr).toMatch(/did not write it.*--force/);
});

test("a config's imported kernels are written and checked", async () => {
  const outputs = {
    "a.mjs": { f: { job: "sqrt", modulus: 257, wasm: "import-module" }, g: { job: "pow", exponent: 3 } },
  };
  const folder = scratch({ "powsmith.config.json": JSON.stringify({ outputs }) });
  const config = folder.path("powsmith.config.json");
  await generateProject({ config });
  expect(folder.read("a.mjs")).toContain('from "./a.mjs.field.wasm?module"');
  folder.write("a.mjs.field.wasm", "");
  expect(await generateProject({ config, check: true })).toEqual({ stale: [folder.path("a.mjs.field.wasm")] });
});

test.each([
  [["--wasm", "import"], /give --out/],
  [["--wasm", "import", "-o", "a.cjs"], /CommonJS cannot import/],
  [["--no-fallback", "--backend", "bigint"], /--no-fallback would do nothing/],
])("refuses %j", async (words, message) => {
  expect(await scratch().cli("pow", "3", "--modulus", "7", ...words)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
});

test("a full stack during the first call does not select the fallback", async () => {
  const recurse = () => 1 + recurse();
  for (const job of [{ modulus: "p256.p" }, { modulusBits: 256 }, { modulus: "p256.p", wide: true }]) {
    let [isFull, started] = [true, 0];
    function Instance(module) {
      started++;
      return isFull ? recurse() : new WebAssembly.Instance(module);
    }
    const { code } = await draft({ f: { job: "pow", exponent: 65_537, ...job } });
    const { f } = run(code, { Module: WebAssembly.Module, Instance });
    expect(() => f(1n, 7n)).toThrow(RangeError);
    [isFull, started] = [false, 0];
    expect([f(1n, 7n), started]).toEqual([1n, 1]);
  }
});
