import { type CurveView, curveUnit, curveView } from "../../emit/curve-unit.js";
import type { FieldUnit } from "../../emit/field-unit.js";
import type { FormulaUnit } from "../../emit/formula-unit.js";
import { InputError } from "../../errors.js";
import { readCurve, requireGenerator, requireOrder, requireWholePoints } from "../../input/curve-source.js";
import type { Point } from "../../math/affine.js";
import { bitLength, byteLength } from "../../math/bits.js";
import type { Curve } from "../../math/curve.js";
import { literal } from "../../math/notation.js";
import { chooseFormulaBackend } from "../../plan/backend.js";
import type { JobDefinition } from "../../plan/definition.js";
import { ASSUME_SUBGROUP, CURVE, SEARCHING_OPTIONS } from "../../plan/options.js";
import { problemsIn } from "../../program/multiple.js";
import { CurvePlanner } from "../../routines/chain-multiple/method.js";
import { writeMultiple } from "../../routines/chain-multiple/point-chain.js";
import { planDecoder } from "../../routines/encodings/decoder.js";
import { writeEncoder } from "../../routines/encodings/encoder.js";
import { encodingOf, type Lengths, lengthsOf, SEC1 } from "../../routines/encodings/standards.js";
import { planMembership } from "../../routines/subgroup/membership.js";
import { timingNote } from "../../routines/windows/sizes.js";
import { type ClassArithmetic, writeArithmetic } from "./arithmetic.js";
import { type ClassFields, elementCode, planFields } from "./fields.js";
import { type Conventions, classTrials } from "./trials.js";

interface ClassView extends CurveView, ClassArithmetic, ReturnType<ClassFields["write"]> {
  readonly unit: FormulaUnit;
  readonly field: FieldUnit;
  readonly n: bigint;
  readonly scalarBits: number;
  readonly scalarLength: number;
  /** The lines of `CURVE()` after p and n. */
  readonly parameters: readonly string[];
  readonly timing: string;
  readonly assumeSubgroup: boolean | undefined;
  readonly allowsIdentity: boolean;
  /** Such a point has y = 0, which noble-curves refuses. Here it must be possible, as a sum may come to it. */
  readonly hasOrderTwo: boolean;
  readonly decode: string;
  readonly encode: string;
  /** Helpers that only some curves need. */
  readonly canonical: string | undefined;
  readonly cofactor: { readonly isMember: string; readonly clear: string } | undefined;
}

const OPTIONS = { curve: CURVE, ...ASSUME_SUBGROUP, ...SEARCHING_OPTIONS } as const;

export const point: JobDefinition<"point", typeof OPTIONS> = {
  name: "point",
  exportName: "Point",
  description: "Generate a point class that noble-curves' protocols run on",
  example: "point --curve secp256k1 -o point.ts",
  options: OPTIONS,
  plan(job, host) {
    const curve = requireWholePoints(readCurve(job.curve, host));
    const generator = requireGenerator(curve);
    const { n, h } = requireOrder(curve);
    if (n === 2n) throw new InputError("curve: a point class needs an odd order n");
    const { assumeSubgroup, ...options } = job;
    const backend = chooseFormulaBackend(curve.p, options);
    const isEdwards = curve.form === "edwards";
    const { encoding, allowsIdentity } = conventionsOf(curve);
    const fields = planFields(curve, backend, options);
    const decoder = planDecoder(curve, encoding, false, options, host);
    const planner = new CurvePlanner(curve, options, host);
    const membership = h === 1n ? undefined : planMembership(planner.subgroupTest(), options);
    const cofactor = h === 1n ? undefined : planner.cofactorMap();
    const task = { curve, backend, bits: bitLength(n), assumeSubgroup };
    return {
      exports: [""],
      locals: /^(?:[A-Z]|Fp|ONE|ZERO|[a-z]\w*)$/,
      problems: [
        ...fields.problems,
        ...decoder.problems,
        ...(membership?.problems ?? []),
        ...(cofactor ? problemsIn(cofactor.multiple) : []),
      ],
      write(context) {
        const { module, name } = context;
        const unit = curveUnit(context, curve, backend);
        module.add<ClassView>(`jobs/point/${curve.form}`, {
          ...curveView(curve, context),
          ...fields.write(unit, context),
          ...writeArithmetic(task, generator, context),
          unit,
          field: unit.field,
          n,
          scalarBits: task.bits,
          scalarLength: byteLength(n),
          parameters: parameterLines(curve, generator, h),
          timing: timingNote(false, "its scalar"),
          assumeSubgroup,
          allowsIdentity,
          hasOrderTwo: h % 2n === 0n,
          decode: decoder.write({ ...context, name: `${name}Decode` }).helper,
          encode: writeEncoder(curve, encoding, context),
          canonical: isEdwards
            ? module.addHelper<Lengths & { p: bigint }>(`${name}Canonical`, "jobs/point/canonical", {
                ...lengthsOf(curve),
                p: curve.p,
              })
            : undefined,
          cofactor: membership &&
            cofactor && {
              isMember: membership.write({ ...context, name: `${name}Subgroup` }).test,
              clear: writeMultiple(cofactor, context, `${name}Clear`).chain,
            },
        });
        return { backend, cost: "tables for the base and precomputed points, and windows for others" };
      },
      trials: (name, random) => classTrials(curve, { encoding, allowsIdentity }, cofactor?.scalar ?? 1n, name, random),
    };
  },
};

/** Those of noble-curves' own classes, which on BN254 use SEC 1 and not EIP-197. */
function conventionsOf(curve: Curve): Conventions {
  const isBn = curve.name.startsWith("bn254");
  return { encoding: isBn ? SEC1 : encodingOf(curve), allowsIdentity: isBn || curve.name.startsWith("bls12-381") };
}

function parameterLines({ p, form, a, b }: Curve, { x, y }: Point, h: bigint): string[] {
  const elements = { a, [form === "edwards" ? "d" : "b"]: b, Gx: x, Gy: y };
  return [`h: ${literal(h)},`, ...Object.entries(elements).map(([key, value]) => `${key}: ${elementCode(value, p)},`)];
}
