// The shapes in which people have a curve's parameters: ours, noble-curves', elliptic's, and that of the std-curves database.

import * as z from "zod";
import { InputError, within } from "../errors.js";
import { roundedQuotient } from "../math/lattice.js";
import { NUMERIC, type Numeric } from "./expression.js";
import { quote } from "./quoting.js";
import { requireBits } from "./size.js";
import { foldName } from "./spelling.js";
import { problemIn, validate } from "./validate.js";

interface CommonParameters {
  readonly p: Numeric;
  readonly a: Numeric;
  /** The prime order of the subgroup. Cofactor clearing and subgroup checks need it. */
  readonly n?: Numeric;
  /** The cofactor, which goes with `n`. Defaults to 1. */
  readonly h?: Numeric;
  /** The generator. On a Montgomery curve, `Gx` is enough. */
  readonly Gx?: Numeric;
  readonly Gy?: Numeric;
  /** For a reader. It changes nothing. */
  readonly name?: string;
  readonly description?: string;
}

/** y^2 = x^3 + a x + b, a x^2 + y^2 = 1 + d x^2 y^2, or b y^2 = x^3 + a x^2 + x, over the prime field of `p`. */
export type CurveParameters = CommonParameters &
  (
    | { readonly form: "weierstrass"; readonly b: Numeric }
    | { readonly form: "edwards"; readonly d: Numeric }
    | { readonly form: "montgomery"; readonly b?: Numeric }
  );

const C_IS_NOT_ONE: string = "an Edwards curve needs c = 1 here; divide x and y by c";

const OVER_FP2: string = "a curve of your own must be over a prime field; over Fp2 there are bls12-381-g2 and bn254-g2";

const optional = NUMERIC.optional();
const note = z.string().optional();
const NOTES = { name: note, description: note, comment: note, $comment: note } as const;
const COMMON = { p: NUMERIC, a: NUMERIC, n: optional, h: optional, Gx: optional, Gy: optional, ...NOTES } as const;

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

const hex = z.string().regex(/^-?[\da-f\s]+$/i, "expected hex digits with no 0x, as elliptic writes them");
const ELLIPTIC = z.looseObject({
  type: z.enum(["short", "edwards", "mont"]),
  p: hex,
  a: hex,
  b: hex.optional(),
  c: hex.optional(),
  d: hex.optional(),
  n: hex.nullish(),
  g: z.array(z.unknown()).optional(),
});

export type CurveShape =
  CurveParameters | z.output<typeof NOBLE> | z.output<typeof DATABASE> | z.output<typeof ELLIPTIC>;

/** Checks an object against the one shape that it resembles. The union serves types and editors. */
export const CURVE_SHAPES = [
  z
    .preprocess(
      (data, context) => {
        if (typeof data !== "object" || data === null || Array.isArray(data)) {
          context.addIssue({ code: "invalid_type", expected: "object", input: data });
          return data;
        }
        if (isOverFp2(data)) context.addIssue({ code: "custom", message: OVER_FP2 });
        const [schema, spelt] = nearestShape(data);
        const problem = problemIn(schema, spelt);
        if (problem) context.addIssue({ code: "custom", ...problem });
        return spelt;
      },
      z.union([OURS, NOBLE, DATABASE, ELLIPTIC]),
    )
    .describe("A curve's parameters."),
] as const;

const OUR_FORMS: Readonly<Record<string, string>> = { shortweierstrass: "weierstrass", twistededwards: "edwards" };

export function shapeOf(data: unknown): CurveShape {
  requireOneCurve(data);
  if (isOverFp2(data)) throw new InputError(OVER_FP2);
  return validate(...nearestShape(data));
}

/** Its schema, and the data with the name of its form or type in that schema's letter case. */
function nearestShape(data: unknown): [z.ZodType<CurveShape>, unknown] {
  const members: Record<string, unknown> = Object(data);
  const { form, type, field, params } = members;
  const isDatabase = type === undefined ? (field ?? params) !== undefined : field !== undefined && params !== undefined;
  const spelt = (name: unknown, known: readonly string[]): unknown =>
    known.find((candidate) => typeof name === "string" && foldName(candidate) === foldName(name)) ?? name;
  if (isDatabase) return [DATABASE, { ...members, form: spelt(form, DATABASE.shape.form.options) }];
  if (type !== undefined) return [ELLIPTIC, { ...members, type: spelt(type, ELLIPTIC.shape.type.options) }];
  if (typeof form !== "string") return [form === undefined && "Gx" in members ? NOBLE : OURS, data];
  const name = foldName(form);
  return [OURS, { ...members, form: Object.hasOwn(OUR_FORMS, name) ? OUR_FORMS[name] : name }];
}

/** Its coefficients are then pairs, as [c0, c1] or { c0, c1 }. */
function isOverFp2(data: unknown): boolean {
  const { a, b } = Object(data);
  return [a, b].some((value) => (Array.isArray(value) ? value.length === 2 : "c1" in Object(value)));
}

function requireOneCurve(data: unknown): void {
  const { curves } = Object(data);
  if (Array.isArray(curves ?? data)) {
    const names = ((curves ?? data) as { name?: unknown }[]).flatMap((curve) =>
      typeof curve?.name === "string" ? quote(curve.name) : [],
    );
    const among = names.length > 0 ? `, such as ${names[0]}` : "";
    throw new InputError(
      `it is a list of curves, as in a whole curves.json of std-curves; give one entry of it${among}`,
    );
  }
}

export function toParameters(shape: CurveShape): CurveParameters {
  if ("field" in shape && "params" in shape) return fromDatabase(shape as z.output<typeof DATABASE>);
  if ("type" in shape) return fromElliptic(shape as z.output<typeof ELLIPTIC>);
  if ("form" in shape) return shape as CurveParameters;
  const { b, d, ...common } = shape;
  if (d !== undefined && b === undefined) return { form: "edwards", d, ...common };
  if (b !== undefined && d === undefined) return { form: "weierstrass", b, ...common };
  throw new InputError('give "b" for a Weierstrass curve, or "d" for an Edwards curve');
}

function fromDatabase({ form, field, params, generator, order, cofactor }: z.output<typeof DATABASE>): CurveParameters {
  if (foldName(field.type) !== "prime" || field.p === undefined)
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
  if (!/^(0x)?0*1$/.test(String(required("c")))) throw new InputError(C_IS_NOT_ONE);
  return { form: "edwards", a: 1, d: required("d"), ...common };
}

function fromElliptic({ type, g = [], ...texts }: z.output<typeof ELLIPTIC>): CurveParameters {
  const read = (name: string, text: unknown = texts[name]): bigint => {
    const digits = within(name, () => validate(hex, text)).replace(/\s/g, "");
    const size = BigInt(`0x0${digits.replace("-", "")}`);
    requireBits(name, size);
    return digits.startsWith("-") ? -size : size;
  };
  const p = read("p");
  const n = texts.n ? read("n") : 0n;
  // elliptic leaves the cofactor out. A curve has about p + 1 points, which settles it for any n of a useful size.
  const order = n > 0n ? { n, h: roundedQuotient(p + 1n, n) } : {};
  const generator = g.length >= 2 ? { Gx: read("g", g[0]), Gy: read("g", g[1]) } : {};
  const common = { p, a: read("a"), ...order, ...generator };
  if (type === "short") return { form: "weierstrass", b: read("b"), ...common };
  if (type === "edwards") {
    if (read("c", texts.c ?? "1") !== 1n) throw new InputError(C_IS_NOT_ONE);
    return { form: "edwards", d: read("d"), ...common };
  }
  return {
    form: "montgomery",
    b: read("b", texts.b ?? "1"),
    ...common,
    ...(g.length === 1 && { Gx: read("g", g[0]) }),
  };
}
