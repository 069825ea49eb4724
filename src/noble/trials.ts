// The trials of the generated entries: a call that each must answer, and one that each of its guards must decline.

import { isDeepStrictEqual } from "node:util";
import { plain } from "../check/points.js";
import { offCurve } from "../check/refusals.js";
import type { Outcome, Trial } from "../check/trial.js";
import { requireOrder } from "../input/curve-source.js";
import { AffineGroup, type AffinePoint, type Point } from "../math/affine.js";
import { type Curve, fieldOf } from "../math/curve.js";
import { modInverse } from "../math/modular.js";
import type { Random } from "../math/random.js";
import { DECLINED, lookAlikes, otherFields, type StandIn, standInField, standInFor } from "./stand-ins.js";
import type { Noble } from "./subject.js";

/** What no entry may take for a point, by what it is. */
export function badPoints(curve: Curve, { Point, from }: StandIn): Record<string, unknown> {
  const group = new AffineGroup(curve);
  const G = curve.generator as Point;
  const twice = from(group.add(G, G));
  const changed = (
    point: Noble,
    key: string,
    change: (component: bigint) => bigint,
    component: string = "c0",
  ): unknown => {
    const value = point[key];
    const other = typeof value === "bigint" ? change(value) : { ...value, [component]: change(value[component]) };
    return Object.assign(new Point(), point, { [key]: other });
  };
  // Each of these is the generator but for one part. On an Edwards curve, T is made to fit.
  const nearGenerator = ["x", "y", "z"].flatMap((key) =>
    ["c0", "c1"].slice(0, curve.a.length).map((component) => {
      const point: Noble = changed(from(G), key, (value) => value + 1n, component);
      if (point.t !== undefined) [point.t] = group.field.div([point.x * point.y].map(BigInt), [point.z]);
      return [`G with another ${key}.${component}`, point];
    }),
  );
  return {
    "a point of another class": { ...twice },
    "the identity": Point.ZERO,
    "a point off the curve": from(offCurve(curve)),
    "a coordinate above p": changed(twice, "x", (x) => x + curve.p),
    "a negative coordinate": changed(twice, "y", (y) => y - curve.p),
    ...Object.fromEntries(nearGenerator),
    ...(curve.form === "edwards" && { "a wrong T": changed(twice, "t", (t) => t ^ 1n) }),
  };
}

export function multipleTrials(curve: Curve, name: string, least: bigint, random: Random): Trial[] {
  const group = new AffineGroup(curve);
  const G = curve.generator as Point;
  const { n } = requireOrder(curve);
  const k = least + random.bigintBelow(n - least);
  const standIn = standInFor(curve);
  const { Point, from, trial } = standIn;
  const times = (what: string, point: unknown, scalar: unknown, outcome: Outcome): Trial =>
    trial(name, what, () => [Point, point, scalar], outcome);
  const P = group.randomPoint(random);
  return [
    times("G", from(G), k, { expected: from(group.multiply(G, k)) }),
    times("a point", from(P, 2n), k, { expected: from(group.multiply(P, k)) }),
    ...Object.entries(badPoints(curve, standIn)).map(([what, point]) => times(what, point, k, DECLINED)),
    ...[least - 1n, n, 2].map((scalar) => times(`the scalar ${scalar}`, from(G), scalar, DECLINED)),
    ...lookAlikes(curve).map((other) =>
      other.trial(name, "a look-alike curve", () => [other.Point, other.from(G), k], DECLINED),
    ),
  ];
}

export function sumTrials(curve: Curve, name: string, random: Random): Trial[] {
  const group = new AffineGroup(curve);
  const G = curve.generator as Point;
  const { n } = requireOrder(curve);
  const [a, b] = [1n + random.bigintBelow(n - 1n), 3n];
  const standIn = standInFor(curve);
  const { Point, from, trial } = standIn;
  const P = group.randomPoint(random);
  const sum = (what: string, inputs: unknown[], outcome: Outcome = DECLINED): Trial =>
    trial(name, what, () => [Point, ...inputs], outcome);
  const expected = (first: AffinePoint, second: AffinePoint): Outcome => ({
    expected: from(group.add(group.multiply(first, a), group.multiply(second, b))),
  });
  return [
    sum("G and a point", [from(G), a, from(P, 2n), b], expected(G, P)),
    sum("a point and G", [from(P, 2n), a, from(G), b], expected(P, G)),
    ...Object.entries(badPoints(curve, standIn)).flatMap(([what, point]) => [
      sum(what, [point, a, from(G), b]),
      sum(what, [from(G), a, point, b]),
    ]),
    ...[0n, n].flatMap((k) => [sum(`a = ${k}`, [from(G), k, from(P), b]), sum(`b = ${k}`, [from(G), a, from(P), k])]),
  ];
}

/** A call that needs no class. Its arguments are not varied in type, as an entry throws for none. */
export function plainTrial(name: string, inputs: readonly unknown[], outcome: Outcome): Trial {
  return { name, what: inputs.map(String).join(), inputs: [], through: (entry: Noble) => entry(...inputs), ...outcome };
}

export function rootTrials(curve: Curve, name: string, random: Random): Trial[] {
  const field = fieldOf(curve);
  const { p } = curve;
  const Fp = standInField(curve);
  const root = curve.a.map(() => 1n + random.bigintBelow(p - 1n));
  const square = field.mul(root, root);
  const roots = [root, field.sub(field.of(0n), root)].filter(([, c1 = p]) => 2n * c1 > p);
  const isRoot = (result: unknown): boolean => roots.some((wanted) => isDeepStrictEqual(plain(wanted), result));
  const unreduced = square.map((_, i) => square.with(i, square[i] + p));
  const real = field.degree === 2 ? [field.of(4n), field.of(p - 4n)] : [];
  return [
    plainTrial(name, [Fp, plain(square)], { accepts: isRoot }),
    ...[field.nonSquare(), ...unreduced, ...real].map((x) => plainTrial(name, [Fp, plain(x)], DECLINED)),
    ...otherFields(curve).map((other) => plainTrial(name, [other, plain(square)], DECLINED)),
  ];
}

export function ratioTrials(curve: Curve, name: string, random: Random): Trial[] {
  const { p } = curve;
  const Fp = standInField(curve);
  const [value, v] = [2n * random.bigintBelow(p >> 1n), 1n + random.bigintBelow(p - 1n)];
  const u = (value * value * v) % p;
  const declined = [
    [u + p, v],
    [u, v + p],
    [0n, 0n],
    [fieldOf(curve).nonSquare()[0], 1n],
  ];
  return [
    plainTrial(name, [Fp, u, v], { expected: { isValid: true, value } }),
    ...declined.map((ratio) => plainTrial(name, [Fp, ...ratio], DECLINED)),
    ...otherFields(curve).map((other) => plainTrial(name, [other, u, v], DECLINED)),
  ];
}

export function inverseTrials(moduli: readonly bigint[], name: string, random: Random): Trial[] {
  return moduli.flatMap((m) => {
    const x = 1n + random.bigintBelow(m - 1n);
    return [
      plainTrial(name, [x, m], { expected: modInverse(x, m) }),
      plainTrial(name, [m, m], DECLINED),
      plainTrial(name, [2, m], DECLINED),
      plainTrial(name, [x, m + 2n], DECLINED),
    ];
  });
}
