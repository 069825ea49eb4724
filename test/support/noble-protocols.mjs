// The rest of noble-probe.mjs: pairings, hashing, sums, subgroups and ladders. `load` gives a file's exports.
import { classOf, filled, littleEndian, outcome } from "./noble-probe.mjs";

function pairings(family) {
  const [G1, G2] = [classOf(family.G1), classOf(family.G2)];
  const [P, Q] = [G1.BASE.double(), G2.BASE.double().add(G2.BASE)];
  const offCurve = G1.fromAffine({ x: P.x, y: P.y + 1n });
  const bad = [
    [G1.ZERO, Q],
    [P, G2.ZERO],
    [offCurve, Q],
    [P, outsideSubgroup(family.G2, family.fields.Fp2)],
    [Q, P],
    [P, null],
  ];
  const batch = (pairs, ...flag) => family.pairingBatch?.(pairs, ...flag);
  const good = { g1: P, g2: Q };
  return [
    () => [family.pairing(P, Q), Object.isFrozen(family.pairing(P, Q))],
    () => batch([good, { g1: P.negate().double(), g2: G2.BASE }]),
    () => batch([]),
    () => batch(null),
    ...bad.flatMap(([g1, g2]) => [() => family.pairing(g1, g2), () => batch([good, { g1, g2 }])]),
  ];
}

function outsideSubgroup(group, field) {
  const { b } = group.CURVE ?? classOf(group).CURVE();
  for (let x = field.add(field.ONE, field.ONE); ; x = field.add(x, field.ONE)) {
    const square = field.add(field.mul(field.sqr(x), x), b);
    if (/Error/.test(outcome(() => field.sqrt(square)))) continue;
    return classOf(group).fromAffine({ x, y: field.sqrt(square) });
  }
}

function inGroup(group, field, { pippenger }, Fr) {
  const Point = classOf(group);
  const points = [Point.BASE.double(), outsideSubgroup(group, field), Point.ZERO];
  const sum = (terms, scalars) => pippenger?.(Point, ...(pippenger.length > 3 ? [Fr] : []), terms, scalars);
  return [
    ...points.flatMap((P) => [() => P.isTorsionFree(), () => P.clearCofactor(), () => P.assertValidity()]),
    ...["hashToCurve", "encodeToCurve"].flatMap((name) => [() => group[name](filled(1)), () => group[name](7)]),
    ...[[3n ** 150n, 5n, 7n], [0n, 0n, 1n], [1n, Fr.ORDER, 1n], [1n, -1n, 1n], [1n], [1, 2, 3]].map(
      (scalars) => () => sum(points, scalars),
    ),
    () => sum([], []),
    () => sum([points[0], {}], [1n, 1n]),
  ];
}

/** u = 0, 1 and p - 1 have small order on both curves, and so have their other spellings, from p on. */
function ladders(curve, size, p, others) {
  const bytesOf = (value) => littleEndian(value, size);
  const secret = bytesOf(3n ** 150n);
  return [
    ...[secret, bytesOf(0n), bytesOf(256n ** BigInt(size) - 1n), filled(1).slice(1)].map(
      (k) => () => curve.getPublicKey(k),
    ),
    ...[0n, 1n, 2n, 5n, 9n, p - 1n, p, p + 1n, p + 9n, 256n ** BigInt(size) - 1n, ...others].map(
      (u) => () => curve.getSharedSecret(secret, bytesOf(u)),
    ),
    () => curve.getSharedSecret(secret, secret.slice(1)),
  ];
}

/** Gives each outcome, and the kinds of work that the patch counted: for Miller's loop alone, and in all. */
export function probeProtocols(load) {
  const [{ bls12_381 }, { bn254 }] = [load("bls12-381"), load("bn254")];
  const { Fp, Fp2, Fr } = bls12_381.fields;
  const ofOrderEight = 325606250916557431795983626356110631294008115727848805560023387167927233504n;
  globalThis.powsmithCounts = {};
  const loop = outcome(() => bls12_381.pairing(classOf(bls12_381.G1).BASE, classOf(bls12_381.G2).BASE, false));
  const inLoop = Object.keys(globalThis.powsmithCounts);
  const actions = [
    ...[bls12_381, bn254].flatMap((family) => (family.pairing ? pairings(family) : [])),
    ...inGroup(bls12_381.G1, Fp, load("abstract/curve"), Fr),
    ...inGroup(bls12_381.G2, Fp2, load("abstract/curve"), Fr),
    ...ladders(load("ed25519").x25519, 32, 2n ** 255n - 19n, [ofOrderEight]),
    ...ladders(load("ed448").x448, 56, 2n ** 448n - 2n ** 224n - 1n, []),
  ];
  return { outcomes: [loop, ...actions.map(outcome)], inLoop, counted: Object.keys(globalThis.powsmithCounts) };
}
