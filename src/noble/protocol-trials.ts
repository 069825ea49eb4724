// The trials of the entries for subgroups, sums, pairings, maps and ladders.

import { isDeepStrictEqual } from "node:util";
import { encodeU, ladderOutcome } from "../check/ladders.js";
import { toPlain } from "../check/points.js";
import { offCurve } from "../check/refusals.js";
import type { Outcome, Trial } from "../check/trial.js";
import { requireOrder } from "../input/curve-source.js";
import { AffineGroup, type Point } from "../math/affine.js";
import { bitLength, powerOfTwo, range } from "../math/bits.js";
import type { Curve } from "../math/curve.js";
import type { Random } from "../math/random.js";
import type { MapPlan } from "../routines/map-to-curve/map.js";
import { LEAST_FOR_BUCKETS } from "../routines/sums/write.js";
import { readFamily } from "../routines/tower/families.js";
import { finalPower, millerLoop, multiplyInFp12, toTower } from "../routines/tower/textbook.js";
import { witnessOn } from "./curve-helpers.js";
import { DECLINED, standInFor } from "./stand-ins.js";
import type { Noble } from "./subject.js";
import { badPoints, plainTrial } from "./trials.js";

export function subgroupTrials(curve: Curve, name: string, isTest: boolean, random: Random): Trial[] {
  const [standIn, hooked] = [standInFor(curve), standInFor(curve, { skipsSubgroup: true })];
  const { Point, from, trial } = standIn;
  const points = [from(curve.generator as Point, 2n), from(new AffineGroup(curve).randomPoint(random), 2n)];
  return [
    ...points.map((P) =>
      trial(name, "a point", () => [Point, P], { expected: isTest ? P.isTorsionFree() : P.clearCofactor() }),
    ),
    ...Object.entries(badPoints(curve, standIn)).map(([what, P]) => trial(name, what, () => [Point, P], DECLINED)),
    hooked.trial(name, "a class with other hooks", () => [hooked.Point, hooked.Point.BASE], DECLINED),
  ];
}

export function sumOfManyTrials(curve: Curve, name: string, random: Random): Trial[] {
  const group = new AffineGroup(curve);
  const { n } = requireOrder(curve);
  const standIn = standInFor(curve);
  const { Point, from, trial } = standIn;
  const P = group.randomPoint(random);
  const factors = range(1, LEAST_FOR_BUCKETS + 1).map(BigInt);
  const points = [Point.ZERO, ...factors.map((factor) => from(group.multiply(P, factor), 1n + (factor % 2n)))];
  const scalars = points.map(() => random.bigintBelow(n));
  const sum = (what: string, inputs: unknown[], outcome: Outcome = DECLINED): Trial =>
    trial(name, what, () => [Point, ...inputs], outcome);
  const total = (count: number): Outcome => ({
    expected: from(
      group.multiply(
        P,
        scalars.slice(0, count).reduce((all, k, i) => all + BigInt(i) * k, 0n),
      ),
    ),
  });
  const bad = Object.entries({
    ...badPoints(curve, standIn),
    "the identity": from(group.identity),
    "a scaled point off the curve": from(offCurve(curve), 2n),
  });
  return [
    sum("many points", [points, scalars], total(points.length)),
    sum("three points", [points.slice(0, 3), scalars.slice(0, 3), n], total(3)),
    ...bad.map(([what, point]) =>
      sum(what, [
        [points[1], point],
        [1n, 1n],
      ]),
    ),
    sum("another order", [[points[1]], [1n], n + 2n]),
    sum("a scalar of n", [
      [points[1], points[2]],
      [1n, n],
    ]),
    sum("too few scalars", [points, [1n]]),
    sum("no points", [[], []]),
    sum("a set of points", [new Set([points[1]]), [1n]]),
    sum("a set of scalars", [[points[1]], new Set([1n])]),
  ];
}

export function pairingTrials(curve: Curve, name: string): Trial[] {
  const family = readFamily(curve.name);
  const [first, second] = [standInFor(family.g1), standInFor(family.g2)];
  const [G1, G2] = [family.g1.generator as Point, family.g2.generator as Point];
  const unit = finalPower(family, millerLoop(family, G1, G2));
  const pair = { g1: first.from(G1, 2n), g2: second.from(G2, 2n) };
  const product = (
    what: string,
    pairs: unknown,
    outcome: Outcome = DECLINED,
    Fp12: object = family,
    byNoble: unknown = toTower(unit),
  ): Trial => ({
    name,
    what,
    inputs: [],
    through(entry: Noble, exports: Noble) {
      for (const standIn of [first, second]) standIn.register(exports);
      return entry(first.Point, second.Point, Fp12, pairs, () => byNoble);
    },
    ...outcome,
  });
  const square = toTower(multiplyInFp12(family, unit, unit));
  const isFrozenSquare = (result: Noble): boolean =>
    Object.isFrozen(result?.c1.c2) && isDeepStrictEqual(result, square);
  const badPairs = {
    "the identity of G1": { ...pair, g1: first.Point.ZERO },
    "the identity of G2": { ...pair, g2: second.Point.ZERO },
    "a point outside G2": { ...pair, g2: second.from(witnessOn(family.g2)) },
    "the groups exchanged": { g1: pair.g2, g2: pair.g1 },
    "a pair of a class": Object.create(pair),
    "no pair": null,
  };
  return [
    product("two pairs", [pair, pair], { expected: square }),
    product("frozen elements", [pair, pair], { accepts: isFrozenSquare }, {}, Object.freeze(toTower(unit))),
    product("another pairing", [pair], DECLINED, {}, square),
    product("no pairs", []),
    product("a set of pairs", new Set([pair])),
    ...Object.entries(badPairs).map(([what, bad]) => product(what, [bad])),
  ];
}

export function mapTrials(curve: Curve, { resultFor, mapOfOne }: MapPlan, name: string, random: Random): Trial[] {
  const { Point, from, trial } = standInFor(curve);
  const us = [0, 1].map(() => curve.a.map(() => random.bigintBelow(curve.p)));
  const mapByNoble = (u: bigint[]): unknown => toPlain(mapOfOne(u));
  const map = (what: string, elements: unknown, outcome: Outcome = DECLINED, byNoble: unknown = mapByNoble): Trial =>
    trial(name, what, () => [Point, elements, byNoble], outcome);
  return [
    map("two elements", us, { expected: from(resultFor(us)) }),
    map("another map", us, DECLINED, () => toPlain(curve.generator as Point)),
    map("an element too long", [[...us[0], 1n]]),
    map("an element above p", [us[0].with(0, curve.p)]),
  ];
}

export function ladderTrials(curve: Curve, name: string, random: Random): Trial[] {
  const { p } = curve;
  const [bits, a24] = [bitLength(p), (curve.a[0] - 2n) / 4n];
  const least = powerOfTwo(bits - 1);
  const [k, peer] = [least + random.bigintBelow(p - least), random.bigintBelow(p)];
  const isProductOf = (u: bigint): Outcome => ({
    accepts: (result: bigint) =>
      isDeepStrictEqual(ladderOutcome(curve, u, k), { expected: encodeU(result ?? 0n, curve) }),
  });
  const declined = [
    [p + 2n, a24, bits, peer, k],
    [p, a24 + 1n, bits, peer, k],
    [p, a24, bits + 1, peer, k],
    [p, a24, bits, p, k],
    [p, a24, bits, peer, least - 1n],
    [p, a24, bits, peer, p],
  ];
  return [
    ...[peer, (curve.generator as Point).x[0]].map((u) => plainTrial(name, [p, a24, bits, u, k], isProductOf(u))),
    plainTrial(name, [p, a24, bits, 1n, least], { expected: 0n }),
    ...declined.map((inputs) => plainTrial(name, inputs, DECLINED)),
  ];
}
