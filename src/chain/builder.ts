import { CheckError } from "../errors.js";
import { mod } from "../math/modular.js";
import { type Chain, chainFromSteps, type Step } from "./chain.js";
import { stepsLeadingTo } from "./prune.js";

/** An element of the chain, shifted left, to be added or subtracted. */
export interface Term {
  readonly element: number;
  readonly shift: number;
  readonly negative?: boolean;
}

// V8 hashes a bigint by its low 64 bits, where long runs of equal bits all collide. Residues do not.
export const FINGERPRINT_PRIME: number = 1_000_000_000_000_037;

/** Builds a chain as a set: a value that is already there costs nothing again. Elements go by index. */
export class ChainBuilder {
  readonly values: bigint[] = [1n];
  private readonly steps: Step[] = [];
  private readonly fingerprints: number[] = [1];
  private readonly byFingerprint: Map<number, number> = new Map([[1, 0]]);

  add(a: number, b: number): number {
    const fingerprint = (this.fingerprints[a] + this.fingerprints[b]) % FINGERPRINT_PRIME;
    return this.insert({ op: "add", a, b }, this.values[a] + this.values[b], fingerprint);
  }

  subtract(a: number, b: number): number {
    const fingerprint = (this.fingerprints[a] - this.fingerprints[b] + FINGERPRINT_PRIME) % FINGERPRINT_PRIME;
    return this.insert({ op: "sub", a, b }, this.values[a] - this.values[b], fingerprint);
  }

  shift(element: number, times: number): number {
    let shifted = element;
    for (let done = 0; done < times; done++) shifted = this.add(shifted, shifted);
    return shifted;
  }

  /** Adds `factor` times an element by the binary method. */
  multiply(element: number, factor: bigint): number {
    let product = element;
    for (const bit of factor.toString(2).slice(1)) {
      product = this.add(product, product);
      if (bit === "1") product = this.add(product, element);
    }
    return product;
  }

  /** Replays steps with `base` in the place of 1, and returns the last element. */
  append(steps: readonly Step[], base: number = 0): number {
    const elements = [base];
    for (const { op, a, b } of steps) {
      elements.push(op === "add" ? this.add(elements[a], elements[b]) : this.subtract(elements[a], elements[b]));
    }
    return elements[steps.length];
  }

  /** Horner's rule over terms in order of falling shift, the first of them positive. */
  sum(terms: readonly Term[]): number {
    let { element: total, shift: position } = terms[0];
    for (const { element, shift, negative } of terms.slice(1)) {
      total = this.shift(total, position - shift);
      total = negative ? this.subtract(total, element) : this.add(total, element);
      position = shift;
    }
    return this.shift(total, position);
  }

  indexOf(value: bigint): number {
    const index = this.byFingerprint.get(Number(mod(value, BigInt(FINGERPRINT_PRIME))));
    const found = index !== undefined && this.values[index] === value ? index : this.values.indexOf(value);
    if (found < 0) throw new CheckError("the search read a value that it had not built");
    return found;
  }

  /** The chain for an element, without the steps it does not need. */
  finish(element: number, method: string): Chain {
    return chainFromSteps(stepsLeadingTo(this.steps, element), method);
  }

  /** The chain for an element with all that was built before it, as the paper counts lengths. */
  finishUnpruned(element: number, method: string): Chain {
    return chainFromSteps(this.steps.slice(0, element), method);
  }

  private insert(step: Step, value: bigint, fingerprint: number): number {
    const known = this.byFingerprint.get(fingerprint);
    if (known !== undefined && this.values[known] === value) return known;
    const index = this.steps.push(step);
    this.values.push(value);
    this.fingerprints.push(fingerprint);
    this.byFingerprint.set(fingerprint, index);
    return index;
  }
}
