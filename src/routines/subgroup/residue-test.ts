// Membership of an Edwards curve's subgroup, by one or two powers in place of a multiple of the point.
//
// The points form a cyclic group of order h n, so the subgroup is the multiples of h. Where h divides p - 1, the Tate
// pairing with a point of order h is 1 just for those (Koshelev, ePrint 2022/037). Where only h / 2 does, the point is
// first pulled back along a 2-isogeny, which takes a square root (Pornin, ePrint 2022/1164), and paired there.
//
// Both work on y^2 = x (x^2 + 2 (a + d) x + (a - d)^2), where the point is (xN / W, yN / W). The isogenous curve is
// y^2 = x (x - 4a) (x - 4d).
import { Equations } from "../../formula/equations.js";
import type { Definition } from "../../formula/formula.js";
import { AffineGroup, type Point } from "../../math/affine.js";
import { range } from "../../math/bits.js";
import type { Curve, FieldElement } from "../../math/curve.js";
import type { FiniteField } from "../../math/finite-field.js";
import { Random } from "../../math/random.js";

export interface ResidueTest {
  /** A point is in the subgroup if it is the identity, or if `miller` to this power is 1. */
  readonly exponent: bigint;
  readonly miller: Definition;
  /** Where there is one, it must have a root, which `miller` takes too. */
  readonly radicand?: Definition;
}

const POINT = { P: "X Y Z T" } as const;
const GLOSSARY = {
  aMinusD: "a - d",
  alpha: "2 (a + d), the coefficient of x^2 in Weierstrass form",
  s1: "The slope of the tangent y = s1 x + t1 at the point of small order",
  t1: "Where that tangent meets x = 0",
  x2: "The x of the point of small order that Miller's loop meets by doubling",
  s2: "The slope of the tangent at the point of order 4",
  s: "The slope of the tangent at the point of order 4",
} as const;
const TO_WEIERSTRASS: string = "W = (Z - Y)*X; sum = aMinusD*(Z + Y); xN = sum*X; yN = 2*(sum*Z)";

export function residueTestFor(curve: Curve, { n, h }: NonNullable<Curve["order"]>): ResidueTest | undefined {
  const { p, form } = curve;
  if (form !== "edwards" || (h !== 4n && h !== 8n) || (p - 1n) % (h / 2n) !== 0n) return undefined;
  const group = new AffineGroup(curve);
  const [member, ...others] = cosetsOf(curve);
  const candidates =
    (p - 1n) % h === 0n ? [direct(curve, group.multiply(others[0], n) as Point, h)] : pulledBack(curve, h / 2n);
  // The test is a character of the group, so one point of each coset decides whether it is the right one.
  const verdictsOf = (test: ResidueTest, point: Point): boolean[] => verdicts(test, point, group.field);
  return candidates.find(
    (test) =>
      verdictsOf(test, member).join() === (test.radicand ? "true,true" : "true") &&
      !others.flatMap((point) => verdictsOf(test, point)).includes(true),
  );
}

/** A point of each coset of the subgroup of a cyclic curve: its generator, plus 0, 1, 2, ... times a point of order h. */
function cosetsOf(curve: Curve): Point[] {
  const group = new AffineGroup(curve);
  const random = new Random(0);
  const { n, h } = curve.order as NonNullable<Curve["order"]>;
  for (;;) {
    const torsion = group.multiply(group.randomPoint(random), n);
    if (group.equals(group.multiply(torsion, h / 2n), group.identity)) continue;
    return range(0, Number(h) - 1).map(
      (k) => group.add(curve.generator as Point, group.multiply(torsion, BigInt(k))) as Point,
    );
  }
}

/** `torsion` has order h. The tangent at a point of order 4 meets (0, 0), so it is y = s2 x. */
function direct(curve: Curve, torsion: Point, h: bigint): ResidueTest {
  const { field: f } = new AffineGroup(curve);
  const aMinusD = f.sub(curve.a, curve.b);
  const alpha = f.mul([2n], f.add(curve.a, curve.b));
  const x = f.div(f.mul(aMinusD, f.add([1n], torsion.y)), f.sub([1n], torsion.y));
  const y = f.div(f.mul([2n], x), torsion.x);
  const s1 = f.div(f.add(f.mul([3n], x, x), f.mul([2n], alpha, x), f.mul(aMinusD, aMinusD)), f.mul([2n], y));
  const t1 = f.sub(y, f.mul(s1, x));
  const x2 = f.sub(f.mul(s1, s1), f.add(alpha, x, x));
  const s2 = h === 4n ? s1 : f.sub([0n], f.add(s1, f.div(t1, x2)));
  const miller = {
    note: `Miller's function of a point of order ${h}, up to a factor that is a power of that degree.`,
    inputs: POINT,
    constants: { aMinusD, s1, t1, x2, s2 },
    glossary: GLOSSARY,
    steps: `${TO_WEIERSTRASS}; l1 = yN - s1*xN - t1*W; v2 = xN - x2*W; l2 = yN - s2*xN; v4 = xN*W`,
    outputs: { out: h === 4n ? "(l2*v4)^2*v4" : "((l1*v2*v4)^2*l2*v4)^2*v4" },
  };
  return { exponent: (curve.p - 1n) / h, miller };
}

/** One candidate for each point of this order on the isogenous curve. */
function pulledBack(curve: Curve, order: bigint): ResidueTest[] {
  const { field: f } = new AffineGroup(curve);
  const constants = { aMinusD: f.sub(curve.a, curve.b), alpha: f.mul([2n], f.add(curve.a, curve.b)) };
  const radicand = {
    note: "A square just for the points that are twice another.",
    inputs: POINT,
    constants,
    glossary: GLOSSARY,
    steps: TO_WEIERSTRASS,
    outputs: { out: "xN*W" },
  };
  const roots = [[0n], f.mul([4n], curve.a), f.mul([4n], curve.b)];
  return roots.flatMap((x2, index) => {
    const [r1, r2] = roots.toSpliced(index, 1).map((root) => f.sub(x2, root));
    const slopes =
      order === 2n ? [[0n]] : rootsOf(f.mul(r1, r2), f).flatMap((root) => rootsOf(f.add(r1, r2, root, root), f));
    return slopes.map((s) => ({
      exponent: (curve.p - 1n) / order,
      radicand,
      miller: {
        note: `Miller's function of a point of order ${order}, at the preimage (U / w^2, V / w^3) of P on the isogenous curve.`,
        inputs: { ...POINT, root: "w" },
        constants: { ...constants, x2, s },
        glossary: GLOSSARY,
        steps: `${TO_WEIERSTRASS}; ww = w^2; U = alpha*ww + 2*xN^2 - 2*(yN*w); V = 2*(U*xN); v = U - x2*ww; l = V - s*(v*w)`,
        outputs: { out: order === 2n ? "v" : "(l*v)^2*v" },
      },
    }));
  });
}

function rootsOf(square: FieldElement, field: FiniteField): FieldElement[] {
  if (!field.isSquare(square)) return [];
  const root = field.sqrt(square);
  return [root, field.sub([0n], root)];
}

/** One for each root of the radicand. */
function verdicts({ exponent, miller, radicand }: ResidueTest, { x, y }: Point, f: FiniteField): boolean[] {
  const plain = {
    constant: (a: FieldElement) => a,
    add: f.add.bind(f),
    sub: f.sub.bind(f),
    mul: f.mul.bind(f),
    sqr: (a: FieldElement) => f.mul(a, a),
    maps: {},
    label: (a: FieldElement) => a,
  };
  const run = ({ constants, steps = "", outputs }: Definition, w: FieldElement): FieldElement =>
    new Equations<FieldElement>(plain, { ...constants, X: x, Y: y, Z: [1n], w })
      .run(steps)
      .values(outputs?.out as string)[0];
  const roots = radicand ? rootsOf(run(radicand, []), f) : [[]];
  return roots.map((root) => f.equals(f.pow(run(miller, root), exponent), [1n]));
}
