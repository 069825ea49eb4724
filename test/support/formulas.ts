import { invert } from "@noble/curves/abstract/modular.js";
import fc from "fast-check";
import { expect } from "vitest";
import { recordFormula } from "../../src/formula/formula.js";
import { chooseLayout, planWorkload } from "../../src/kernel/unrolled/choice.js";
import { extremeLimbs, holdsInvariant, instantiate, sumLimbs } from "./limbs";
import { residue, sample } from "./oracles";

const BLOCK = 12;

/** A formula's graph on plain pairs of bigints. */
function evaluate({ nodes, field: { p, nonResidue } }, readInput, flag) {
  const values = new Map();
  const times = ([a0, a1], [b0, b1]) => [a0 * b0 + nonResidue * a1 * b1, a0 * b1 + a1 * b0];
  for (const node of nodes) {
    const [a, b] = [values.get(node.a), values.get(node.b)];
    const value = {
      input: () => readInput(node),
      constant: () => [node.value[0], node.value[1] ?? 0n],
      add: () => [a[0] + b[0], a[1] + b[1]],
      sub: () => [a[0] - b[0], a[1] - b[1]],
      mul: () => times(a, b),
      sqr: () => times(a, a),
      scale: () => times(a, [node.factor, 0n]),
      conjugate: () => [a[0], -a[1]],
      real: () => [a[0], 0n],
      imaginary: () => [a[1], 0n],
      choose: () => (values.get(node.flag) ? a : b),
      flag: () => flag,
      zero: () => node.values.every((other) => values.get(other).every((part) => part === 0n)),
    }[node.op]();
    values.set(node, Array.isArray(value) ? value.map((part) => residue(part, p)) : Number(value));
  }
  return values;
}

/** Runs each formula in a kernel on limbs at their bounds, with its first output apart from its first input and on it. */
export async function expectFormulasAtBounds(field, definitions, hot, rounds = 12, isWide = false) {
  const { p, degree } = field;
  const formulas = Object.entries(definitions).map(([name, definition]) => recordFormula(name, definition, field));
  const weightOf = ({ name }) => hot.find(({ formula }) => formula.name === name)?.weight ?? 0;
  const choice = planWorkload(
    chooseLayout(p, hot, isWide).layout,
    formulas.map((formula) => ({ formula: { ...formula, name: `own.${formula.name}` }, weight: weightOf(formula) })),
  );
  const { layout } = choice;
  const { kernel, slot } = await instantiate(choice, 6 * BLOCK);
  const [extremes, unscale] = [extremeLimbs(layout), invert(layout.scale % p, p)];
  const read = (index) => residue(sumLimbs(slot(index), layout.radix.width) * unscale, p);
  const element = (first) => [read(first), degree === 2 ? read(first + 1) : 0n];

  const picks = fc.array(fc.nat(extremes.length - 1), { minLength: 6 * BLOCK, maxLength: 6 * BLOCK });
  for (const [round, chosen] of sample(picks, rounds).entries()) {
    for (const formula of formulas) {
      const { name, parameters, results, returns } = formula;
      for (const [index, pick] of chosen.entries()) slot(index).set(extremes[pick]);
      const [inputs, flag] = [Object.keys(definitions[name].inputs), (round >> 1) % 2];
      const place = (block) =>
        BLOCK * parameters.indexOf(round % 2 === 1 && block === parameters[0] ? (inputs[0] ?? block) : block);
      const values = evaluate(formula, ({ block, index }) => element(place(block) + degree * index), flag);
      const isFlag = (parameter) => definitions[name].flags?.includes(parameter);
      const verdict = kernel[`own.${name}`](
        ...parameters.map((key) => (key === "times" ? 1 : isFlag(key) ? flag : place(key))),
      );
      if (returns) expect(verdict, name).toBe(results.length > 0 ? 1 - values.get(returns) : values.get(returns));
      if (returns && values.get(returns)) continue;
      const written = results.map(({ block, index }) => place(block) + degree * index);
      expect(written.map(element), name).toEqual(results.map(({ node }) => values.get(node)));
      expect(
        written.every((first) => [first, first + degree - 1].every((index) => holdsInvariant(slot(index), layout))),
        name,
      ).toBe(true);
    }
  }
}
