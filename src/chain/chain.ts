import { InputError } from "../errors.js";
import { shortenNumber } from "../input/quoting.js";
import { MAX_ELEMENT_BITS } from "../limits.js";
import { bitLength, powerOfTwo, toHex } from "../math/bits.js";

/** Makes the next element from elements `a` and `b`. Adding an element to itself is a doubling. */
export interface Step {
  readonly op: "add" | "sub";
  readonly a: number;
  readonly b: number;
}

/** Element 0 is 1, step k makes element k + 1, and the last element is the exponent. */
export interface Chain {
  readonly exponent: bigint;
  /** The number of steps. */
  readonly length: number;
  readonly doublings: number;
  /** The steps that are not doublings, subtractions included. */
  readonly additions: number;
  /** The most elements that are needed at one time. */
  readonly registers: number;
  readonly method: string;
  /** True when a finished exhaustive search showed that no chain is shorter. */
  readonly provenShortest: boolean;
  /** For an addition sequence: the smaller values that it was asked to pass through. */
  readonly also?: readonly bigint[];
  readonly steps: readonly Step[];
}

export function isDoubling(step: Step): boolean {
  return step.op === "add" && step.a === step.b;
}

export function isSigned(chain: Chain): boolean {
  return chain.steps.some((step) => step.op === "sub");
}

const ELEMENT_BOUNDS = { above: powerOfTwo(MAX_ELEMENT_BITS), below: -powerOfTwo(MAX_ELEMENT_BITS) } as const;

/** Replays the steps, refusing any that reads ahead or outgrows the limit. `keep` says which elements to return. */
function replaySteps(steps: readonly Step[], keep: "all" | "last"): bigint[] {
  const lastReader = new Int32Array(steps.length + 1);
  for (const [index, { a, b }] of steps.entries()) {
    for (const operand of [a, b]) {
      if (!Number.isInteger(operand) || operand < 0 || operand > index) {
        throw new InputError(`step ${index} reads element ${operand}, but only 0 to ${index} exist by then`);
      }
      lastReader[operand] = index;
    }
  }
  const elements = [1n];
  for (const [index, { op, a, b }] of steps.entries()) {
    const value = op === "add" ? elements[a] + elements[b] : elements[a] - elements[b];
    if (value >= ELEMENT_BOUNDS.above || value <= ELEMENT_BOUNDS.below) {
      throw new InputError(`step ${index} makes a value of more than ${MAX_ELEMENT_BITS} bits, which is the limit`);
    }
    elements.push(value);
    // The elements of a long chain take tens of megabytes.
    if (keep === "last" && lastReader[a] === index) elements[a] = 0n;
    if (keep === "last" && lastReader[b] === index) elements[b] = 0n;
  }
  return elements;
}

export function elementsOf(steps: readonly Step[]): bigint[] {
  return replaySteps(steps, "all");
}

/** The only way to a `Chain`: its exponent is what the steps really make. */
export function chainFromSteps(steps: readonly Step[], method: string, also?: readonly bigint[]): Chain {
  const doublings = steps.filter(isDoubling).length;
  return Object.freeze({
    exponent: replaySteps(steps, "last")[steps.length],
    length: steps.length,
    doublings,
    additions: steps.length - doublings,
    registers: countRegisters(steps, also !== undefined),
    method,
    provenShortest: false,
    ...(also && { also: Object.freeze([...also]) }),
    steps: Object.freeze(steps.map(({ op, a, b }) => Object.freeze({ op, a, b }))),
  });
}

export function requireExponent(chain: Chain, exponent: bigint): Chain {
  if (chain.exponent !== exponent) {
    throw new InputError(`the chain makes ${showValue(chain.exponent)}, but the exponent is ${showValue(exponent)}`);
  }
  return chain;
}

function showValue(value: bigint): string {
  return bitLength(value) > 64 ? shortenNumber(toHex(value)) : `${value} (${toHex(value)})`;
}

/** Walks backwards with the set of elements still to be read. A result may take the place of an operand. */
function countRegisters(steps: readonly Step[], runsAll: boolean): number {
  const live = new Set([steps.length]);
  let most = 1;
  for (let element = steps.length; element > 0; element--) {
    if (runsAll) most = Math.max(most, live.add(element).size);
    if (!live.delete(element)) continue;
    live.add(steps[element - 1].a).add(steps[element - 1].b);
    most = Math.max(most, live.size);
  }
  return most;
}
