// A generated point class beside noble's own: method by method, and then under noble's protocols.
import { normalizeZ, pippenger } from "@noble/curves/abstract/curve.js";
import { createFROST } from "@noble/curves/abstract/frost.js";
import { createHasher } from "@noble/curves/abstract/hash-to-curve.js";
import { createOPRF } from "@noble/curves/abstract/oprf.js";
import { ecdh, weierstrass } from "@noble/curves/abstract/weierstrass.js";
import { p256, p256_FROST, p256_hasher, p256_oprf } from "@noble/curves/nist.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { describe, expect, test } from "vitest";
import { anyPoints, CURVES_TO_TEST, POINT_CLASSES, smallOrderPoints } from "./support/curves";
import { bothWays, checked, run } from "./support/modules";
import { ofBits, sample, toBytes } from "./support/oracles";

/** What a call gives, in a form that is the same for both classes. */
function outcome(action) {
  const plain = (value) => (value?.toAffine ? value.toAffine() : value);
  try {
    return JSON.stringify(plain(action()) ?? null, (_, value) => (typeof value === "bigint" ? String(value) : value));
  } catch {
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
    const expected = use(Noble).map(outcome);
    for (const Point of classes) expect(use(Point).map(outcome)).toEqual(expected);
  };

  test("has the same constants", async () => {
    const constants = ({ ORDER, BITS, BYTES, isLE, ZERO, ONE }) => [ORDER, BITS, BYTES, isLE, ZERO, ONE];
    for (const Point of classes) {
      expect(Point.CURVE()).toEqual(Noble.CURVE());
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

test.skipIf(process.env.OTHER_CURVES)("noble's ECDH, hasher, OPRF and FROST give the same on our class", async () => {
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

test.skipIf(process.env.OTHER_CURVES)("a curve of the user's own, under any name", async () => {
  const curve = { p: 23n, a: 1n, b: 1n, n: 7n, h: 4n, Gx: 13n, Gy: 7n };
  const edwards = { form: "edwards", p: 17n, a: -1n, d: 6n, n: 5n, h: 4n, Gx: 6n, Gy: 5n };
  const job = { job: "point", curve };
  const module = run((await checked({ Fp: job, P: { ...job, backend: "bigint" }, point: job })).code);
  const multiples = (Point) => [1n, 2n, 3n, 6n].map((k) => Point.BASE.multiply(k).toHex());
  for (const Point of Object.values(module)) expect(multiples(Point)).toEqual(multiples(weierstrass(curve)));
  await expect(checked({ P: { job: "point", curve: { ...edwards, Gx: 0, Gy: 1 } } })).rejects.toThrow(
    "does not have the order n",
  );
});
