// What a contract says that a formula computes, as residues. Its equations are like "t3=P.0*t1 out.0=t3-#5", with
// block.index for an element, #c0,c1 for a constant, and conj, re, im, zero and choose for functions.

import { centredMod } from "../math/modular.js";
import { demand } from "./claims.js";
import type { StatedFormula } from "./contract.js";
import { isConstant, type Residue, type Residues } from "./residues.js";

export interface Statement {
  /** For each block, the residue of each register. An input lists only those that the equations use. */
  readonly inputs: Map<string, Map<number, Residue>>;
  readonly outputs: Map<string, Map<number, Residue>>;
  readonly returns: Residue | undefined;
}

/** One residue for an element of Fp or for a flag, and two for an element of Fp2. */
type Element = readonly Residue[];

/** The kernels multiply by a constant up to this size limb by limb. */
const SMALL: bigint = 1n << 18n;

export function statementOf({ equations, nonResidue }: StatedFormula, residues: Residues): Statement {
  const degree = nonResidue === undefined ? 1 : 2;
  const [inputs, outputs] = [0, 1].map((): Statement["inputs"] => new Map());
  const named = new Map<string, Element>();
  const zero = residues.constant(0n);
  const plus = (a: Residue, b: Residue, factor: bigint = 1n): Residue =>
    residues.sum([
      [1n, a],
      [factor, b],
    ]);
  const by = (a: Residue, b: Residue): Residue => residues.product(a, b);
  const place = (blocks: Statement["inputs"], name: string, element: Element): void => {
    const [block, index] = name.split(".");
    const registers = blocks.get(block) ?? new Map();
    for (const [component, residue] of element.entries()) registers.set(degree * Number(index) + component, residue);
    blocks.set(block, registers);
  };
  const elementOf = (name: string): Element => {
    if (name.startsWith("#"))
      return [0, 1]
        .slice(0, degree)
        .map((component) => residues.constant(BigInt(name.slice(1).split(",")[component] ?? 0)));
    if (!name.includes(".")) return named.get(name) ?? [residues.symbol(name)];
    const element = [0, 1].slice(0, degree).map((component) => residues.symbol(`${name}.${component}`));
    place(inputs, name, element);
    return element;
  };

  // Any right formula would do for Fp2. These are the ones whose products the kernels make too.
  const multiply = ([a0, a1]: Element, [b0, b1]: Element): Element => {
    if (degree === 1) return [by(a0, b0)];
    const isSmall = (component: Residue): boolean =>
      isConstant(component) && centredMod(component.get(0) ?? 0n, residues.modulus) ** 2n <= SMALL ** 2n;
    const [low, high] = [by(a0, b0), by(a1, b1)];
    const cross = [a0, a1, b0, b1].some(isSmall)
      ? plus(by(a0, b1), by(a1, b0))
      : plus(by(plus(a0, a1), plus(b0, b1)), plus(low, high), -1n);
    return [plus(low, high, nonResidue), cross];
  };
  const square = ([a0, a1]: Element): Element => {
    if (degree === 1) return [by(a0, a0)];
    const cross = by(a0, a1);
    return [plus(by(plus(a0, a1), plus(a0, a1, nonResidue)), cross, -1n - (nonResidue ?? 0n)), plus(cross, cross)];
  };
  const operations: Record<string, (...operands: Element[]) => Element> = {
    "": (a) => a,
    "+": (a, b) => a.map((component, i) => plus(component, b[i])),
    "-": (a, b) => a.map((component, i) => plus(component, b[i], -1n)),
    "*": multiply,
    sqr: square,
    conj: ([a0, a1]) => [a0, plus(zero, a1, -1n)],
    re: ([a0]) => [a0, zero],
    im: ([, a1]) => [a1, zero],
    zero: (...operands) => [residues.allZero(operands.flat().map((component) => residues.monic(component)[0]))],
    choose: ([flag], on, off) => on.map((component, i) => residues.choice(flag, component, off[i])),
  };

  for (const equation of equations.split(" ")) {
    const [, name, callee, inside, plain] = /^([\w.]+)=(?:(\w+)\((.*)\)|(.*))$/.exec(equation) ?? [];
    const operator = callee ?? /[-+*]/.exec(plain)?.[0] ?? "";
    demand(name && Object.hasOwn(operations, operator), "form", "an equation of its contract cannot be read");
    const element = operations[operator](...(inside ?? plain).split(/[-+*;]/).map(elementOf));
    if (name.includes(".")) place(outputs, name, element);
    else named.set(name, element);
  }
  return { inputs, outputs, returns: named.get("return")?.[0] };
}
