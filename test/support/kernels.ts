// Kernels on their own: their text, their contract, and a way to run them on the engine.
import { invert } from "@noble/curves/abstract/modular.js";
import { assemble, assembleWide } from "../../src/kernel/assembler.js";
import { buildKernel } from "../../src/kernel/kernel.js";
import { reductionFor, wideReductionFor } from "../../src/kernel/selection.js";
import { lowerWide } from "../../src/kernel/wide/lower.js";
import { Random } from "../../src/math/random.js";
import { CONTRACT } from "../../src/prover/contract.js";
import { kernelsIn } from "../../src/prover/kernels.js";
import { prove } from "../../src/prover/prove.js";
import { draft } from "./modules";
import { residue, toBytes } from "./oracles";

export const sumLimbs = (limbs, width) =>
  [...limbs].reduce((total, limb, i) => total + (BigInt(limb) << BigInt(width * i)), 0n);

const fieldsOf = (listing) => listing.replace(/;;.*/g, "").replace(/^\s*\(module|\)\s*$/g, "");

/** The text of each of a job's kernels, without its comments, and its contract. A wide one comes before its twin. */
export async function kernelsOf(job) {
  const { code, assets } = await draft({ f: { effort: null, ...job, wat: true } });
  const listings = assets.map(({ bytes }) => fieldsOf(String(bytes)));
  const all = await Promise.all(listings.map(async (text) => ({ text, bytes: await bytesOf(text) })));
  return kernelsIn(code).map(({ bytes, contract }) => ({
    ...all.find((kernel) => Buffer.compare(kernel.bytes, bytes) === 0),
    contract,
  }));
}

export async function kernelFor({ isWide = false, formulas = [], ...rest }) {
  const reduction = rest.takesModulus ? undefined : (isWide ? wideReductionFor : reductionFor)(rest.modulus, formulas);
  const built = await buildKernel({ registers: 3, features: new Set(), reduction, formulas, isWide, ...rest });
  return {
    text: fieldsOf(built.listing()),
    bytes: built.bytes,
    contract: CONTRACT.parse(JSON.parse(JSON.stringify(built.contract))),
  };
}

const isWide = (text) => text.includes("mul_wide");
export const bytesOf = (text) => (isWide(text) ? assembleWide : assemble)([text]);
export const failureOf = ({ bytes, contract }) => prove(bytes, contract).failure;

/** A kernel on the engine. An open one is given the modulus m. */
export async function start({ text, contract }, m = contract.modulus) {
  const bytes = await (isWide(text) ? assembleWide(lowerWide([text])) : assemble([text]));
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes));
  const buffer = new Uint8Array(exports.memory.buffer, 0, contract.buffer);
  const write = (x) => buffer.set(toBytes(x, buffer.length).reverse());
  let { origin, stride, limbs = [], radixBits, width, kind } = contract.registers ?? {};
  let count = limbs.length;
  if (contract.takesModulus) {
    radixBits = exports.setSize(m.toString(2).length);
    const radix = 1n << BigInt(radixBits);
    const numbers = {
      setInverse: radix - invert(m, radix),
      setModulus: m,
      setRadixSquared: radix ** 2n % m,
    };
    for (const [name, value] of Object.entries(numbers)) [write(value), exports[name]?.()];
    count = radixBits / width;
    if (kind !== "unrolled")
      stride = 64 * Math.ceil((kind === "rows" ? 8 * count : 2 * count + contract.registers.padding) / 64);
  }
  const Words = { looped: Int16Array, rows: BigUint64Array, unrolled: BigInt64Array }[kind];
  const register = (r) => new Words(exports.memory.buffer, origin + stride * r, count);
  return {
    exports,
    write,
    radix: 1n << BigInt(radixBits ?? 0),
    read: () => sumLimbs(buffer, 8),
    limbsAt: (r) => Array.from(register(r), BigInt),
    valueAt: (r) => sumLimbs(register(r), width),
    set: (r, values) => register(r).set(kind === "looped" ? values.map(Number) : values),
    /** Limbs at their bounds in several patterns, and then some at random, each with a value within its bounds. */
    operands(randomCount) {
      const random = new Random(1);
      const value =
        contract.takesModulus && kind !== "unrolled"
          ? { min: kind === "rows" ? 0n : 1n - m, max: m - 1n }
          : contract.registers.value;
      const patterns = [() => true, () => false, (i) => i % 2 === 0, (i) => i % 2 === 1, (i) => i < count - 1];
      const picks = [
        ...patterns.map(
          (isHigh) =>
            ({ min, max }, i) =>
              isHigh(i) ? max : min,
        ),
        ...Array(randomCount).fill(({ min, max }) => min + random.bigintBelow(max - min + 1n)),
      ];
      return picks.map((pick) => {
        const chosen = limbs.slice(0, count).map(pick);
        let total = sumLimbs(chosen, width);
        for (let i = count - 1; i >= 0; i--) {
          const [before, shift] = [chosen[i], BigInt(width * i)];
          const excess =
            total > value.max ? -((value.max - total) >> shift) : total < value.min ? (total - value.min) >> shift : 0n;
          const { min, max } = limbs[i];
          const wanted = chosen[i] - excess;
          // Above the value's length, a looped kernel's digits are 0.
          const isAbove = kind === "looped" && 1n << (shift + BigInt(width)) > m;
          chosen[i] = isAbove ? 0n : wanted < min ? min : wanted > max ? max : wanted;
          total += (chosen[i] - before) << shift;
        }
        return chosen;
      });
    },
  };
}

/** What each export gives on the engine, as residues, from operands at their bounds and at random. */
export async function behaviourOf(kernel) {
  const { modulus, registers, formulas } = kernel.contract;
  const m = kernel.contract.takesModulus ? (modulus / 3n) * 2n + 1n : modulus;
  const random = new Random(2);
  const numbers = [0n, 1n, m - 1n, m >> 1n, ...Array.from({ length: 4 }, () => random.bigintBelow(m))];
  const seen = {};
  const note = async (name, act) => {
    try {
      const running = await start(kernel, m);
      if (running.exports[name]) seen[name] = String(act(running, running.exports[name]));
    } catch (error) {
      seen[name] = error.name;
    }
  };
  for (const name of ["invert", "jacobi"])
    await note(name, ({ write, read }, call) => numbers.map((x) => [write(x), call(0), read()]));
  if (!registers) return seen;

  await note("enter", ({ write, valueAt }, call) => numbers.map((x) => [write(x), call(1), residue(valueAt(1), m)]));
  await note("leave", ({ set, read, operands }, call) => operands(6).map((limbs) => [set(1, limbs), call(1), read()]));
  const calls = { mul: "out a b", sqr: "out a times", lookUp: "out table count width index" };
  for (const [name, { parameters }] of Object.entries(formulas)) calls[name] = parameters;
  for (const [name, parameters] of Object.entries(calls)) {
    const names = parameters.split(" ");
    const isBlock = (parameter) =>
      formulas[name]?.equations.includes(`${parameter}.`) ?? /^(out|a|b|table)$/.test(parameter);
    const size = formulas[name] || name === "lookUp" ? 5 : 1;
    await note(name, ({ set, valueAt, operands }, call) => {
      const all = operands(6);
      return all.map((_, round) => {
        const used = size * names.findLastIndex(isBlock) + size;
        for (let r = 0; r < used; r++) set(r, all[(round + (round % 3 ? r : 0)) % all.length]);
        const counts = { times: 1 + (round % 3), count: 2, width: 2 };
        const verdict = call(
          ...names.map((parameter, i) => (isBlock(parameter) ? size * i : (counts[parameter] ?? round % 2))),
        );
        return [verdict, ...Array.from({ length: used }, (_, r) => residue(valueAt(r), m))];
      });
    });
  }
  return seen;
}
