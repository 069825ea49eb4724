// The generated module that patched copies call: the released routines, for each curve once.

import { plain } from "../check/points.js";
import type { Trial } from "../check/trial.js";
import { type CurveView, curveUnit, curveView } from "../emit/curve-unit.js";
import { FieldUnit } from "../emit/field-unit.js";
import type { FormulaUnit } from "../emit/formula-unit.js";
import type { Context } from "../emit/module.js";
import type { Definition } from "../formula/formula.js";
import { requireOrder } from "../input/curve-source.js";
import { camelCase } from "../input/names.js";
import { AffineGroup, type Point } from "../math/affine.js";
import { bitLength } from "../math/bits.js";
import { type Curve, fieldOf } from "../math/curve.js";
import { mod, modInverse } from "../math/modular.js";
import { literal } from "../math/notation.js";
import type { Random } from "../math/random.js";
import type { Plan } from "../plan/definition.js";
import { planRoot, type Root } from "../routines/square-root/over-any-field.js";
import { writeBaseMultiplication } from "../routines/windows/point-table.js";
import { writeMultiplication } from "../routines/windows/signed-windows.js";
import { writeSlidingMultiple } from "../routines/windows/sliding-windows.js";
import type { Noble } from "./cases.js";

interface FastCurveView extends CurveView {
  readonly unit: FormulaUnit;
  readonly field: FieldUnit;
  readonly n: bigint;
  readonly scalarBits: number;
  /** The parts of a and of b or d, and those of the generator's x and y. */
  readonly coefficients: readonly string[];
  readonly generator: readonly string[];
  readonly degree: number;
  readonly root: string;
  readonly ofBase: string;
  readonly ofPublic: string;
  readonly withBase: string | undefined;
  readonly secrets: { readonly ofBase: string; readonly ofPoint: string; readonly scalars: FieldUnit } | undefined;
}

const IS_ROOT: Definition = {
  note: "Whether v x^2 = u.",
  inputs: { root: "x", top: "u", bottom: "v" },
  returns: "zero(v*x^2 - u)",
};

export function arithmeticPlan(curves: readonly Curve[], secrets: boolean): Plan {
  const roots = curves.map((curve) => planRoot(fieldOf(curve), curve.form === "edwards", "wasm", {}));
  const has = (form: string): boolean => curves.some((curve) => curve.form === form);
  return {
    exports: ["Methods", "Sqrt", "SqrtRatio", "Inverse"],
    problems: roots.flatMap(({ problems }) => problems),
    write(context) {
      const names = curves.map((curve, i) => writeCurve(curve, roots[i], secrets, context));
      context.module.add("noble/entry", {
        curves: names,
        secrets,
        hasWeierstrass: has("weierstrass"),
        hasEdwards: has("edwards"),
      });
      return { backend: "wasm", cost: "" };
    },
    trials: (_, random) => curves.flatMap((curve) => trials(curve, secrets, random)),
  };
}

function writeCurve(curve: Curve, root: Root, secrets: boolean, context: Context): string {
  const { p, a, b } = curve;
  const generator = curve.generator as Point;
  const { n } = requireOrder(curve);
  const name = camelCase(curve.name.replace(/(\d)-(\d)/, "$1_$2"));
  const unit = curveUnit(context, curve, "wasm").define({ isRootOfRatio: IS_ROOT });
  const task = { curve, backend: "wasm", bits: bitLength(n), variableTime: true } as const;
  const forSecrets = { ...task, variableTime: false };
  const literals = (parts: readonly bigint[]): string[] => parts.map((part) => literal(mod(part, p)));
  return context.module.addHelper<FastCurveView>(`${name}Curve`, "noble/curve", {
    ...curveView(curve, context),
    unit,
    field: unit.field,
    n,
    scalarBits: task.bits,
    coefficients: literals([...a, ...b]),
    generator: literals([...generator.x, ...generator.y]),
    degree: a.length,
    root: root.write(unit, context).root,
    ofBase: writeBaseMultiplication(task, generator, context).helper,
    ofPublic: writeMultiplication(task, context).helper,
    withBase: curve.form === "edwards" ? undefined : writeSlidingMultiple(task, context, generator).helper,
    secrets: secrets
      ? {
          ofBase: writeBaseMultiplication(forSecrets, generator, context).helper,
          ofPoint: writeMultiplication(forSecrets, context).helper,
          scalars: FieldUnit.for(context, { modulus: n, backend: "wasm" }),
        }
      : undefined,
  });
}

/** Each copy is then run beside its unpatched self. These few calls are what tries a wide kernel. */
function trials(curve: Curve, secrets: boolean, random: Random): Trial[] {
  const group = new AffineGroup(curve);
  const G = curve.generator as Point;
  const { n } = requireOrder(curve);
  const k = 2n + random.bigintBelow(n - 2n);
  const keys = curve.form === "edwards" ? ["x", "y", "z", "t"] : ["x", "y", "z"];
  class StandIn {
    constructor(...coordinates: unknown[]) {
      Object.assign(this, Object.fromEntries(keys.map((key, i) => [key, coordinates[i]])));
    }
  }
  const [a, b, Gx, Gy] = [curve.a, curve.b, G.x, G.y].map(plain);
  const noble = { Point: StandIn, CURVE: { n, a, b, Gx, Gy }, Fp: { ORDER: curve.p ** BigInt(curve.a.length) }, keys };
  const standIn = ({ x, y }: Point): StandIn =>
    new StandIn(...[x, y, group.field.of(1n), group.field.mul(x, y)].map(plain));
  const multiples = ["multiplyUnsafe", ...(secrets ? ["multiply"] : [])].flatMap((method) =>
    [G, group.add(G, G) as Point].map((point) => ({
      name: "fastMethods",
      inputs: [],
      through: (fastMethods: Noble) => fastMethods(() => noble)()[method](standIn(point), k),
      expected: standIn(group.multiply(point, k) as Point),
    })),
  );
  const inverses = [curve.p, n].map((m) => ({
    name: "fastInverse",
    inputs: [],
    through: (fastInverse: Noble) => fastInverse(k, m),
    expected: modInverse(k, m),
  }));
  return [...multiples, ...(secrets ? inverses : [])];
}
