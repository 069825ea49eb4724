// The Simplified Power-tree method (Algorithm 4).
import { ChainBuilder } from "../../chain/builder.js";
import { type Chain, elementsOf } from "../../chain/chain.js";
import { COST_TOLERANCE, costOf } from "../../chain/cost.js";
import { bitLength, hammingWeight, powerOfTwo, range, toBits } from "../../math/bits.js";
import type { PaperParameters, Problem } from "../method.js";
import { binary } from "./binary.js";

/** The paper's BM(m), with the powers of two below 2^n(m) that it may lack. */
interface Root {
  readonly base: bigint;
  readonly bits: number;
  readonly chain: Chain;
  /** Largest first. */
  readonly values: readonly number[];
  readonly cost: number;
}

const BASES: readonly number[] = range(0, 31).map((half) => 2 * half + 1);
const LONGEST_BASE: number = 6;

/** Branches that cannot cost less than `costToBeat` are passed over. */
export function sptm(
  problem: Problem,
  { branch }: PaperParameters,
  costToBeat: number = Number.POSITIVE_INFINITY,
): Chain {
  const { exponent, squareCost } = problem;
  const bits = toBits(exponent);
  const roots = (branch === undefined ? BASES : [branch]).map((base) => rootFor(BigInt(base), problem));
  const mainChain = binary(problem);
  let bestCost = Math.min(costToBeat, costOf(mainChain, squareCost));
  let best: { root: Root; fork: number } | undefined;

  let leadingOnes = 0;
  for (let fork = 1; fork < bits.length; fork++) {
    // Dividing by 2^fork + m leaves the exponent's leading bits as they are, and each one among them is an addition.
    if (fork > LONGEST_BASE + 1) leadingOnes += bits[bits.length - fork + LONGEST_BASE + 1];
    const mostAdditions = bestCost - squareCost * (bits.length - LONGEST_BASE - 2);
    if (leadingOnes - 2 > mostAdditions) break;
    // The beginning of a long quotient usually has too many ones already, and is far quicker to find.
    const skipped = bits.length - fork - Math.ceil(2.2 * mostAdditions) - 64;
    const beginning = skipped > 256 ? exponent >> BigInt(skipped) : 0n;
    const power = powerOfTwo(fork);
    for (const root of roots) {
      const node = power + root.base;
      if (fork < root.bits || hammingWeight(beginning / node) > mostAdditions) continue;
      const quotient = exponent / node;
      if (quotient === 0n) continue;
      const doublings = fork - root.bits + bitLength(quotient) - 1;
      const branchCost = root.cost + squareCost * doublings + hammingWeight(quotient);
      if (branchCost > bestCost) continue;
      const remainder = exponent - quotient * node;
      const lowBits = Number(BigInt.asUintN(root.bits, remainder));
      const cost = branchCost + hammingWeight(remainder >> BigInt(root.bits)) + greedyCount(lowBits, root.values);
      if (cost < bestCost - COST_TOLERANCE) [best, bestCost] = [{ root, fork }, cost];
    }
  }
  return best ? build(exponent, best.root, best.fork) : Object.freeze({ ...mainChain, method: "sptm" });
}

function rootFor(base: bigint, problem: Problem): Root {
  const bits = bitLength(base);
  const builder = new ChainBuilder();
  builder.multiply(0, base);
  const chain = builder.finishUnpruned(builder.shift(0, bits), "sptm");
  const values = elementsOf(chain.steps).map(Number);
  return { base, bits, chain, values: values.sort((a, b) => b - a), cost: costOf(chain, problem.squareCost) };
}

function greedyCount(target: number, values: readonly number[]): number {
  let rest = target;
  let count = 0;
  for (const value of values) {
    if (value <= rest) [rest, count] = [rest - value, count + 1];
  }
  return count;
}

/** Doubles along the branch, then adds backwards whatever still fits. */
function build(exponent: bigint, root: Root, fork: number): Chain {
  const builder = new ChainBuilder();
  const power = builder.shift(builder.append(root.chain.steps), fork - root.bits);
  let total = builder.add(power, builder.indexOf(root.base));
  while (2n * builder.values[total] <= exponent) total = builder.add(total, total);
  const { values } = builder;
  for (const element of range(0, total - 1).sort((a, b) => (values[a] < values[b] ? 1 : -1))) {
    if (values[total] + values[element] <= exponent) total = builder.add(total, element);
  }
  return builder.finishUnpruned(total, "sptm");
}
