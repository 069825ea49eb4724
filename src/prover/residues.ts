// Values modulo m, as polynomials. Each product gets a symbol of its own, so that they stay small: a residue is a sum of
// symbols, and the same factors always get the same symbol. Equal residues are equal polynomials.

import { mod, modInverse } from "../math/modular.js";

/** From symbols to their coefficients. The symbol 0 stands for 1. */
export type Residue = ReadonlyMap<number, bigint>;

export class Residues {
  readonly modulus: bigint;
  private readonly symbols: Map<string, number> = new Map();
  private readonly inverses: Map<bigint, bigint> = new Map();

  constructor(modulus: bigint) {
    this.modulus = modulus;
  }

  symbol(name: string): Residue {
    if (!this.symbols.has(name)) this.symbols.set(name, this.symbols.size + 1);
    return new Map([[this.symbols.get(name) as number, 1n]]);
  }

  constant(value: bigint): Residue {
    return this.sum([[value, new Map([[0, 1n]])]]);
  }

  sum(terms: readonly (readonly [factor: bigint, residue: Residue])[]): Residue {
    const total = new Map<number, bigint>();
    for (const [factor, residue] of terms) {
      for (const [symbol, coefficient] of residue) {
        const next = mod((total.get(symbol) ?? 0n) + factor * coefficient, this.modulus);
        next === 0n ? total.delete(symbol) : total.set(symbol, next);
      }
    }
    return total;
  }

  product(a: Residue, b: Residue): Residue {
    if (isConstant(a) || isConstant(b)) return this.sum([isConstant(a) ? [a.get(0) ?? 0n, b] : [b.get(0) ?? 0n, a]]);
    const [[left, leftFactor], [right, rightFactor]] = [a, b].map((factor) => this.monic(factor));
    return this.sum([[leftFactor * rightFactor, this.symbol([left, right].sort().join(" * "))]]);
  }

  /** `flag` is 0 or 1. */
  choice(flag: Residue, on: Residue, off: Residue): Residue {
    return this.sum([
      [1n, off],
      [1n, this.product(flag, this.difference(on, off))],
    ]);
  }

  /** The names of residues that must all be 0 give a flag. The same residues give the same one, in any order. */
  allZero(names: readonly string[]): Residue {
    return this.symbol(`zero ${[...new Set(names)].filter(Boolean).sort()}`);
  }

  /** A name that all its multiples share, and the factor of this one. */
  monic(residue: Residue): [name: string, factor: bigint] {
    const terms = [...residue].sort(([a], [b]) => b - a);
    const inverse = this.inverse(terms[0]?.[1] ?? 1n);
    return [
      terms.map(([symbol, factor]) => `${symbol}:${((factor * inverse) % this.modulus).toString(32)}`).join(),
      terms[0]?.[1] ?? 1n,
    ];
  }

  inverse(value: bigint): bigint {
    if (!this.inverses.has(value)) this.inverses.set(value, modInverse(value, this.modulus));
    return this.inverses.get(value) as bigint;
  }

  difference(a: Residue, b: Residue): Residue {
    return this.sum([
      [1n, a],
      [-1n, b],
    ]);
  }

  areEqual(a: Residue, b: Residue): boolean {
    return this.difference(a, b).size === 0;
  }
}

export function isConstant(residue: Residue): boolean {
  return residue.size === Number(residue.has(0));
}
