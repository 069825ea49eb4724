// From bytes to the register of a checked point.
import { type CurveView, curveUnit, curveView } from "../../emit/curve-unit.js";
import type { FieldUnit } from "../../emit/field-unit.js";
import type { FormulaUnit } from "../../emit/formula-unit.js";
import type { Context } from "../../emit/module.js";
import type { Definition } from "../../formula/formula.js";
import { requireOrder } from "../../input/curve-source.js";
import type { Host } from "../../input/host.js";
import { type Curve, fieldOf } from "../../math/curve.js";
import { chooseFormulaBackend } from "../../plan/backend.js";
import type { ChainOptions } from "../../plan/options.js";
import type { Problem } from "../../search/method.js";
import { CurvePlanner } from "../chain-multiple/method.js";
import { planRoot } from "../square-root/over-any-field.js";
import { planMembership } from "../subgroup/membership.js";
import { type Encoding, type Lengths, lengthsOf } from "./standards.js";

interface DecoderView extends CurveView, Lengths {
  readonly unit: FormulaUnit;
  readonly field: FieldUnit;
  /** A helper from a register to that of its root, or on an Edwards curve of its inverse root. */
  readonly root: string | undefined;
}

export interface Decoder {
  readonly problems: readonly Problem[];
  /** The helper leaves Z at 1, or at 0 for a Weierstrass identity. `mend` ends the error for a point outside the subgroup. */
  write(context: Context, mend?: string): { unit: FormulaUnit; helper: string; cost: string };
}

export function planDecoder(
  curve: Curve,
  encoding: Encoding,
  checksSubgroup: boolean,
  options: ChainOptions,
  host: Host,
): Decoder {
  const backend = chooseFormulaBackend(curve.p, options);
  const isEdwards = curve.form === "edwards";
  const root = encoding.compresses ? planRoot(fieldOf(curve), isEdwards, backend, options) : undefined;
  const needsTest = checksSubgroup && requireOrder(curve).h !== 1n;
  const forTest = { ...options, chain: undefined };
  const membership = needsTest
    ? planMembership(new CurvePlanner(curve, forTest, host).subgroupTest(), forTest)
    : undefined;
  return {
    problems: [...(root?.problems ?? []), ...(membership?.problems ?? [])],
    write(context, mend = "") {
      const { module, name } = context;
      const unit = curveUnit(context, curve, backend).define(decompression(curve));
      const written = root?.write(unit, context);
      const test = membership?.write({ ...context, name: `${name}Subgroup` });
      const read = module.addHelper<DecoderView>(`${name}Read`, `routines/encodings/read-${encoding.template}`, {
        ...curveView(curve, context),
        ...lengthsOf(curve),
        unit,
        field: unit.field,
        root: written?.root,
      });
      const helper = module.addHelper(`${name}Point`, "routines/encodings/checked", {
        unit,
        read,
        test: test?.test,
        mend,
      });
      const costs = [root && "a square root if it is compressed", test && `a subgroup check of ${test.cost}`];
      return { unit, helper, cost: costs.filter((cost) => cost).join(", and ") || "the curve's equation" };
    },
  };
}

function decompression({ form, a, b }: Curve): Record<string, Definition> {
  if (form !== "edwards") {
    return {
      ySquared: {
        note: "x^3 + a x + b.",
        inputs: { P: "x" },
        constants: { a, b },
        outputs: { out: "x*(x^2 + a) + b" },
      },
      withY: {
        note: "(x, y, 1), or (x, -y, 1).",
        inputs: { P: "x", root: "y" },
        flags: ["negative"],
        outputs: { out: "x, negative ? -y : y, 1" },
      },
    };
  }
  const ratio = { constants: { a, d: b }, steps: "yy = y^2; u = yy - 1; v = d*yy - a" };
  return {
    timesDenominator: { note: "x^2 is u / v. This is u v.", inputs: { P: "y" }, ...ratio, outputs: { out: "u*v" } },
    xOf: {
      note: "u / sqrt(u v), given the inverse of that root.",
      inputs: { P: "y", root: "w" },
      ...ratio,
      outputs: { out: "u*w" },
    },
    withX: {
      note: "(x, y) or (-x, y), in extended coordinates.",
      inputs: { P: "x", Q: "y" },
      flags: ["negative"],
      steps: "X = negative ? -x : x",
      outputs: { out: "X, y, 1, X*y" },
    },
  };
}
