// Decides how a fixed multiple of a point is computed.

import type { FieldBackend } from "../../emit/register-unit.js";
import { InputError } from "../../errors.js";
import { doublingCost } from "../../formula/curve-formulas.js";
import { certainOrder, requireOrder } from "../../input/curve-source.js";
import type { Host } from "../../input/host.js";
import { abs, bitLength, hammingWeight } from "../../math/bits.js";
import { hasCubeRootMap } from "../../math/cube-root-map.js";
import type { Curve } from "../../math/curve.js";
import { centredMod } from "../../math/modular.js";
import { chooseFormulaBackend, SQUARE_COSTS } from "../../plan/backend.js";
import type { ChainOptions } from "../../plan/options.js";
import type { ScalarMultiple } from "../../program/compile.js";
import { negate, POINT, sub, times } from "../../program/multiple.js";
import type { Problem } from "../../search/method.js";
import { splitScalar, splittingFor } from "../splitting/lattice-split.js";
import { effectiveCofactorOf, PAIRING_CURVES } from "../subgroup/pairing-shortcuts.js";

export interface CurveMultiple extends ScalarMultiple {
  readonly curve: Curve;
  readonly backend: FieldBackend | "generic";
  /** Whether all that matters is if the multiple is the identity. */
  readonly isCheck?: boolean;
  /** Whether it is right only for points of order n. */
  readonly assumesSubgroup?: boolean;
  /** Why the method is right, for the reader of the generated file. */
  readonly note?: string;
  /** The chain of the scalar itself, if there is one. */
  readonly main?: Problem;
}

type Options = ChainOptions & { readonly signed?: boolean; readonly assumeSubgroup?: boolean };

/** noble's complete formulas make a doubling nearly as dear as an addition. */
const GENERIC_DOUBLING_COST: number = 0.85;

/** The most values that a shortcut keeps while its chain runs. */
const HELD_BY_SHORTCUT: number = 3;

export class CurvePlanner {
  private readonly curve: Curve;
  private readonly options: Options;
  private readonly host: Host;
  private readonly backend: CurveMultiple["backend"];
  private readonly squareCost: number;

  constructor(curve: Curve, options: Options, host: Host) {
    // A template supplies its own arithmetic, so its chain must lean on no kernel and no endomorphism.
    const isForeign = options.backend === "generic" || options.template !== undefined;
    if (curve.form === "montgomery" && isForeign)
      throw new InputError(
        "a ladder has no points for the generic backend or a template to work on; use wasm or bigint",
      );
    if (curve.form === "montgomery" && options.signed !== undefined)
      throw new InputError('a ladder has no use for "signed"');
    if (curve.form === "montgomery" && (options.registers ?? 3) < 3) throw new InputError("a ladder needs 3 registers");
    this.curve = curve;
    this.options = options;
    this.host = host;
    this.backend = isForeign ? "generic" : chooseFormulaBackend(curve.p, options);
    this.squareCost =
      options.squareCost ??
      (this.backend === "generic" ? GENERIC_DOUBLING_COST : doublingCost(curve, SQUARE_COSTS[this.backend]));
  }

  cofactorMap(): CurveMultiple {
    const { h } = requireOrder(this.curve);
    const scalar = effectiveCofactorOf(this.curve.name, h);
    return this.shortcut("clear", scalar) ?? this.plain(scalar);
  }

  subgroupTest(): CurveMultiple {
    const { form, p } = this.curve;
    const { n } = requireOrder(this.curve);
    if (form === "montgomery" && (2n * (p + 1n)) % n === 0n)
      throw new InputError("curve: its twist also has points of order n, which a check on u alone cannot tell apart");
    return { ...(this.shortcut("check", n) ?? this.shortest(n)), isCheck: true };
  }

  /** Reduces the scalar by the number of all the curve's points, which is right for each of them, and splits it if that pays. */
  shortest(scalar: bigint): CurveMultiple {
    if (this.options.assumeSubgroup) return { ...this.withinSubgroup(scalar), scalar, assumesSubgroup: true };
    const order = this.usableOrder();
    if (
      this.backend === "generic" &&
      certainOrder(this.curve)?.h === 1n &&
      hasCubeRootMap(this.curve) &&
      3 * bitLength(scalar) > 2 * bitLength(this.curve.p)
    )
      this.noteLeftOut();
    if (!order) return this.plain(scalar);
    const congruentModulo = order.h * order.n;
    const reduced = centredMod(scalar, congruentModulo);
    const split = order.h === 1n ? this.split(reduced, order.n) : undefined;
    if (split) return { ...split, scalar };
    if (this.estimate([reduced]) >= this.estimate([scalar])) return this.plain(scalar);
    const note = "Every point's order divides h * n, so the scalar is reduced by that.";
    return { ...this.plain(reduced), scalar, congruentModulo, note };
  }

  private withinSubgroup(scalar: bigint): CurveMultiple {
    if (this.options.chain !== undefined)
      throw new InputError("a given chain is used as it stands, so `assumeSubgroup` would do nothing");
    const { n } = requireOrder(this.curve);
    const reduced = this.curve.form === "montgomery" ? abs(scalar) % n : centredMod(scalar, n);
    return (this.backend !== "generic" && this.split(reduced, n)) || { ...this.plain(reduced), congruentModulo: n };
  }

  private plain(scalar: bigint): CurveMultiple {
    const common = { curve: this.curve, backend: this.backend, scalar };
    if (this.curve.form === "montgomery") return { ...common, ...this.ladder(abs(scalar)) };
    if (scalar === 0n) return { ...common, multiple: sub(POINT, POINT) };
    const main = this.problem(abs(scalar));
    return { ...common, multiple: scalar < 0n ? negate(times(main, POINT)) : times(main, POINT), main };
  }

  private shortcut(kind: "check" | "clear", scalar: bigint): CurveMultiple | undefined {
    const { curve, backend } = this;
    const pairing = PAIRING_CURVES[curve.name];
    const order = this.usableOrder();
    const shortcut = pairing?.[kind];
    if (shortcut && backend === "generic") this.noteLeftOut();
    const registers = this.options.registers && this.options.registers - HELD_BY_SHORTCUT;
    if (!shortcut || !order || (registers ?? 2) < 2) return undefined;
    const multiple = shortcut.multiple({ ...this.problem(shortcut.seed), registers });
    const endomorphism = pairing.endomorphism(curve, order.h);
    return { curve, backend, scalar, multiple, endomorphism, congruentModulo: order.n, note: shortcut.note };
  }

  /** Every u is on the curve or on its twist, so the product of their orders reduces the scalar for all of them. */
  private ladder(scalar: bigint): Omit<ScalarMultiple, "scalar"> {
    const order = certainOrder(this.curve);
    const congruentModulo = order && order.h * order.n * (2n * (this.curve.p + 1n) - order.h * order.n);
    return { multiple: { op: "ladder", scalar: congruentModulo ? scalar % congruentModulo : scalar }, congruentModulo };
  }

  private split(scalar: bigint, n: bigint): CurveMultiple | undefined {
    const { curve, backend } = this;
    // The parts would each need their digits at once.
    const splitting = this.options.registers === undefined ? splittingFor(curve) : undefined;
    const values = splitting ? splitScalar(scalar, splitting) : [];
    const used = [...values.entries()].filter(([, value]) => value !== 0n);
    if (!splitting || used.length < 2 || this.estimate(values) >= this.estimate([scalar])) return undefined;
    const parts = used.map(([power, value], index) => ({
      factor: { ...this.problem(abs(value)), partners: used.toSpliced(index, 1).map(([, other]) => abs(other)) },
      negative: value < 0n,
      power,
    }));
    const { endomorphism, authors } = splitting;
    const note = `The point has order n or 1, so k is split into ${values.length} parts over one run of doublings (${authors}).`;
    return { curve, backend, scalar, multiple: { op: "split", parts }, endomorphism, congruentModulo: n, note };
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

  private noteLeftOut(): void {
    const user = this.options.template === undefined ? "the generic backend" : "a template";
    this.host.warn(
      `${user} has no endomorphism, so this is the plain multiple; the backends wasm and bigint use one, and take about half the doublings or fewer`,
    );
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
