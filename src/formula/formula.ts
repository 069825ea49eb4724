import { range } from "../math/bits.js";
import type { FieldElement } from "../math/curve.js";
import type { FiniteField } from "../math/finite-field.js";
import { Equations, type Flags } from "./equations.js";
import type { Field } from "./field.js";
import { Graph, type Node, operandsOf } from "./graph.js";

/**
 * A function on blocks of registers: `name(...outputs, ...inputs, ...flags)`. An output is either the very same block as
 * an input, or apart from it.
 */
export interface Definition {
  /** What it does and where it is from, for the reader of the generated file. */
  readonly note: string;
  /** For each block, the names of its elements. */
  readonly inputs: Readonly<Record<string, string>>;
  /** Parameters that are 0 or 1. */
  readonly flags?: readonly string[];
  readonly constants?: Readonly<Record<string, FieldElement>>;
  /** What the constants that are derived stand for. */
  readonly glossary?: Readonly<Record<string, string>>;
  readonly steps?: string;
  /** For each block, the expressions of its elements. */
  readonly outputs?: Readonly<Record<string, string>>;
  /** A flag to return. Beside outputs it is a guard: if it is set the function writes nothing and returns 0, or else 1. */
  readonly returns?: string;
  /** Whether it takes `times`, and runs that often on its own output. */
  readonly repeats?: boolean;
  /** Where the names stand for elements of a larger field. */
  readonly over?: Extension;
}

export interface Extension {
  readonly degree: number;
  on<T>(base: Field<T>): Field<readonly T[]>;
}

export interface Formula {
  readonly name: string;
  readonly note: string;
  /** The note, and then what goes in and what comes out. */
  readonly contract: readonly string[];
  readonly glossary: Readonly<Record<string, string>>;
  readonly field: FiniteField;
  readonly parameters: readonly string[];
  readonly repeats: boolean;
  /** Those that are needed, each after its operands. */
  readonly nodes: readonly Node[];
  readonly names: ReadonlyMap<Node, string>;
  /** How often each node is read, as an operand or as a result. */
  readonly reads: ReadonlyMap<Node, number>;
  readonly results: readonly Result[];
  readonly returns: Node | undefined;
}

export interface Result {
  readonly block: string;
  readonly index: number;
  readonly node: Node;
}

export function recordFormula(name: string, definition: Definition, field: FiniteField): Formula {
  const { note, inputs, flags = [], outputs = {}, repeats = false } = definition;
  const graph = new Graph(field);
  const valuesOf = runSteps(definition, graph);
  const results = Object.entries(outputs).flatMap(([block, expressions]) =>
    valuesOf(expressions).map((node, index) => ({ block, index, node })),
  );
  const returns = definition.returns === undefined ? undefined : valuesOf(definition.returns)[0];

  const reads = new Map<Node, number>();
  const read = (node: Node): unknown => reads.set(node, (reads.get(node) ?? 0) + 1);
  for (const node of [...results.map((result) => result.node), ...(returns ? [returns] : [])]) read(node);
  for (const node of graph.nodes.toReversed()) if (reads.has(node)) operandsOf(node).forEach(read);
  const parameters = [...Object.keys(outputs), ...Object.keys(inputs), ...flags, ...(repeats ? ["times"] : [])];
  const nodes = graph.nodes.filter((node) => reads.has(node));
  const { glossary = {} } = definition;
  return {
    name,
    note,
    contract: contractOf(definition),
    glossary,
    field,
    parameters,
    repeats,
    nodes,
    names: graph.names,
    reads,
    results,
    returns,
  };
}

function contractOf({ note, inputs, steps = "", outputs = {}, returns }: Definition): string[] {
  const blocks = (blocks: Readonly<Record<string, string>>): string[] =>
    Object.entries(blocks).map(([block, components]) => `${block} = (${components})`);
  const verdict =
    Object.keys(outputs).length > 0
      ? `if ${returns}, write nothing and return 0; or else return 1`
      : `return ${returns}`;
  const lines = [...blocks(inputs), ...steps.split("\n"), ...blocks(outputs), returns ? verdict : ""];
  return [note, ...lines.filter((line) => line.trim() !== "").map((line) => `  ${line.trim()}`)];
}

/** Returns a way to evaluate further expressions. */
function runSteps(definition: Definition, graph: Graph): (expressions: string) => Node[] {
  const { inputs, flags = [], constants = {}, steps = "", over } = definition;
  const degree = over?.degree ?? 1;
  const given: Record<string, Node[]> = {};
  for (const [block, names] of Object.entries(inputs)) {
    for (const [place, name] of names.split(" ").entries())
      given[name] = range(place * degree, (place + 1) * degree - 1).map((index) =>
        graph.record({ op: "input", block, index }),
      );
  }
  const evaluateIn = <T>(field: Field<T>, wrap: (nodes: Node[]) => T, unwrap: (value: T) => readonly Node[]) => {
    const scope = Object.fromEntries([
      ...Object.entries(given).map(([name, nodes]) => [name, field.label(wrap(nodes), name)]),
      ...Object.entries(constants).map(([name, value]) => [name, field.label(field.constant(value), name)]),
      ...flags.map((name) => [name, wrap([graph.label(graph.record({ op: "flag", name }), name)])]),
    ]);
    const choices: Flags<T> = {
      zero: (values) => wrap([graph.record({ op: "zero", values: values.flatMap(unwrap) })]),
      choose: (flag, a, b) =>
        wrap(
          unwrap(a).map((component, i) =>
            graph.record({ op: "choose", flag: unwrap(flag)[0], a: component, b: unwrap(b)[i] }),
          ),
        ),
    };
    const equations = new Equations<T>(field, scope, choices).run(steps);
    return (expressions: string): Node[] => equations.values(expressions).flatMap(unwrap);
  };
  if (over) return evaluateIn(over.on(graph), identity, identity);
  return evaluateIn(
    graph,
    ([node]) => node,
    (node) => [node],
  );
}

function identity<T>(value: T): T {
  return value;
}

/** A result that the next round does not read is worth computing in the last round alone. */
export function isNeededLastOnly({ repeats, nodes, reads, results }: Formula, node: Node): boolean {
  const index = results.find((result) => result.node === node)?.index;
  const isRead = (other: Node): boolean => other.op === "input" && other.index === index;
  return repeats && index !== undefined && reads.get(node) === 1 && !nodes.some(isRead);
}

/** In multiplications of the prime field, where a squaring costs `squareCost` of them. */
export function formulaCost(formula: Formula, squareCost: number): number {
  const costs: Partial<Record<Node["op"], number>> =
    formula.field.degree === 1 ? { mul: 1, sqr: squareCost } : { mul: 3, sqr: 2 };
  return formula.nodes.reduce((cost, node) => cost + (isNeededLastOnly(formula, node) ? 0 : (costs[node.op] ?? 0)), 0);
}

/** A squaring or doubling as a chain prices it: with the other step at 1, to two decimals. */
export function relativeCost(cost: number, unit: number): number {
  return Math.round((100 * cost) / unit) / 100;
}
