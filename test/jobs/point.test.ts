// A generated point class beside noble's own: method by method, and then under noble's protocols.
import { normalizeZ, pippenger } from "@noble/curves/abstract/curve.js";
import { createFROST } from "@noble/curves/abstract/frost.js";
import { createHasher } from "@noble/curves/abstract/hash-to-curve.js";
import { createOPRF } from "@noble/curves/abstract/oprf.js";
import { ecdh, weierstrass } from "@noble/curves/abstract/weierstrass.js";
import { p256, p256_FROST, p256_hasher, p256_oprf } from "@noble/curves/nist.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { describe, expect, test } from "vitest";
import { affineAdd, affineTimes, anyPoints, CURVES_TO_TEST, POINT_CLASSES, smallOrderPoints } from "../support/curves";
import { bothWays, checked, run } from "../support/modules";
import { ofBits, sample, toBytes } from "../support/oracles";
import { quickTest } from "../support/projects";
import { pointsOf as toyPoints } from "../support/toy-curves";

/** The engine's own errors, which a guard never throws. */
const CRASH = /Cannot (read|convert|mix|destructure|use)|is not (a function|defined|iterable)|call stack|out of bounds/;

/** What a call gives, in a form that is the same for both classes. A crash of ours is no refusal. */
function outcome(action, isOurs) {
  const plain = (value) => (value?.toAffine ? value.toAffine() : value);
  try {
    return JSON.stringify(plain(action()) ?? null, (_, value) => (typeof value === "bigint" ? String(value) : value));
  } catch (error) {
    if (isOurs && (!["RangeError", "TypeError"].includes(error.name) || CRASH.test(error.message))) throw error;
    return "refused";
  }
}

describe.each(CURVES_TO_TEST)("the class of %s", async (curve) => {
  const Noble = POINT_CLASSES[curve];
  const { n, d } = Noble.CURVE();
  const modules = await bothWays({ Point: { job: "point", curve } });
  const classes = modules.map(({ Point }) => Point);
  const [any] = anyPoints(Noble);
  const k = sample(ofBits(250), 1)[0] % n;
  const coordinates = [
    Noble.ZERO,
    Noble.BASE,
    Noble.BASE.negate(),
    Noble.BASE.multiplyUnsafe(k),
    any,
    ...(d ? smallOrderPoints(Noble, 2n) : []),
  ].map(({ X, Y, Z, T }) => [X, Y, Z, T]);
  const pointsOf = (Point) => [Point.BASE, ...coordinates.map((own) => new Point(...own))];
  const expectAlike = async (use) => {
    const expected = use(Noble).map((action) => outcome(action, false));
    for (const Point of classes) expect(use(Point).map((action) => outcome(action, true))).toEqual(expected);
  };

  test("has the same constants", async () => {
    const constants = ({ ORDER, BITS, BYTES, isLE, ZERO, ONE }) => [ORDER, BITS, BYTES, isLE, ZERO, ONE];
    for (const Point of classes) {
      expect(Point.CURVE()).toEqual(Noble.CURVE());
      expect(Point.CURVE()).toBe(Point.CURVE());
      expect(Object.isFrozen(Point.CURVE())).toBe(true);
      expect([Point.Fp, Point.Fn].map(constants)).toEqual([Noble.Fp, Noble.Fn].map(constants));
    }
  });

  test.each(
    "double negate is0 isTorsionFree isSmallOrder clearCofactor assertValidity toAffine toBytes toHex toString".split(
      " ",
    ),
  )("%s", (method) =>
    expectAlike((Point) =>
      pointsOf(Point).flatMap((P) => [() => P[method](), ...(method === "toBytes" ? [() => P.toBytes(false)] : [])]),
    ),
  );

  test("a point off the curve, and null for an inverse", () =>
    expectAlike((Point) => {
      const off = Point.fromAffine({ x: Noble.BASE.x, y: Noble.Fp.add(Noble.BASE.y, Noble.Fp.ONE) });
      const methods = ["isTorsionFree", "isSmallOrder", "assertValidity", "toAffine"];
      return [...methods.map((method) => () => off[method]()), () => Point.BASE.double().toAffine(null)];
    }));

  test.runIf(Noble.Fp.reim)("the tower's methods of Fp2", () =>
    expectAlike(({ Fp }) => [
      ...["mulByB", "mulByNonresidue", "reim"].map((method) => () => Fp[method](any.Y)),
      ...[0, 1, 2, 7].map((power) => () => Fp.frobeniusMap(any.Y, power)),
      ...[[1n, 2n], [1n], [1n, -1n], [1, 2]].map((tuple) => () => Fp.fromBigTuple(tuple)),
    ]),
  );

  test.each(["add", "subtract", "equals"])("%s", (method) =>
    expectAlike((Point) =>
      pointsOf(Point).flatMap((P) => [...pointsOf(Point), P, { ...P }, null].map((Q) => () => P[method](Q))),
    ),
  );

  test("multiples, and the ranges of their scalars", () => {
    const scalars = [-1n, 0n, 1n, 8n, k, n - 1n, n, 1];
    return expectAlike((Point) =>
      pointsOf(Point)
        .toSpliced(2, 2)
        .flatMap((P) => [
          ...scalars.flatMap((own) => [() => P.multiply(own), () => P.multiplyUnsafe(own)]),
          ...(d
            ? []
            : [
                [k, 5n],
                [0n, 0n],
                [1n, n - 1n],
                [n, 1n],
              ].map(
                ([a, b]) =>
                  () =>
                    Point.BASE.mulAddUnsafe(a, P, b),
              )),
        ]),
    );
  });

  test("decoding", () => {
    const { Fp } = Noble;
    const good = [Noble.BASE, Noble.BASE.multiply(k)].flatMap((P) => [P.toBytes(), P.toBytes(false)]);
    const { length } = good[0];
    const withFlags = (bytes) =>
      [0, 1, 2, 3, 4, 0x20, 0x40, 0x80, 0xa0, 0xc0, 0xe0].flatMap((byte) => [
        bytes.with(0, byte),
        bytes.with(-1, byte),
      ]);
    const unreduced = d ? [-1n, 0n, 1n, 3n].map((y) => toBytes(Fp.ORDER + y, length).reverse()) : [];
    const ofSmallY = d ? [0n, 1n].map((y) => Fp.toBytes(y)) : [];
    const signed = [...unreduced, ...ofSmallY].flatMap((bytes) => [bytes, bytes.with(-1, bytes.at(-1) | 0x80)]);
    const candidates = [
      ...good,
      ...[good[0], new Uint8Array(length), new Uint8Array(1)].flatMap(withFlags),
      ...signed,
      good[0].slice(1),
      [...good[0]],
    ];
    return expectAlike((Point) =>
      candidates.flatMap((bytes) => [() => Point.fromBytes(bytes), ...(d ? [() => Point.fromBytes(bytes, true)] : [])]),
    );
  });

  test("both fields", () =>
    expectAlike((Point) =>
      ["Fp", "Fn"].flatMap((name) => {
        const [field, own] = [Point[name], Noble[name]];
        const values = [
          own.ZERO,
          own.ONE,
          own.neg(own.ONE),
          ...Array.from({ length: 16 }, (_, i) => own.pow(name === "Fp" ? any.Y : k, BigInt(i + 1))),
        ];
        return values.flatMap((a) => [
          ..."neg inv sqr is0 isValidNot0 isOdd toBytes sqrt".split(" ").map((method) => () => field[method](a)),
          ..."add sub mul div eql".split(" ").map((method) => () => field[method](a, values[4])),
          () => [
            field.pow(a, 77n),
            field.invertBatch([a, values[4]]),
            field.fromBytes(own.toBytes(a)),
            field.sqrt(own.sqr(a)),
          ],
          () => field.fromBytes(new Uint8Array(own.BYTES).fill(255)),
        ]);
      }),
    ));

  test("noble's sums, and our other functions", async () => {
    await expectAlike((Point) => [
      () =>
        pippenger(
          Point,
          pointsOf(Point),
          pointsOf(Point).map((_, i) => k >> BigInt(i)),
        ),
      () => normalizeZ(Point, pointsOf(Point)).at(4),
    ]);
    const [Point] = classes;
    const [{ f, fAffine }] = await bothWays({ f: { job: "mul", curve, scalar: 7 } });
    expect([f(Point.BASE).equals(Point.BASE.multiply(7n)), f(Point.ZERO).is0()]).toEqual([true, true]);
    expect([fAffine(Point.BASE.double()), fAffine(Point.ZERO)]).toEqual([
      Noble.BASE.multiply(14n).toAffine(),
      d ? { x: 0n, y: 1n } : null,
    ]);
    expect(Point.BASE.multiply(k).Z).toEqual(Noble.Fp.ONE);
  });
});

quickTest("noble's ECDH, hasher, OPRF and FROST give the same on our class", async () => {
  const [{ Point }] = await bothWays({ Point: { job: "point", curve: "p256" } });
  const [secret, message] = [new Uint8Array(32).fill(7), Uint8Array.of(1, 2, 3)];
  const peer = p256.getPublicKey(secret.with(0, 1));
  expect(ecdh(Point).getSharedSecret(secret, peer)).toEqual(p256.getSharedSecret(secret, peer));

  const hasher = createHasher(Point, ([u]) => p256_hasher.mapToCurve(u).toAffine(), p256_hasher.defaults);
  expect(hasher.hashToCurve(message).toBytes()).toEqual(p256_hasher.hashToCurve(message).toBytes());

  const { oprf } = createOPRF({
    name: "P256-SHA256",
    Point,
    hash: sha256,
    hashToGroup: hasher.hashToCurve,
    hashToScalar: hasher.hashToScalar,
  });
  const { blind, blinded } = oprf.blind(message);
  expect(oprf.finalize(message, blind, oprf.blindEvaluate(secret, blinded))).toEqual(
    p256_oprf.oprf.finalize(message, blind, p256_oprf.oprf.blindEvaluate(secret, blinded)),
  );

  const frost = createFROST({ name: "FROST-P256-SHA256-v1", Point, hashToScalar: hasher.hashToScalar, hash: sha256 });
  const deal = frost.trustedDealer({ min: 2, max: 2 });
  const shares = Object.values(deal.secretShares);
  const rounds = shares.map((share) => frost.commit(share));
  const commitments = rounds.map((round) => round.commitments);
  const parts = shares.map((share, i) => [
    share.identifier,
    frost.signShare(share, deal.public, rounds[i].nonces, commitments, message),
  ]);
  const signature = frost.aggregate(deal.public, commitments, message, Object.fromEntries(parts));
  expect(p256_FROST.verify(signature, message, deal.public.commitments[0])).toBe(true);
});

quickTest("a curve of the user's own, under any name", async () => {
  const curve = { p: 23n, a: 1n, b: 1n, n: 7n, h: 4n, Gx: 13n, Gy: 7n };
  const edwards = { form: "edwards", p: 17n, a: -1n, d: 6n, n: 5n, h: 4n, Gx: 6n, Gy: 5n };
  const job = { job: "point", curve };
  const module = run((await checked({ Fp: job, P: { ...job, backend: "bigint" }, point: job })).code);
  const multiples = (Point) => [1n, 2n, 3n, 6n].map((k) => Point.BASE.multiply(k).toHex());
  for (const Point of [module.Fp, module.P, module.point])
    expect(multiples(Point)).toEqual(multiples(weierstrass(curve)));
  await expect(checked({ P: { job: "point", curve: { ...edwards, Gx: 0, Gy: 1 } } })).rejects.toThrow(
    "does not have the order n",
  );
});

quickTest.each(["secp256k1", "ed25519", "bn254-g2"])("a subclass on %s gets the right points", async (curve) => {
  const Noble = POINT_CLASSES[curve];
  const jobs = {
    Point: { job: "point", curve },
    fixed: { job: "mul", curve, scalar: 2 },
    times: { job: "mul", curve, effort: null },
    combine: { job: "double-mul", curve, effort: null },
  };
  const [{ Point, fixed, times, combine }] = await bothWays(jobs);
  const { X, Y, Z, T } = Noble.BASE;
  const twice = Noble.BASE.double().toAffine();
  for (const Parent of [Point, Noble]) {
    class Plain extends Parent {}
    class FromPair extends Parent {
      constructor(x, y) {
        super(x, y, Z, T);
      }
    }
    class Labelled extends Plain {
      constructor(_label, ...coordinates) {
        super(...coordinates);
      }
    }
    for (const P of [new Plain(X, Y, Z, T), new FromPair(X, Y), new Labelled("G", X, Y, Z, T)]) {
      const results = [fixed(P), times(P, 2n), combine(1n, P, 1n), P.multiplyUnsafe(2n), P.multiply(2n), P.add(P)];
      for (const result of results) expect(result.toAffine()).toEqual(twice);
      expect(P.clearCofactor().toAffine()).toEqual(Noble.BASE.clearCofactor().toAffine());
      expect(fixed(P) instanceof Plain).toBe(P instanceof Plain);
    }
  }
  class Lone {
    constructor(x, y) {
      Object.assign(this, { X: x, Y: y, Z });
    }
  }
  expect(() => fixed(new Lone(X, Y))).toThrow(/no constructor that takes and keeps/);
});

quickTest.each([
  { p: 23n, a: 1n, b: 1n, n: 7n, h: 4n, Gx: 13n, Gy: 7n },
  { p: 23n, a: 22n, b: 0n, n: 3n, h: 8n, Gx: 2n, Gy: 12n },
])("every sum and multiple where the cofactor is $h", async (curve) => {
  for (const { Point } of await bothWays({ Point: { job: "point", curve } })) {
    const of = (point) => (point ? new Point(point.x, point.y, 1n) : Point.fromAffine(null));
    const plain = (point) => (point.is0() ? null : point.toAffine());
    for (const P of toyPoints(curve)) {
      expect(plain(of(P).multiply(2n))).toEqual(affineTimes(curve, P, 2n));
      for (const Q of toyPoints(curve)) {
        const sum = affineAdd(curve, P, Q);
        expect([of(P).add(of(Q)), of(P).mulAddUnsafe(1n, of(Q), 1n)].map(plain)).toEqual([sum, sum]);
        expect(plain(of(sum).subtract(of(Q)))).toEqual(P);
      }
    }
  }
});

quickTest("sums on BLS12-377 whose difference has order 2", async () => {
  const [{ Point }] = await bothWays({ Point: { job: "point", curve: "bls12-377-g1" } });
  const [{ p }, G] = [Point.CURVE(), Point.BASE];
  const sum = Point.fromAffine({ x: 0n, y: 1n }).add(Point.fromAffine({ x: 2n, y: p - 3n }));
  expect(sum.toAffine()).toEqual({ x: 2n, y: 3n });
  const Q = affineAdd({ p, a: 0n }, G.toAffine(), { x: p - 1n, y: 0n });
  expect(Point.fromAffine(Q).mulAddUnsafe(1n, G, 1n).toAffine()).toEqual(affineAdd({ p, a: 0n }, Q, G.toAffine()));
});

quickTest("the identity goes from decode to the class, and (0, 0) is pointed to null", async () => {
  const curve = "p256";
  const jobs = { Point: { job: "point", curve }, decode: { job: "decode", curve } };
  const [{ Point, decode, encode }] = await bothWays({ ...jobs, encode: { job: "encode", curve, effort: null } });
  expect(Point.fromAffine(decode(Uint8Array.of(0)))).toBe(Point.ZERO);
  expect(() => encode(Point.ZERO.toAffine())).toThrow(/not on the curve; write the identity as null/);
  expect(() => encode({ x: 0n, y: 1n })).toThrow(/not on the curve$/);
});
