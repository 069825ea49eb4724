// Changes one instruction or one constant of a kernel's text.
import { Random } from "../../src/math/random.js";
import { behaviourOf, bytesOf, failureOf, kernelsOf } from "./kernels";

const SWAPS = [
  ["add", "sub", "mul"],
  ["and", "or", "xor"],
  ["shl", "shr_s", "shr_u"],
  ["lt_u", "le_u", "ne"],
  ["add128", "sub128"],
  ["mul_wide_s", "mul_wide_u"],
];

const SITES =
  /(?<=[iv]\d+(?:x\d)?\.)[a-z]\w+|(?<=const |offset=|i16x8 |i32x4 )-?\d+|(?<=local\.get )\$\w+|(?<=\\)[\da-f]{2}/g;

function changed({ 0: token, index }, text, pick) {
  if (text[index - 1] === "\\") return (Number.parseInt(token, 16) ^ pick([1, 16, 128])).toString(16).padStart(2, "0");
  if (token[0] === "$") return pick(text.slice(Math.max(0, index - 400), index + 400).match(/(?<=local\.get )\$\w+/g));
  if (/^-?\d/.test(token)) return String(BigInt(token) + pick([1n, -1n, 8n, BigInt(token)]));
  return pick(SWAPS.find((names) => names.includes(token)) ?? [token]);
}

/** A job for each kind of kernel, which of its kernels to take, and the exports whose values the prover leaves to tests. */
export const KINDS = {
  folding: [{ job: "pow", modulus: "2^130 - 5", bits: 16 }],
  Montgomery: [{ job: "pow", modulus: "3^80", bits: 16 }],
  "centred limbs": [{ job: "pow", modulus: "3^75", bits: 16 }],
  wide: [{ job: "pow", modulus: "3^100", bits: 16, wide: true }],
  formulas: [{ job: "mul", bits: 8, curve: { form: "weierstrass", p: "2^61 - 1", a: 0, b: "3^30" } }],
  "formulas in Fp2": [{ job: "sqrt", modulus: "2^89 - 1", fp2: true, effort: "fast" }, "", "jacobi"],
  looped: [{ job: "pow", modulus: "3^490", bits: 16 }],
  rows: [{ job: "pow", modulus: "3^490", bits: 16, wide: true }],
  inverse: [{ job: "invert", modulus: "2^89 - 1" }],
  symbol: [{ job: "legendre", modulus: "2^89 - 1" }, "", "jacobi"],
  "unrolled, for any modulus": [{ job: "pow", modulusBits: 64, bits: 16 }, "", "mul sqr enter leave"],
  "looped, for any modulus": [{ job: "pow", modulusBits: 500, bits: 16 }, "looped", "mul sqr enter leave lookUp"],
  "rows, for any modulus": [
    { job: "pow", modulusBits: 500, bits: 16, wide: true },
    "rows",
    "mul sqr enter leave lookUp",
  ],
};

/** Counts the mutants that the prover refuses, that it passes and are the same on the engine, and that only the engine tells apart. */
export async function mutate(kind, count, seed) {
  const [job, layout, tested = ""] = KINDS[kind];
  const { text, contract, bytes } = (await kernelsOf(job)).find(
    (kernel) => !layout || kernel.contract.registers.kind === layout,
  );
  const original = await behaviourOf({ text, contract });
  const random = new Random(seed);
  const pick = (list) => list[Number(random.bigintBelow(BigInt(list.length)))];
  const sites = [...text.matchAll(SITES)];
  const tally = {
    kind: contract.registers?.kind,
    unchanged: failureOf({ bytes, contract }),
    refused: 0,
    equivalent: 0,
    leftToTests: 0,
    wronglyProven: [],
  };
  for (let done = 0; done < count; ) {
    const site = pick(sites);
    const token = changed(site, text, pick);
    const mutant = text.slice(0, site.index) + token + text.slice(site.index + site[0].length);
    const assembled = token !== site[0] && (await bytesOf(mutant).catch(() => undefined));
    if (!assembled || !(mutant.includes("mul_wide") || WebAssembly.validate(assembled))) continue;
    done++;
    if (failureOf({ bytes: assembled, contract })) {
      tally.refused++;
      continue;
    }
    const behaviour = await behaviourOf({ text: mutant, contract });
    const differing = Object.keys(original).filter((name) => behaviour[name] !== original[name]);
    if (differing.length === 0) tally.equivalent++;
    else if (differing.every((name) => tested.includes(name))) tally.leftToTests++;
    else tally.wronglyProven.push(`${differing}: ${mutant.slice(site.index - 80, site.index + 40)}`);
  }
  return tally;
}
