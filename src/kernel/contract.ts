// What a kernel states of itself, for the prover: its modulus, its registers and their bounds, and its formulas.

import type { Formula } from "../formula/formula.js";
import type { Node } from "../formula/graph.js";
import { toHex } from "../math/bits.js";
import { mod } from "../math/modular.js";
import type { StatedContract } from "../prover/contract.js";
import { type Interval, unsignedRange } from "./interval.js";
import type { KernelSpecification } from "./kernel.js";
import { bufferEnd, type Core } from "./wasm.js";

type StatedRegisters = NonNullable<StatedContract["registers"]>;

export function contractOf(
  { modulus, takesModulus = false, registers, kept = [], formulas }: KernelSpecification,
  core: Core | undefined,
  steps: StatedContract["steps"],
): StatedContract {
  return {
    modulus: toHex(modulus),
    takesModulus,
    buffer: core?.numbers.buffer ?? bufferEnd(modulus),
    registers: core && {
      count: registers,
      kept: kept.map(({ first, count }) => [first, first + count]),
      ...registersOf(core),
    },
    steps,
    formulas: Object.fromEntries(formulas.map(({ formula }) => [formula.name, statedFormula(formula)])),
  };
}

function pairOf({ min, max }: Interval): [string, string] {
  return [toHex(min), toHex(max)];
}

function registersOf({ origin, stride, areas, numbers }: Core): Omit<StatedRegisters, "count" | "kept"> {
  const { kind, width, radixBits, bounds, padding = 0, addresses = {}, words = unsignedRange(64) } = numbers;
  const limbs: StatedRegisters["limbs"] = [];
  for (const range of bounds.limbs.map(pairOf)) {
    const last = limbs.at(-1);
    if (last && String(last[1]) === String(range)) last[0]++;
    else limbs.push([1, range]);
  }
  const stated = areas.map(({ start, end, isScratch }): StatedRegisters["areas"][number] => ({
    span: [start, end],
    isScratch,
    words: pairOf(numbers.masks && start >= numbers.masks ? { min: -1n, max: 0n } : words),
  }));
  const value = pairOf(bounds.value);
  return {
    kind,
    origin,
    stride,
    padding,
    width,
    radixBits,
    limbs,
    value,
    addresses,
    areas: kind === "unrolled" ? [] : stated,
  };
}

const OPERATORS = { add: "+", sub: "-", mul: "*" } as const;
const FUNCTIONS = { sqr: "sqr", conjugate: "conj", real: "re", imaginary: "im" } as const;

/** The formula's own graph, and not what the kernel made of it. */
function statedFormula({ nodes, results, returns, parameters, field }: Formula): StatedContract["formulas"][string] {
  const names = new Map<Node, string>();
  const constant = (components: readonly bigint[]): string =>
    `#${components.map((component) => mod(component, field.p))}`;
  const of = (node: Node): string => names.get(node) as string;
  const expressionOf = (node: Node): string => {
    switch (node.op) {
      case "input":
        return `${node.block}.${node.index}`;
      case "constant":
        return constant(node.value);
      case "flag":
        return node.name;
      case "scale":
        return node.factor < 0n ? `#0-${equate(`${of(node.a)}*#${-node.factor}`)}` : `${of(node.a)}*#${node.factor}`;
      case "zero":
        return `zero(${node.values.map(of).join(";")})`;
      case "choose":
        return `choose(${[node.flag, node.a, node.b].map(of).join(";")})`;
      default:
        return "b" in node ? of(node.a) + OPERATORS[node.op] + of(node.b) : `${FUNCTIONS[node.op]}(${of(node.a)})`;
    }
  };
  const equations: string[] = [];
  const equate = (expression: string): string => `t${equations.push(`t${equations.length}=${expression}`) - 1}`;
  for (const node of nodes) {
    const expression = expressionOf(node);
    names.set(node, /[-+*(]/.test(expression) ? equate(expression) : expression);
  }
  const ends = [
    ...results.map(({ block, index, node }) => `${block}.${index}=${of(node)}`),
    ...(returns ? [`return=${of(returns)}`] : []),
  ];
  return {
    parameters: parameters.join(" "),
    equations: [...equations, ...ends].join(" "),
    nonResidue: field.degree === 2 ? toHex(field.nonResidue) : undefined,
  };
}
