import { execFileSync, spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { generate, generateProject } from "../src/index.js";
import { scratch } from "./support/cli";
import { power } from "./support/oracles";

const M = 2n ** 61n - 1n;
const E = 0x1234_5678_9abc_def1_2345n;

// Integers stand in for points, so a multiple of 3 shows its scalar.
async function sources(template, file) {
  const options = { template, effort: "fast" };
  const functions = {
    bigPower: { job: "pow", exponent: String(E), ...options },
    same: { job: "pow", exponent: 1, ...options },
    invert: { job: "invert", modulus: String(M), ...options },
    times: { job: "mul", scalar: -0xfff7ff, curve: "secp256k1", ...options },
  };
  const folder = scratch({ "powsmith.config.json": JSON.stringify({ outputs: { [file]: functions } }) });
  await generateProject({ config: folder.path("powsmith.config.json") });
  const shell = (command, ...words) => execFileSync(command, words, { cwd: folder.root, encoding: "utf8" });
  return { folder, shell };
}

const EXPECTED = `${power(3n, E, M)} 3 ${power(3n, M - 2n, M)} ${-3 * 0xfff7ff}`;
// CI installs both compilers, so there a missing one is a failure.
const lacks = (compiler) => !process.env.CI && spawnSync(compiler, ["--version"]).error !== undefined;

test.skipIf(lacks("cc"))("the C template compiles and runs", async () => {
  const { folder, shell } = await sources("c", "chains.h");
  folder.write(
    "main.c",
    `#include <stdio.h>
    typedef unsigned long long element;
    typedef long long point;
    static void element_mul(element *out, const element *a, const element *b) { *out = (unsigned __int128)*a * *b % ${M}ULL; }
    static void element_sqr(element *out, const element *a) { element_mul(out, a, a); }
    #define point_add(out, a, b) (*(out) = *(a) + *(b))
    #define point_sub(out, a, b) (*(out) = *(a) - *(b))
    #define point_double(out, a) (*(out) = 2 * *(a))
    #define point_negate(out, a) (*(out) = -*(a))
    #include "chains.h"
    int main(void) {
      element a = 3, b = 3, c = 3;
      point p = 3;
      big_power(&a, &a), same(&b, &b), invert(&c, &c), times(&p, &p);
      printf("%llu %llu %llu %lld", a, b, c, p);
    }`,
  );
  shell("cc", "-Wall", "-Wextra", "-Werror", "main.c", "-o", "main");
  expect(shell("./main")).toBe(EXPECTED);
});

test.skipIf(lacks("rustc"))("the Rust template compiles and runs", async () => {
  const { folder, shell } = await sources("rust", "chains.rs");
  folder.write(
    "main.rs",
    `mod chains;
    #[derive(Clone, Copy)]
    struct F(u128);
    impl std::ops::Mul for F {
      type Output = F;
      fn mul(self, other: F) -> F { F(self.0 * other.0 % ${M}) }
    }
    fn main() {
      let square = |x: F| x * x;
      let powers = [chains::big_power(F(3), square), chains::same(F(3), square), chains::invert(F(3), square)];
      print!("{} {} {} {}", powers[0].0, powers[1].0, powers[2].0, chains::times(3i64, |p| 2 * p));
    }`,
  );
  shell("rustc", "--edition", "2021", "-D", "warnings", "main.rs");
  expect(shell("./main")).toBe(EXPECTED);
});

test("a template of one's own gets the documented data, and may leave out the header", async () => {
  const template = `{{#each functions}}{{upperCase (snakeCase name)}} {{job}} {{exponent.decimal}} {{exponent.hex}} {{exponent.bits}} {{modulus.decimal}} {{isCurve}} {{doublings}}+{{additions}} <{{#each (range 0 registers)}}{{plus this 1}}{{/each}}> {{result}}:{{#each instructions}} {{op}} {{out}} {{a}} {{#if (eq op "double")}}{{times}}{{else}}{{b}}{{/if}};{{/each}}{{/each}} {{secret}}`;
  const configFor = (exponent) =>
    JSON.stringify({
      outputs: { "out.txt": { myPower: { job: "pow", exponent, modulus: 103, template: "mine.hbs" } } },
    });
  const folder = scratch({ "mine.hbs": template });
  for (const exponent of [5, 17]) {
    folder.write("powsmith.config.json", configFor(exponent));
    await generateProject({ config: folder.path("powsmith.config.json") });
  }
  expect(folder.read("out.txt")).toBe("MY_POWER pow 17 0x11 5 103 false 4+1 <12> 1: double 1 0 4; add 1 1 0; false");
});

test("what a template cannot serve is refused", async () => {
  const folder = scratch({ typo: "{{functionz.0.name}}", broken: "{{#each functions}}" });
  const cases = [
    [{ job: "pow", exponent: 3, template: folder.path("typo") }, /typo: .*not defined/],
    [{ job: "pow", exponent: 3, template: folder.path("broken") }, /broken: Parse error on line 1/],
    [{ job: "pow", exponent: 0, template: "c" }, /exponent 0/],
    [{ job: "pow", exponent: 3, template: "c", backend: "wasm" }, /"backend" would do nothing/],
    [{ job: "sqrt", modulus: 17, template: "c" }, /not just one chain/],
    [{ job: "mul", scalar: 9, curve: "x25519", template: "c" }, /a ladder has no points/],
  ];
  await expect(generate({ job: "pow", exponent: 3, template: "rust" }, { name: "loop" })).rejects.toThrow(
    /"loop" is taken/,
  );
  expect((await generate({ job: "pow", exponent: 3, template: "c" })).code).toContain("void powsmith_pow(");
  for (const [job, message] of cases) await expect(generate(job)).rejects.toThrow(message);
});
