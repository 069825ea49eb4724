// Writes the functions of a job on a curve.
import { slotsPerPoint } from "../formula/curve-formulas.js";
import type { CurveRoutine } from "../job/routine.js";
import { bitLength, byteLength, powerOfTwo } from "../math/bits.js";
import { compileMultiple } from "../program/compile.js";
import { type Program, registerCount } from "../program/program.js";
import { CurveUnit, curveView } from "./curve-unit.js";
import { describeNumber } from "./numbers.js";
import { type Context, type Summary, valueView } from "./power.js";
import { callsUsed, declareRegisters, describeCost, POINTS, register, registerStatements } from "./statements.js";

const PURPOSES: Readonly<Record<CurveRoutine["job"], string>> = {
  mul: "Returns [k]P",
  "clear-cofactor": "Clears the cofactor: returns [k]P",
  "subgroup-check": "Returns whether [k]P is the identity, with k the subgroup's order,",
};

export function hasAffineForm({ backend, curve }: CurveRoutine): boolean {
  return backend !== "generic" && curve.form !== "montgomery";
}

export async function writeCurveFunctions(routine: CurveRoutine, context: Context): Promise<Summary> {
  const { writer, name } = context;
  const program = await compileMultiple(routine, context.findChain);
  const view = viewOf(routine, program, context);
  if (routine.backend === "generic") {
    writer.addFunction("curve-generic", { ...view, name, chain: valueView(program, POINTS, "point") });
    return view;
  }
  if (routine.curve.form === "montgomery") return writeLadder(routine, program, context);

  const unit = CurveUnit.for(routine, writer);
  const core = writer.identifiers.fresh(`${name}Chain`);
  const readers = { fromPoint: unit.adapter("fromPoint"), fromAffine: unit.adapter("fromAffine") };
  if (view.isCheck) {
    writer.addFunction("curve-check", { ...view, ...readers, name, core });
  } else {
    await unit.inverter(routine, context);
    writer.addFunction("curve-mul", {
      ...view,
      ...readers,
      name,
      core,
      toPoint: unit.adapter("toPoint"),
      toAffine: unit.adapter("toAffine"),
    });
  }
  writeCore(routine, program, core, context);
  return view;
}

/** The chain itself, from projective coordinates to projective coordinates or, for a check, to a verdict. */
export function writeCore(routine: CurveRoutine, program: Program, name: string, { writer }: Context): void {
  const isCheck = routine.job === "subgroup-check";
  const finish = isCheck ? "isIdentity" : "storePoint";
  const { instructions } = program;
  const onlyDoubled = routine.curve.form === "edwards" && instructions.length === 1 && instructions[0].op === "double";
  const statements = pointStatements(
    routine,
    program,
    writer,
    onlyDoubled ? "coordinates, true" : "coordinates",
    finish,
  );
  writer.addFunction("curve-core", {
    name,
    isCheck,
    statements,
    result: register(program.result),
    cost: describeCost(program, POINTS),
  });
}

async function writeLadder(routine: CurveRoutine, program: Program, context: Context): Promise<Summary> {
  const { curve, multiple } = routine;
  const view = viewOf(routine, program, context);
  const isZero = multiple.op === "ladder" && multiple.scalar === 0n;
  const invert = view.isCheck || isZero ? "" : await CurveUnit.for(routine, context.writer).inverter(routine, context);
  context.writer.addFunction("ladder", {
    ...view,
    name: context.name,
    isZero,
    invert,
    length: byteLength(curve.p),
    mask: powerOfTwo(bitLength(curve.p)) - 1n,
    statements: isZero ? [] : pointStatements(routine, program, context.writer, "x", "storePoint"),
    result: register(program.result),
  });
  return view;
}

function viewOf(routine: CurveRoutine, program: Program, { writer, secret }: Context): Summary & { isCheck: boolean } {
  return {
    ...curveView(routine.curve, writer),
    ...{ purpose: PURPOSES[routine.job], note: routine.note, k: secret ? "a secret" : describeNumber(routine.scalar) },
    isCheck: routine.job === "subgroup-check",
    backend: routine.backend,
    cost: describeCost(program, POINTS),
  };
}

function pointStatements(
  routine: CurveRoutine,
  program: Program,
  writer: Context["writer"],
  input: string,
  finish: string,
): string[] {
  const [unit, size] = [CurveUnit.for(routine, writer), slotsPerPoint(routine.curve)];
  unit.slots = Math.max(unit.slots, size * registerCount(program));
  unit.endomorphism ??= routine.endomorphism;
  return [
    `const { ${["loadPoint", finish, ...callsUsed(program, POINTS)].join(", ")} } = ${unit.name}();`,
    ...declareRegisters(registerCount(program), size),
    `loadPoint(${register(0)}, ${input});`,
    ...registerStatements(program, POINTS),
  ];
}
