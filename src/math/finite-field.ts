import { oddPart, trailingZeros } from "./bits.js";
import { jacobi, mod, modInverse } from "./modular.js";

/** An element of Fp as [c0], or of Fp2 as [c0, c1]. */
export type FieldElement = readonly bigint[];

/** Plain arithmetic in Fp or in Fp2 = Fp[u] / (u^2 - nonResidue), for constants and checks at build time. */
export class FiniteField {
  readonly p: bigint;
  readonly degree: number;
  readonly nonResidue: bigint;

  constructor(p: bigint, degree: number, nonResidue: bigint = -1n) {
    this.nonResidue = nonResidue;
    this.p = p;
    this.degree = degree;
  }

  of(c0: bigint, c1: bigint = 0n): FieldElement {
    return this.degree === 1 ? [mod(c0, this.p)] : [mod(c0, this.p), mod(c1, this.p)];
  }

  equals(a: FieldElement, b: FieldElement): boolean {
    return this.isZero(this.sub(a, b));
  }

  isZero(a: FieldElement): boolean {
    return a.every((component) => component % this.p === 0n);
  }

  add(...terms: FieldElement[]): FieldElement {
    return terms.reduce(([a0, a1 = 0n], [b0, b1 = 0n]) => this.of(a0 + b0, a1 + b1));
  }

  sub([a0, a1 = 0n]: FieldElement, [b0, b1 = 0n]: FieldElement): FieldElement {
    return this.of(a0 - b0, a1 - b1);
  }

  mul(...factors: FieldElement[]): FieldElement {
    return factors.reduce(([a0, a1 = 0n], [b0, b1 = 0n]) =>
      this.of(a0 * b0 + this.nonResidue * a1 * b1, a0 * b1 + a1 * b0),
    );
  }

  div(a: FieldElement, b: FieldElement): FieldElement {
    return this.mul(a, this.conjugate(b), [modInverse(this.norm(b), this.p)]);
  }

  conjugate([c0, c1 = 0n]: FieldElement): FieldElement {
    return this.of(c0, -c1);
  }

  /** An element times its conjugate. */
  norm(a: FieldElement): bigint {
    return this.mul(a, this.conjugate(a))[0];
  }

  pow(base: FieldElement, exponent: bigint): FieldElement {
    let result = this.of(1n);
    for (const bit of exponent.toString(2))
      result = bit === "1" ? this.mul(result, result, base) : this.mul(result, result);
    return result;
  }

  isSquare(a: FieldElement): boolean {
    return jacobi(this.degree === 1 ? a[0] : this.norm(a), this.p) >= 0;
  }

  nonSquare(): FieldElement {
    let candidate = this.of(1n, 1n);
    while (this.isSquare(candidate)) candidate = this.add(candidate, [1n]);
    return candidate;
  }

  /** An element of the largest order that is a power of two. */
  rootOfUnity(): FieldElement {
    return this.pow(this.nonSquare(), oddPart(this.units));
  }

  /** The root of a square, by Tonelli and Shanks. */
  sqrt(square: FieldElement): FieldElement {
    let root = this.pow(square, (oddPart(this.units) + 1n) / 2n);
    let error = this.pow(square, oddPart(this.units));
    let unity: FieldElement | undefined;
    for (let bits = trailingZeros(this.units); bits > 1; bits--) {
      unity = unity ? this.mul(unity, unity) : this.rootOfUnity();
      if (this.equals(this.pow(error, 1n << BigInt(bits - 2)), [1n])) continue;
      [root, error] = [this.mul(root, unity), this.mul(error, unity, unity)];
    }
    return root;
  }

  private get units(): bigint {
    return this.p ** BigInt(this.degree) - 1n;
  }
}
