import { formulasFor, slotsPerPoint } from "../formula/curve-formulas.js";
import { kebabCase } from "../input/names.js";
import type { CurveRoutine } from "../job/routine.js";
import { buildCurveKernel } from "../kernel/curve-kernel.js";
import { type Curve, degreeOf, type Endomorphism } from "../math/curve.js";
import { centredMod } from "../math/modular.js";
import { registerCount } from "../program/program.js";
import { foldingFor, kernelView } from "./field-units.js";
import { formulaViews } from "./formula-code.js";
import type { ModuleWriter, Unit } from "./module.js";
import { describeNumber } from "./numbers.js";
import { type ChainView, type Context, programFor, registerView } from "./power.js";

/** Functions that a unit writes only for those who ask. Each is a template in templates/curve/. */
type Adapter = "fromPoint" | "toPoint" | "fromAffine" | "toAffine" | "invert";

/** More than the two sums in any product can outgrow the field by: each has a few terms, with factors below 2^19. */
const SUM_BITS: number = 56;

/** The arithmetic on one curve that a module's functions share. */
export class CurveUnit implements Unit {
  readonly name: string;
  /** Each user raises this to what it needs. */
  slots: number = 0;
  endomorphism: Endomorphism | undefined;
  private readonly writer: ModuleWriter;
  private readonly curve: Curve;
  private readonly usesKernel: boolean;
  private readonly adapters: Map<Adapter, string> = new Map();
  private inversion: ChainView | undefined;

  static for({ curve, backend }: CurveRoutine, writer: ModuleWriter): CurveUnit {
    return writer.unit(
      [backend, curve.form, curve.p, curve.a, curve.b].join(" "),
      () => new CurveUnit(writer, curve, backend === "wasm"),
    );
  }

  private constructor(writer: ModuleWriter, curve: Curve, usesKernel: boolean) {
    this.writer = writer;
    this.curve = curve;
    this.usesKernel = usesKernel;
    this.name = writer.identifiers.fresh("curve");
  }

  /** The name of an adapter, which is then written. */
  adapter(adapter: Adapter): string {
    const name =
      this.adapters.get(adapter) ?? this.writer.identifiers.fresh(adapter === "invert" ? "invertCoordinate" : adapter);
    this.adapters.set(adapter, name);
    return name;
  }

  /** The name of a function that inverts modulo p, and gives 0 for 0. */
  async inverter({ inversion }: CurveRoutine, context: Context): Promise<string> {
    if (!this.inversion) {
      const program = await programFor(inversion, context);
      this.slots = Math.max(this.slots, registerCount(program));
      this.inversion = registerView(program, this.name, "x");
    }
    return this.adapter("invert");
  }

  async render(): Promise<string> {
    const { curve, writer, name } = this;
    const set = formulasFor(curve, this.endomorphism);
    const [spare, size] = [Math.ceil(this.slots / slotsPerPoint(curve)) * slotsPerPoint(curve), slotsPerPoint(curve)];
    const folding = foldingFor(curve.p, SUM_BITS);
    const data = {
      ...curveView(curve, writer),
      unit: name,
      names: Object.fromEntries(
        ["Cache", "Operations", "OnBigint"].map((part) => [part, writer.identifiers.fresh(name + part)]),
      ),
      formulasType: writer.identifiers.fresh(`${name[0].toUpperCase()}${name.slice(1)}Formulas`),
      formulas: formulaViews(set),
      folding,
      usesPrime: !folding || set.formulas.some(({ tests }) => tests.length > 0),
      kernel: this.usesKernel && kernelView(await buildCurveKernel(curve.p, set.formulas, spare + size), curve.p),
      spare,
      size,
      adapters: Object.fromEntries(this.adapters),
      inversion: this.inversion,
    };
    const adapters = [...this.adapters].map(([adapter, own]) =>
      writer.render(`curve/${kebabCase(adapter)}`, { ...data, name: own }),
    );
    const parts = ["unit", curve.form, "formulas"].map((template) => writer.render(`curve/${template}`, data));
    return [...adapters, ...parts].join("\n\n");
  }
}

const EQUATIONS: Readonly<Record<Curve["form"], string>> = {
  weierstrass: "y^2 = x^3 + a x + b",
  edwards: "a x^2 + y^2 = 1 + d x^2 y^2",
  montgomery: "b v^2 = u^3 + a u^2 + u",
};

/** What the templates say about a curve. Types are functions, so that they are declared only where they are used. */
export function curveView(curve: Curve, writer: ModuleWriter): Record<string, unknown> {
  const { p, form } = curve;
  const overFp2 = degreeOf(curve) === 2;
  const element = (): string => (overFp2 ? writer.use("Fp2") : "bigint");
  const describe = (parts: readonly bigint[]): string =>
    parts.map((part) => describeNumber(centredMod(part, p) > -1_000_000n ? centredMod(part, p) : part)).join(" + i * ");
  return {
    curveName: curve.name,
    p,
    a: curve.a[0],
    b: curve.b[0],
    fieldOrder: p ** BigInt(degreeOf(curve)),
    overFp2,
    isEdwards: form === "edwards",
    equation: EQUATIONS[form],
    coefficients: [`a = ${describe(curve.a)}`, `${form === "edwards" ? "d" : "b"} = ${describe(curve.b)}`],
    element,
    affineType: (): string => `${writer.use("AffinePoint")}<${element()}>${form === "edwards" ? "" : " | null"}`,
  };
}
