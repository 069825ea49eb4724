import { execFileSync, spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { generate, generateProject, parseChain } from "../../src/index.js";
import { scratch } from "../support/cli";
import { power } from "../support/oracles";

const M = 2n ** 61n - 1n;
const E = 0x1234_5678_9abc_def1_2345n;

// Integers stand in for points, so a multiple of 3 shows its scalar.
async function sources(template, file, more) {
  const options = { template, effort: "fast", ...more };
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
// CI installs the compilers, so there a missing one is a failure.
const lacks = (compiler) => !process.env.CI && spawnSync(compiler, ["--help"]).error !== undefined;

test.skipIf(lacks("cc")).each([false, true])("the C template compiles and runs (run hooks: %s)", async (runHooks) => {
  const { folder, shell } = await sources("c", "chains.h", { runHooks });
  folder.write(
    "main.c",
    `#include <stdio.h>
    typedef unsigned long long element;
    typedef long long point;
    static void element_mul(element *out, const element *a, const element *b) { *out = (unsigned __int128)*a * *b % ${M}ULL; }
    ${runHooks ? "static void element_sqr_n(element *out, const element *a, int n) { for (*out = *a; n--; ) element_mul(out, out, out); }" : "static void element_sqr(element *out, const element *a) { element_mul(out, a, a); }"}
    #define point_add(out, a, b) (*(out) = *(a) + *(b))
    #define point_sub(out, a, b) (*(out) = *(a) - *(b))
    #define ${runHooks ? "point_double_n(out, a, n) (*(out) = *(a) * (1LL << (n)))" : "point_double(out, a) (*(out) = 2 * *(a))"}
    #define point_negate(out, a) (*(out) = -*(a))
    #include "chains.h"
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

test.skipIf(lacks("cc"))("two fields share a C program", async () => {
  const folder = scratch();
  const fields = { small: 103n, large: M };
  const parts = [];
  for (const [prefix, modulus] of Object.entries(fields)) {
    folder.write(
      `${prefix}.h`,
      (await generate({ job: "invert", modulus, template: "c", prefix, effort: "fast" })).code,
    );
    parts.push(`typedef struct { unsigned long long v; } ${prefix}_element;
      #define ${prefix}_element_mul(out, a, b) ((out)->v = (unsigned __int128)(a)->v * (b)->v % ${modulus}ULL)
      #define ${prefix}_element_sqr(out, a) ${prefix}_element_mul(out, a, a)
      #include "${prefix}.h"`);
  }
  const main = `small_element a = {3}; large_element b = {3};
    small_invert(&a, &a), large_invert(&b, &b), printf("%llu %llu", a.v, b.v);`;
  folder.write("main.c", `#include <stdio.h>\n${parts.join("\n")}\nint main(void) { ${main} }`);
  execFileSync("cc", ["-Wall", "-Werror", "main.c", "-o", "main"], { cwd: folder.root });
  expect(String(execFileSync(folder.path("main")))).toBe(`${power(3n, 101n, 103n)} ${power(3n, M - 2n, M)}`);
});

test.skipIf(lacks("gofmt")).each([false, true])(
  "the Go template is clean, compiles and runs (run hooks: %s)",
  async (runHooks) => {
    const { folder, shell } = await sources("go", "chains.go", { package: "main", prefix: "Toy", runHooks });
    folder.write("go.mod", "module toy\n\ngo 1.19\n");
    folder.write(
      "main.go",
      `package main
    import ("fmt"; "math/bits")
    type ToyElement struct{ v uint64 }
    func (z *ToyElement) Mul(a, b *ToyElement) *ToyElement { hi, lo := bits.Mul64(a.v, b.v); z.v = bits.Rem64(hi, lo, ${M}); return z }
    func (z *ToyElement) ${runHooks ? "SquareN(a *ToyElement, n int) { for *z = *a; n > 0; n-- { z.Mul(z, z) } }" : "Square(a *ToyElement) *ToyElement { return z.Mul(a, a) }"}
    type ToyPoint struct{ v int64 }
    func (q *ToyPoint) Add(a, b *ToyPoint) *ToyPoint { q.v = a.v + b.v; return q }
    func (q *ToyPoint) ${runHooks ? "DoubleN(a *ToyPoint, n int) { q.v = a.v << n }" : "Double(a *ToyPoint) *ToyPoint { return q.Add(a, a) }"}
    func (q *ToyPoint) Negate(a *ToyPoint) *ToyPoint { q.v = -a.v; return q }
    func main() {
      a, b, c, p := &ToyElement{3}, &ToyElement{3}, &ToyElement{3}, &ToyPoint{3}
      fmt.Print(bigPower(a, a).v, same(b, b).v, invert(c, c).v, times(p, p).v)
    }`,
    );
    expect(shell("gofmt", "-l", "chains.go")).toBe("");
    shell("go", "vet", ".");
    expect(shell("go", "run", ".")).toBe(EXPECTED);
    const script = /func same[\s\S]*?\n\/\/\n((?:\/\/\t.*\n)+)/.exec(folder.read("chains.go"))[1];
    expect(parseChain(script).exponent).toBe(M - 2n);
  },
);

test.skipIf(lacks("clippy-driver")).each([false, true])(
  "the Rust template is clean, compiles and runs (run hooks: %s)",
  async (runHooks) => {
    const { folder, shell } = await sources("rust", "chains.rs", { runHooks });
    folder.write(
      "main.rs",
      `mod chains;
    #[derive(Clone, Copy)]
    struct F(u128);
    impl std::ops::Mul for F {
      type Output = F;
      fn mul(self, other: F) -> F { F(self.0 * other.0 % ${M}) }
    }
    impl F {
      fn square(&self) -> F { *self * *self }
    }
    fn main() {
      let square = ${runHooks ? "|x: F, n: usize| (0..n).fold(x, |t, _| t.square())" : "|x: F| x.square()"};
      let powers = [chains::big_power(F(3), square), chains::same(F(3), square), chains::invert(F(3), square)];
      print!("{} {} {} {}", powers[0].0, powers[1].0, powers[2].0, chains::times(3i64, ${runHooks ? "|p, n| p << n" : "|p| 2 * p"}));
    }`,
    );
    shell("rustfmt", "--check", "chains.rs");
    shell("clippy-driver", "--edition", "2021", "-D", "warnings", "main.rs");
    expect(folder.read("chains.rs")).not.toContain("(0..1)");
    expect(shell("./main")).toBe(EXPECTED);
  },
);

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
    [{ job: "pow", exponent: 3, template: folder.path("typo") }, /typo: line 1: .*not defined/],
    [{ job: "pow", exponent: 3, template: folder.path("broken") }, /broken: line 1: it cannot be parsed/],
    [{ job: "pow", exponent: 0, template: "c" }, /exponent 0/],
    [{ job: "pow", exponent: 3, template: "c", backend: "wasm" }, /"backend" would do nothing/],
    [{ job: "sqrt", modulus: 17, template: "c" }, /not just one chain.*'\(\(p - 1\) \/ 2\^4 - 1\) \/ 2'/],
    [{ job: "sqrt", modulus: 13, template: "go" }, /'\(p \+ 3\) \/ 8'/],
    [{ job: "pow", exponent: 3, prefix: "fe" }, /`prefix` would do nothing/],
    [{ job: "pow", exponent: 3, template: "go", package: "a b" }, /package: expected letters/],
    [{ job: "mul", scalar: 9, curve: "x25519", template: "c" }, /a ladder has no points/],
  ];
  await expect(generate({ job: "pow", exponent: 3, template: "rust" }, { name: "loop" })).rejects.toThrow(
    /"loop" is taken/,
  );
  expect((await generate({ job: "pow", exponent: 3, template: "c" })).code).toContain("void powsmith_pow(");
  for (const [job, message] of cases) await expect(generate(job)).rejects.toThrow(message);
});
