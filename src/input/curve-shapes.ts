// The shapes in which people have a curve's parameters: ours, noble-curves', and that of the std-curves database.
import * as z from "zod";
import { InputError } from "../errors.js";
import { NUMERIC, type Numeric } from "./expression.js";

interface CommonParameters {
  readonly p: Numeric;
  readonly a: Numeric;
  /** The prime order of the subgroup. Cofactor clearing and subgroup checks need it. */
  readonly n?: Numeric;
  /** The cofactor, which goes with `n`. Defaults to 1. */
  readonly h?: Numeric;
  /** The generator. */
  readonly Gx?: Numeric;
  readonly Gy?: Numeric;
}

/** y^2 = x^3 + a x + b, a x^2 + y^2 = 1 + d x^2 y^2, or b y^2 = x^3 + a x^2 + x, over the prime field of `p`. */
export type CurveParameters = CommonParameters &
  (
    | { readonly form: "weierstrass"; readonly b: Numeric }
    | { readonly form: "edwards"; readonly d: Numeric }
    | { readonly form: "montgomery"; readonly b?: Numeric }
  );

const optional = NUMERIC.optional();
const COMMON = { p: NUMERIC, a: NUMERIC, n: optional, h: optional, Gx: optional, Gy: optional } as const;

const OURS: z.ZodType<CurveParameters> = z.discriminatedUnion("form", [
  z.strictObject({ form: z.literal("weierstrass"), b: NUMERIC, ...COMMON }),
  z.strictObject({ form: z.literal("edwards"), d: NUMERIC, ...COMMON }),
  z.strictObject({ form: z.literal("montgomery"), b: optional, ...COMMON }),
]);

/** Only a generator tells noble's shape from ours with its form forgotten, which might be a Montgomery curve. */
const NOBLE = z.strictObject({ ...COMMON, b: optional, d: optional, Gx: NUMERIC, Gy: NUMERIC });

const raw = z.looseObject({ raw: optional }).optional();
const DATABASE = z.looseObject({
  form: z.enum(["Weierstrass", "Edwards", "TwistedEdwards", "Montgomery"]),
  field: z.looseObject({ type: z.string(), p: optional }),
  params: z.looseObject({ a: raw, b: raw, c: raw, d: raw }),
  generator: z.looseObject({ x: raw, y: raw }).nullish(),
  order: optional,
  cofactor: optional,
});

export type CurveShape = CurveParameters | z.output<typeof NOBLE> | z.output<typeof DATABASE>;

export const CURVE_SHAPES = [OURS, NOBLE, DATABASE] as const;

export function toParameters(shape: CurveShape): CurveParameters {
  if ("field" in shape) return fromDatabase(shape);
  if ("form" in shape) return shape;
  const { b, d, ...common } = shape;
  if (d !== undefined && b === undefined) return { form: "edwards", d, ...common };
  if (b !== undefined && d === undefined) return { form: "weierstrass", b, ...common };
  throw new InputError('give "b" for a Weierstrass curve, or "d" for an Edwards curve');
}

function fromDatabase({ form, field, params, generator, order, cofactor }: z.output<typeof DATABASE>): CurveParameters {
  if (field.type !== "Prime" || field.p === undefined)
    throw new InputError("its field is not a prime field, which powsmith needs");
  const required = (name: "a" | "b" | "c" | "d"): Numeric => {
    const value = params[name]?.raw;
    if (value === undefined) throw new InputError(`params.${name}.raw: this is required`);
    return value;
  };
  const common = { p: field.p, n: order, h: cofactor, Gx: generator?.x?.raw, Gy: generator?.y?.raw };
  if (form === "TwistedEdwards") return { form: "edwards", a: required("a"), d: required("d"), ...common };
  if (form !== "Edwards")
    return {
      form: form === "Montgomery" ? "montgomery" : "weierstrass",
      a: required("a"),
      b: required("b"),
      ...common,
    };
  if (!/^(0x)?0*1$/.test(String(required("c"))))
    throw new InputError("an Edwards curve needs c = 1 here; divide x and y by c");
  return { form: "edwards", a: 1, d: required("d"), ...common };
}
