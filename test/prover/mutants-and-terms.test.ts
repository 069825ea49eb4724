// The prover on real kernels: what it must pass, what it must refuse, and its terms beside the engine.
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Random } from "../../src/math/random.js";
import { decode } from "../../src/prover/decode.js";
import { Pointer } from "../../src/prover/machine.js";
import { Run } from "../../src/prover/run.js";
import { Term } from "../../src/prover/terms.js";
import { inCheckout } from "../support/cli";
import { bytesOf, failureOf, kernelFor, kernelsOf, start } from "../support/kernels";
import { KINDS, mutate } from "../support/mutants";
import { IS_SLOW } from "../support/projects";

test.each(Object.keys(KINDS))(
  "each mutant of a kernel with %s is refused, or does the same on the engine",
  async (kind) => {
    const tally = await mutate(kind, IS_SLOW ? Number(process.env.MUTANTS ?? 25) : 5, Number(IS_SLOW));
    if (IS_SLOW) console.log(kind, JSON.stringify(tally));
    expect([tally.unchanged, tally.wronglyProven]).toEqual([undefined, []]);
    expect(tally.refused).toBeGreaterThan(tally.equivalent / 2);
  },
);

describe.skipIf(IS_SLOW)("on the kernel of dh on secp256k1", () => {
  const kernel = kernelsOf({ job: "dh", curve: "secp256k1", effort: "fast" }).then(([first]) => first);
  async function failureAfter(old, changed) {
    const { text, contract } = await kernel;
    const oneLine = text.replace(/\s+/g, " ");
    expect(oneLine.replace(old, changed)).not.toBe(oneLine);
    return failureOf({ bytes: await bytesOf(oneLine.replace(old, changed)), contract });
  }

  test.each([
    ["adding 0 to every word that is read", /\(local\.get \$w\d+\)/g, "(i64.add $& (i64.const 0))"],
    ["adding 0 to every address", /\(local\.get \$(?:out|a|b|variableTime)\)/g, "(i32.add (i32.const 0) $&)"],
    [
      "swapping operands",
      /(i64\.(?:mul|add|and|or|xor)) (\(local\.get \S+\)) (\((?:local\.get|i64\.const) [^\s)]+\))/g,
      "$1 $3 $2",
    ],
    ["a product for a shift", /i64\.shl (\(local\.get \S+\)) \(i64\.const 1\)/g, "i64.mul $1 (i64.const 2)"],
    ["adding 1 and taking it away", /\(local\.get \$w1\d\)/g, "(i64.sub (i64.add $& (i64.const 1)) (i64.const 1))"],
  ])("%s is harmless", async (_, old, changed) => {
    expect(await failureAfter(old, changed)).toBeUndefined();
  });

  const FIRST_LIMB = /(?<=\(func \$mul0 .*?\(local\.set \$w0 )\(i64\.load offset=0 \(local\.get \$a\)\)/;
  const IS_77 = "(i64.eqz (i64.sub $& (i64.const 77)))";

  test.each([
    [
      "is wrong for one value of one limb",
      FIRST_LIMB,
      `(i64.add $& (i64.extend_i32_u ${IS_77}))`,
      /^mul (arithmetic|range)/,
    ],
    [
      "loses a carry's top bit",
      /(?<=\(func \$mul0 .*?)\(i64\.shr_[su] \(local\.get \S+\) \(i64\.const 29\)\)/,
      "(i64.and $& (i64.const 0xfffffff))",
      /^mul (arithmetic|range)/,
    ],
    [
      "branches on a limb",
      /(?<=\(func \$mul0 .*?)\(local\.set \$w1 /,
      "(if (i64.eqz (local.get $w0)) (then (drop (i32.const 1)))) $&",
      /^mul flow/,
    ],
    ["reads at an address from a limb", FIRST_LIMB, "(i64.load (i32.wrap_i64 $&))", /^mul flow/],
    ["has an unknown instruction", FIRST_LIMB, "(i64.rotl $& (i64.const 0))", /^the module form: .*0x89/],
    ["has an export that its contract lacks", /$/, '(func (export "peek"))', /^peek form/],
    ["starts by itself", /$/, "(func $idle) (start $idle)", /section 8/],
    ["takes a batch fewer", "$batches (i32.const 20)", "$batches (i32.const 19)", /^invert steps: it takes 570/],
    [
      "wipes one byte less",
      /(?<=\(export "wipe"\).*?\(i32\.const 0\) \(i32\.const )[1-9]\d+/,
      (n) => n - 1,
      /^wipe wipe/,
    ],
  ])("a kernel that %s is refused", async (_, old, changed, cause) => {
    const failure = await failureAfter(old, changed);
    expect(`${failure?.function} ${failure?.claim}: ${failure?.cause}`).toMatch(cause);
  });

  test.each([
    ["another modulus", (contract) => ({ modulus: contract.modulus + 2n })],
    [
      "wider limbs",
      ({ registers }) => ({
        registers: { ...registers, limbs: registers.limbs.map(({ min, max }) => ({ min, max: 8n * max })) },
      }),
    ],
    ["a narrower value", ({ registers }) => ({ registers: { ...registers, value: { min: 0n, max: 2n ** 256n } } })],
    [
      "another formula",
      ({ formulas }) => ({
        formulas: {
          ...formulas,
          "curve.double": {
            ...formulas["curve.double"],
            equations: formulas["curve.double"].equations.replace("-", "+"),
          },
        },
      }),
    ],
  ])("a contract with %s is not believed", async (_, change) => {
    const { bytes, contract } = await kernel;
    expect(failureOf({ bytes, contract: { ...contract, ...change(contract) } })).toBeDefined();
  });
});

/** A term's value, from those of its unknowns. Each must lie in the range that the prover gave it. */
function evaluated(term, values) {
  if (!values.has(term)) {
    const [a, b, ...rest] = term.operands.map((part) => evaluated(part, values));
    const cut = (value) => BigInt.asIntN(Number(/\d+/.exec(term.kind)), value);
    const value = {
      sum: () =>
        [a, b, ...rest]
          .slice(0, term.operands.length)
          .reduce((total, part, i) => total + part * term.factors[i], term.constant),
      product: () => a * b,
      remainder: () => BigInt[term.min < 0n ? "asIntN" : "asUintN"](term.bits, a),
      quotient: () => (BigInt.asUintN(term.bits, a) === 0n ? a >> BigInt(term.bits) : undefined),
      choice: () => (a === 0n ? b : rest[0]),
      and: () => cut(a & b),
      or: () => cut(a | b),
      xor: () => cut(a ^ b),
    }[term.kind.replace(/\d+/, "")]();
    if (!(term.min <= value && value <= term.max)) throw new Error(`a ${term.kind} is outside its range`);
    values.set(term, value);
  }
  return values.get(term);
}

test.skipIf(IS_SLOW).each([
  ["2^255 - 19", { modulus: 2n ** 255n - 19n }],
  ["Montgomery", { modulus: 3n ** 240n }],
  ["wide", { modulus: 3n ** 160n, isWide: true }],
  ["looped", { modulus: 3n ** 490n }],
  ["rows", { modulus: 3n ** 490n, isWide: true }],
  ["division steps", { modulus: 2n ** 61n - 1n, features: new Set(["invert"]) }],
])("the terms of a kernel with %s have the engine's values", async (kind, specification) => {
  const kernel = await kernelFor(specification);
  const [program, { contract }] = [decode(kernel.bytes), kernel];
  const run = new Run({ program, contract });
  const [out, a, b] = ["out", "a", "b"].map((name) => run.memory.addBlock(name, Number(name === "out")));
  const unknowns = [a, b].map(() => contract.registers.limbs.map((range) => new Term("limb", range)));
  for (const [i, block] of [a, b, out].entries())
    [run.putPadding(block), run.writeLimbs("put", block, unknowns[i] ?? [])];
  run.memory.put(0, contract.buffer, run.zero(64));
  run.machine.run(
    program.exports.get("mul"),
    ["out", "a", "b"].map((name) => new Pointer(name)),
  );
  const product = run.readLimbs(out);
  run.machine.run(program.exports.get("leave"), [new Pointer("out")]);
  run.words.hasMasks = true;
  if (kind === "division steps") run.machine.run(program.exports.get("invert"), [0]);
  const buffer = run.memory.load(0, contract.buffer);

  const engine = await start(kernel);
  const [operands, random] = [engine.operands(5), new Random(3)];
  for (const first of operands) {
    const pair = [first, operands[Number(random.bigintBelow(10n))]];
    for (const [i, limbs] of pair.entries()) engine.set(1 + i, limbs);
    engine.exports.mul(0, 1, 2);
    engine.exports.leave(0);
    engine.exports.invert?.(0);
    const values = new Map(unknowns.flatMap((limbs, i) => limbs.map((limb, j) => [limb, pair[i][j]])));
    expect(product.map((limb) => evaluated(limb, values))).toEqual(engine.limbsAt(0));
    expect(BigInt.asUintN(8 * contract.buffer, evaluated(buffer, values))).toBe(engine.read());
  }
});

test("the prover imports nothing that writes kernels", () => {
  const texts = readdirSync(inCheckout("src/prover")).map((file) =>
    readFileSync(inCheckout(`src/prover/${file}`), "utf8"),
  );
  expect([...new Set(texts.join().match(/(?<=from ")\.\.\/[^"]+/g))].sort()).toEqual([
    "../errors.js",
    "../math/bits.js",
    "../math/modular.js",
  ]);
});
