// The generated functions that patched copies call. Each is a template on the released routines, with its trials.

import type { Trial } from "../check/trial.js";
import { FieldUnit } from "../emit/field-unit.js";
import type { Context } from "../emit/module.js";
import type { Definition } from "../formula/formula.js";
import { requireOrder } from "../input/curve-source.js";
import type { Host } from "../input/host.js";
import type { Point } from "../math/affine.js";
import { bitLength } from "../math/bits.js";
import { type Curve, fieldOf } from "../math/curve.js";
import type { Random } from "../math/random.js";
import { problemsIn } from "../program/multiple.js";
import { CurvePlanner } from "../routines/chain-multiple/method.js";
import { writeMultiple } from "../routines/chain-multiple/point-chain.js";
import { MAP_TEMPLATE, planMap } from "../routines/map-to-curve/map.js";
import { planRoot } from "../routines/square-root/over-any-field.js";
import { planMembership } from "../routines/subgroup/membership.js";
import { writeSums } from "../routines/sums/write.js";
import { PAIRING_TEMPLATE, planPairing } from "../routines/tower/pairing.js";
import { Tower } from "../routines/tower/unit.js";
import { writeLadder, writeLadderOfBase } from "../routines/windows/ladder.js";
import { writeBaseMultiplication } from "../routines/windows/point-table.js";
import { writeMultiplication } from "../routines/windows/signed-windows.js";
import { writeSlidingMultiple } from "../routines/windows/sliding-windows.js";
import type { Problem } from "../search/method.js";
import { contextFor, curveHelpers, multiplicationOn } from "./curve-helpers.js";
import { ladderTrials, mapTrials, pairingTrials, subgroupTrials, sumOfManyTrials } from "./protocol-trials.js";
import { inverseTrials, multipleTrials, ratioTrials, rootTrials, sumTrials } from "./trials.js";

export interface Entry {
  /** What follows "fast" in its name. */
  readonly suffix: string;
  /** What its results are counted under at run time. */
  readonly label: string;
  /** In templates/noble/. Its view has `curves`: the helpers of each curve, with what `plan` adds. */
  readonly template: string;
  readonly view?: object;
  plan(curve: Curve, host: Host): { readonly problems?: readonly Problem[]; write(context: Context): object };
  trials(curve: Curve, name: string, random: Random, host: Host): Trial[];
}

const ON_KERNEL = { backend: "wasm" } as const;

export const PREFIX: string = "fast";

/** It is no place's own: it tells the others of each class of points. */
export const REGISTER = { suffix: "Register" } as const;

export function exportOf({ suffix }: Pick<Entry, "suffix">): string {
  return PREFIX + suffix;
}

function multiple(suffix: string, label: string, isSecret: boolean): Entry {
  return {
    suffix,
    label,
    template: "multiple",
    view: { isSecret },
    plan: (curve) => ({
      write: (context) => ({
        ofBase: writeBaseMultiplication(multiplicationOn(curve, !isSecret), curve.generator as Point, context).helper,
        ofPoint: writeMultiplication(multiplicationOn(curve, !isSecret), context).helper,
        givesZero: isSecret && curve.form === "weierstrass" && requireOrder(curve).h > 1n,
      }),
    }),
    trials: (curve, name, random) => multipleTrials(curve, name, isSecret ? 1n : 2n, random),
  };
}

export const PUBLIC_MULTIPLE: Entry = multiple("MultiplyUnsafe", "multiplyUnsafe", false);
export const SECRET_MULTIPLE: Entry = multiple("Multiply", "multiply", true);

export const SUM_OF_TWO: Entry = {
  suffix: "MulAddUnsafe",
  label: "mulAddUnsafe",
  template: "sum-of-two",
  plan: (curve) => ({
    write: (context) => ({
      plusBase: writeSlidingMultiple(multiplicationOn(curve, true), context, curve.generator).helper,
      ofPoint: writeMultiplication(multiplicationOn(curve, true), context).helper,
    }),
  }),
  trials: sumTrials,
};

const IS_ROOT: Definition = {
  note: "Whether v x^2 = u.",
  inputs: { root: "x", top: "u", bottom: "v" },
  returns: "zero(v*x^2 - u)",
};

function planRootOn(curve: Curve): ReturnType<Entry["plan"]> {
  const { problems, write } = planRoot(fieldOf(curve), curve.form === "edwards", "wasm", {});
  return {
    problems,
    write: (context) => write(curveHelpers(curve, context).unit.define({ isRootOfRatio: IS_ROOT }), context),
  };
}

export const ROOT: Entry = { suffix: "Sqrt", label: "sqrt", template: "root", plan: planRootOn, trials: rootTrials };

export const ROOT_OF_RATIO: Entry = {
  suffix: "SqrtRatio",
  label: "sqrt",
  template: "root-of-ratio",
  plan: planRootOn,
  trials: ratioTrials,
};

function inverse(suffix: string, label: string, isSecret: boolean): Entry {
  const moduliOf = (curve: Curve): bigint[] => [...(isSecret ? [curve.p] : []), requireOrder(curve).n];
  return {
    suffix,
    label,
    template: "inverse",
    view: { isSecret },
    plan: (curve) => ({
      write(context) {
        // Two curves may have a modulus in common.
        const isNew = (modulus: bigint): boolean =>
          context.module.once(`${suffix} ${modulus}`, () => curve.name) === curve.name;
        const fieldFor = (modulus: bigint): FieldUnit => {
          const field =
            modulus === curve.p
              ? curveHelpers(curve, context).field
              : FieldUnit.for(context, { modulus, backend: "wasm" });
          if (!isSecret) field.allowVariableTime();
          return field;
        };
        return {
          moduli: moduliOf(curve)
            .filter(isNew)
            .map((modulus) => ({ modulus, field: fieldFor(modulus) })),
        };
      },
    }),
    trials: (curve, name, random) => inverseTrials(moduliOf(curve), name, random),
  };
}

export const SECRET_INVERSE: Entry = inverse("Inverse", "invert", true);
export const PUBLIC_INVERSE: Entry = inverse("PublicInverse", "public invert", false);

export const SUBGROUP_TEST: Entry = {
  suffix: "IsTorsionFree",
  label: "isTorsionFree",
  template: "subgroup",
  view: { isTest: true },
  plan(curve, host) {
    const { problems, write } = planMembership(new CurvePlanner(curve, ON_KERNEL, host).subgroupTest(), ON_KERNEL);
    return { problems, write: (context) => ({ helper: write({ ...context, name: `${context.name}Subgroup` }).test }) };
  },
  trials: (curve, name, random) => subgroupTrials(curve, name, true, random),
};

export const COFACTOR_MAP: Entry = {
  suffix: "ClearCofactor",
  label: "clearCofactor",
  template: "subgroup",
  view: { isTest: false },
  plan(curve, host) {
    const target = new CurvePlanner(curve, ON_KERNEL, host).cofactorMap();
    return {
      problems: problemsIn(target.multiple),
      write: (context) => ({ helper: writeMultiple(target, context, `${context.name}Clear`).chain }),
    };
  },
  trials: (curve, name, random) => subgroupTrials(curve, name, false, random),
};

export const SUM_OF_MANY: Entry = {
  suffix: "Pippenger",
  label: "pippenger",
  template: "sum-of-many",
  plan: (curve) => ({ write: (context) => ({ sums: writeSums(multiplicationOn(curve, true), context) }) }),
  trials: sumOfManyTrials,
};

/** It belongs to a family's G2. */
export const PAIRING: Entry = {
  suffix: "Pairing",
  label: "pairing",
  template: "pairing",
  plan(curve) {
    const tower = new Tower({ ...ON_KERNEL, curve: curve.name });
    const { problems, write } = planPairing(tower);
    const { name: family, g1 } = tower.family;
    return {
      problems,
      write(context) {
        const name = `${contextFor(tower.family, context).name}Pairing`;
        const view = write({ ...context, name });
        const pairing = context.module.addPrivate(name, PAIRING_TEMPLATE, view);
        return { family, pairing, towerField: view.field, g1: curveHelpers(g1, context) };
      },
    };
  },
  trials: pairingTrials,
};

export const MAP: Entry = {
  suffix: "Map",
  label: "hashToCurve",
  template: "map",
  plan(curve, host) {
    const { problems, write } = planMap(curve, ON_KERNEL, host);
    return {
      problems,
      write(context) {
        const name = `${context.name}Map`;
        return { map: context.module.addPrivate(name, MAP_TEMPLATE, write({ ...context, name })) };
      },
    };
  },
  trials: (curve, name, random, host) => mapTrials(curve, planMap(curve, ON_KERNEL, host), name, random),
};

export const LADDER: Entry = {
  suffix: "Ladder",
  label: "ladder",
  template: "ladder",
  plan: (curve) => ({
    write(context) {
      const task = { curve, backend: "wasm", bits: bitLength(curve.p) } as const;
      const [baseU] = (curve.generator as Point).x;
      const [ofBase, ofPeer] = [writeLadderOfBase(task, baseU, context), writeLadder(task, context)];
      const baseField = ofBase.unit.field;
      const helpers = { ofBase: ofBase.helper, ofPeer: ofPeer.helper };
      return {
        ...helpers,
        baseU,
        baseField,
        hasTwoFields: baseField !== ofPeer.unit.field,
        a24: (curve.a[0] - 2n) / 4n,
      };
    },
  }),
  trials: ladderTrials,
};
