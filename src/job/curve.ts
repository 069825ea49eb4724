// Plans mul, clear-cofactor and subgroup-check on a curve.
import { InputError } from "../errors.js";
import { doublingCost } from "../formula/curve-formulas.js";
import { readNumber } from "../input/expression.js";
import type { Host } from "../input/host.js";
import { abs, bitLength, hammingWeight } from "../math/bits.js";
import type { Curve } from "../math/curve.js";
import { centredMod } from "../math/modular.js";
import type { Problem } from "../search/method.js";
import { chooseCurveBackend, SQUARE_COSTS } from "./backend.js";
import { certainOrder, readCurve } from "./curve-source.js";
import { cubeRootMap, cubeRootOfUnity, splitScalar } from "./glv.js";
import type { CurveOptions, MulJob } from "./job.js";
import { negate, POINT, sub, times } from "./multiples.js";
import { PAIRING_CURVES } from "./pairing.js";
import type { CurveRoutine, Plan } from "./routine.js";

export type CurvePlan = Plan & { readonly routine: CurveRoutine };

type Options = Omit<CurveOptions, "curve">;

/** How a multiple is computed. */
type Method = Pick<CurveRoutine, "multiple" | "endomorphism" | "congruentModulo" | "note"> & {
  readonly main?: Problem;
};

/** noble's complete formulas make a doubling nearly as dear as an addition. */
const GENERIC_DOUBLING_COST: number = 0.85;

export function planMul(job: MulJob, host: Host): CurvePlan {
  const curve = readCurve(job.curve, host);
  return planMultiple(
    curve,
    readNumber("scalar", job.scalar, { host, modulus: curve.p, secret: job.embedSecret }),
    job,
  );
}

export function planMultiple(curve: Curve, scalar: bigint, options: Options): CurvePlan {
  const planner = new CurvePlanner(curve, options);
  return planner.plan("mul", scalar, planner.shortestMultiple(scalar));
}

export function planClearCofactor(job: CurveOptions, host: Host): CurvePlan {
  const curve = readCurve(job.curve, host);
  const { h } = requireOrder(curve);
  const planner = new CurvePlanner(curve, job);
  const scalar = PAIRING_CURVES[curve.name]?.effectiveCofactor(h) ?? h;
  return planner.plan("clear-cofactor", scalar, planner.shortcut("clear") ?? planner.plainMultiple(scalar));
}

export function planCurveCheck(job: CurveOptions, host: Host): CurvePlan {
  const curve = readCurve(job.curve, host);
  const { n } = requireOrder(curve);
  if (curve.form === "montgomery" && (2n * (curve.p + 1n)) % n === 0n) {
    throw new InputError("curve: its twist also has points of order n, which a check on u alone cannot tell apart");
  }
  const planner = new CurvePlanner(curve, job);
  return planner.plan("subgroup-check", n, planner.shortcut("check") ?? planner.shortestMultiple(n));
}

function requireOrder({ order }: Curve): NonNullable<Curve["order"]> {
  if (!order)
    throw new InputError("curve: this job needs the subgroup's order n and the cofactor h among the parameters");
  return order;
}

class CurvePlanner {
  private readonly curve: Curve;
  private readonly options: Options;
  private readonly backend: CurveRoutine["backend"];
  private readonly squareCost: number;

  constructor(curve: Curve, options: Options) {
    this.curve = curve;
    this.options = options;
    this.backend = chooseCurveBackend(curve, options);
    this.squareCost =
      options.squareCost ??
      (this.backend === "generic" ? GENERIC_DOUBLING_COST : doublingCost(curve, SQUARE_COSTS[this.backend]));
    if (curve.form === "montgomery" && options.signed !== undefined)
      throw new InputError('a ladder has no use for "signed"');
  }

  plan(job: CurveRoutine["job"], scalar: bigint, { main, ...method }: Method): CurvePlan {
    const { curve, backend } = this;
    const inversion = {
      exponent: curve.p - 2n,
      signed: false,
      squareCost: SQUARE_COSTS[backend === "wasm" ? "wasm" : "bigint"],
    };
    return { routine: { kind: "curve", job, curve, backend, scalar, inversion, ...method }, main };
  }

  plainMultiple(scalar: bigint): Method {
    if (this.curve.form === "montgomery") return this.ladder(abs(scalar));
    if (scalar === 0n) return { multiple: sub(POINT, POINT) };
    const main = this.problem(abs(scalar));
    return { multiple: scalar < 0n ? negate(times(main, POINT)) : times(main, POINT), main };
  }

  /** Reduces the scalar by the number of all the curve's points, which is right for each of them, and splits it if that pays. */
  shortestMultiple(scalar: bigint): Method {
    const order = this.usableOrder();
    if (!order) return this.plainMultiple(scalar);
    const congruentModulo = order.h * order.n;
    const reduced = centredMod(scalar, congruentModulo);
    const split = order.h === 1n && this.curve.a[0] === 0n ? this.split(reduced, order.n) : undefined;
    if (split || this.estimate([reduced]) >= this.estimate([scalar])) return split ?? this.plainMultiple(scalar);
    const note = "Every point's order divides h * n, so the scalar is reduced by that.";
    return { ...this.plainMultiple(reduced), congruentModulo, note };
  }

  shortcut(kind: "check" | "clear"): Method | undefined {
    const [pairing, order] = [PAIRING_CURVES[this.curve.name], this.usableOrder()];
    const shortcut = pairing?.[kind];
    if (!shortcut || !order) return undefined;
    const endomorphism = pairing.endomorphism(this.curve, order.h);
    return {
      multiple: shortcut.multiple(this.problem(shortcut.seed)),
      endomorphism,
      congruentModulo: order.n,
      note: shortcut.note,
    };
  }

  /** Every u is on the curve or on its twist, so the product of their orders reduces the scalar for all of them. */
  private ladder(scalar: bigint): Method {
    const order = certainOrder(this.curve);
    const congruentModulo = order && order.h * order.n * (2n * (this.curve.p + 1n) - order.h * order.n);
    return { multiple: { op: "ladder", scalar: congruentModulo ? scalar % congruentModulo : scalar }, congruentModulo };
  }

  private split(scalar: bigint, n: bigint): Method | undefined {
    const eigenvalue = cubeRootOfUnity(n);
    const halves = splitScalar(scalar, eigenvalue, n);
    if (halves.includes(0n) || this.estimate(halves) >= this.estimate([scalar])) return undefined;
    const [first, second] = halves.map((half, index) => ({
      factor: { ...this.problem(abs(half)), partner: abs(halves[1 - index]) },
      negative: half < 0n,
    }));
    return {
      multiple: { op: "split", halves: [first, second] },
      endomorphism: cubeRootMap(this.curve, 1n, eigenvalue),
      congruentModulo: n,
      note: "Every point has order n or 1, so k is split into two halves over one run of doublings (Gallant, Lambert and Vanstone).",
    };
  }

  /**
   * Shortcuts rest on the point being on this very curve. The generic backend does not check that, a ladder also
   * serves the twist, and a given chain is for the scalar as it stands.
   */
  private usableOrder(): Curve["order"] {
    const { backend, curve, options } = this;
    return backend === "generic" || curve.form === "montgomery" || options.chain !== undefined
      ? undefined
      : certainOrder(curve);
  }

  private estimate(scalars: readonly bigint[]): number {
    const additions = (scalar: bigint): number =>
      Math.min(hammingWeight((3n * abs(scalar)) ^ abs(scalar)), bitLength(scalar) / 6 + 1);
    return (
      this.squareCost * Math.max(...scalars.map(bitLength)) +
      scalars.reduce((total, scalar) => total + additions(scalar), 0)
    );
  }

  private problem(exponent: bigint): Problem {
    return { exponent, signed: this.options.signed ?? true, squareCost: this.squareCost };
  }
}
