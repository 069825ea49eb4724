// Turns a formula written over any field into its list of prime-field operations.
import { range } from "../math/bits.js";
import { type Curve, degreeOf } from "../math/curve.js";
import { type Field, quadraticExtension } from "./field.js";
import { type Formula, type FormulaKind, type Operation, operandsOf, type Value } from "./formula.js";
import { constantValue, type Linear, Recorder, termOf } from "./recorder.js";

export interface Definition {
  readonly name: string;
  readonly kind: FormulaKind;
  readonly note: string;
  /** How many points it reads. Defaults to 1. */
  readonly points?: number;
  /** Gives the result's coordinates, or for a test the values that must be zero. A guard tests the last coordinate. */
  compute<T>(f: Field<T>, ...points: T[][]): T[];
}

export function recordFormula(definition: Definition, curve: Curve, coordinates: number): Formula {
  const { name, kind, note, points = 1 } = definition;
  const [recorder, degree] = [new Recorder(curve.p), degreeOf(curve)];
  const inputs = range(0, points - 1).map((point) =>
    range(0, coordinates * degree - 1).map((slot) => termOf({ op: "input", point, slot })),
  );
  const outputs = degree === 1 ? definition.compute(recorder, ...inputs) : computeOverFp2(definition, recorder, inputs);

  const values = outputs.map((sum) => recorder.write(sum));
  const asResult = (value: Value, slot: number): Operation =>
    (value.op === "mul" || value.op === "sum") && values.indexOf(value) === slot ? value : recorder.copy(outputs[slot]);
  const results = kind === "test" ? [] : values.map(asResult);
  const tests = kind === "test" ? values : kind === "guarded" ? results.slice(-degree) : [];

  const needed = new Set<Value>([...results, ...tests]);
  for (const operation of recorder.operations.toReversed()) {
    if (needed.has(operation)) for (const operand of operandsOf(operation)) needed.add(operand);
  }
  return {
    name,
    kind,
    note,
    points,
    operations: recorder.operations.filter((operation) => needed.has(operation)),
    results,
    tests,
  };
}

function computeOverFp2(definition: Definition, recorder: Recorder, inputs: readonly Linear[][]): Linear[] {
  const field = quadraticExtension(recorder, (sum) => constantValue(sum) !== undefined);
  const paired = inputs.map((slots) =>
    range(0, slots.length / 2 - 1).map((index) => slots.slice(2 * index, 2 * index + 2)),
  );
  return definition.compute(field, ...paired).flat();
}
