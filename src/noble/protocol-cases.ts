// The cases for subgroups, sums, pairings, hashing, ladders and whole signatures.

import { toPlain } from "../check/points.js";
import { requireOrder } from "../input/curve-source.js";
import { AffineGroup, type AffinePoint } from "../math/affine.js";
import { byteLength, powerOfTwo, range, toBigEndian } from "../math/bits.js";
import { effectiveCofactorOf } from "../routines/subgroup/pairing-shortcuts.js";
import { readFamily } from "../routines/tower/families.js";
import { type Case, casesForMembers, someScalar, trialPoints } from "./cases.js";
import { witnessOn } from "./curve-helpers.js";
import { describe, type Noble, type NobleCurve } from "./subject.js";

const MESSAGE: Uint8Array = new Uint8Array(32).fill(7);

function casesOf(
  calls: Readonly<Record<string, (member: Noble) => unknown>>,
  memberIn: (noble: NobleCurve) => Noble,
): Case[] {
  return Object.entries(calls).map(([what, call]) => ({ what, run: (noble) => call(memberIn(noble)) }));
}

export function subgroupCases({ curve, Class }: NobleCurve, method: string): Case[] {
  const group = new AffineGroup(curve);
  const { n, h } = requireOrder(curve);
  const truthFor = (point: AffinePoint): unknown =>
    method === "isTorsionFree"
      ? group.equals(group.multiply(point, n), group.identity)
      : toPlain(group.multiply(point, effectiveCofactorOf(curve.name, h)));
  // Some versions lack the method for a curve, or mean something else by it. It then stays with noble.
  try {
    const witness = witnessOn(curve);
    if (describe(Class.fromAffine(toPlain(witness))[method]()) !== describe(truthFor(witness))) return [];
  } catch {
    return [];
  }
  return trialPoints(curve).map(({ name, point, fault, make }) => ({
    what: `${method} of ${name}`,
    run: (noble) => make(noble.Class)[method](),
    knownFault: fault && point !== undefined ? { kind: fault, truth: () => truthFor(point) } : undefined,
  }));
}

export function pippengerCases({ curve, isFrom }: NobleCurve): Case[] {
  const { n } = requireOrder(curve);
  const lists: Record<string, (Class: Noble) => unknown[]> = {
    "no points": () => [[], []],
    "G, 2 G and the identity": ({ BASE, ZERO }) => [
      [BASE, BASE.double(), ZERO],
      [someScalar(curve), n - 1n, 5n],
    ],
    "a scalar of n": ({ BASE }) => [[BASE], [n]],
    "a number for a scalar": ({ BASE }) => [[BASE], [1]],
    "too few scalars": ({ BASE }) => [[BASE, BASE], [1n]],
    "no point": ({ BASE }) => [[BASE.toAffine()], [1n]],
  };
  return Object.entries(lists).map(([what, listsOf]) => ({
    what: `pippenger of ${what}`,
    run({ Class, load }) {
      const field = isFrom("2") ? [] : [load("abstract/modular.js").Field(n)];
      return load("abstract/curve.js").pippenger(Class, ...field, ...listsOf(Class));
    },
  }));
}

export function pairingCases(noble: NobleCurve): Case[] {
  const { g1, g2 } = readFamily(noble.curve.name);
  const classesOf = (scheme: Noble): Noble[] =>
    [scheme.G1, scheme.G2].map((group) => group.Point ?? group.ProjectivePoint);
  const withShape = (element: Noble): unknown[] => [element, Object.isFrozen(element), Object.isFrozen(element.c1.c2)];
  const pair = (choose: (G1: Noble, G2: Noble) => unknown[]) => (scheme: Noble) =>
    withShape(scheme.pairing(...choose(...(classesOf(scheme) as [Noble, Noble]))));
  const calls = {
    "a pairing": pair((G1, G2) => [G1.BASE.double(), G2.BASE.double()]),
    "Miller's loop alone": pair((G1, G2) => [G1.BASE, G2.BASE, false]),
    "a pairing of G1's identity": pair((G1, G2) => [G1.ZERO, G2.BASE]),
    "a pairing of G2's identity": pair((G1, G2) => [G1.BASE, G2.ZERO]),
    "a pairing outside G2": pair((G1, G2) => [G1.BASE, G2.fromAffine(toPlain(witnessOn(g2)))]),
    "a pairing off the curve": pair((G1, G2) => [trialPoints(g1).at(-1)?.make(G1), G2.BASE]),
    "a pairing the wrong way round": pair((G1, G2) => [G2.BASE, G1.BASE]),
    "an empty batch": (scheme: Noble) => scheme.pairingBatch?.([]),
    "a batch of no pairs": (scheme: Noble) => scheme.pairingBatch?.([null]),
  };
  return casesForMembers(
    noble,
    (member) => member.pairing && member.G2,
    (_, schemeIn) => casesOf(calls, schemeIn),
  );
}

export function hashCases(noble: NobleCurve): Case[] {
  const calls = {
    hashToCurve: (hasher: Noble) => hasher.hashToCurve(MESSAGE, { DST: "powsmith" }),
    encodeToCurve: (hasher: Noble) => hasher.encodeToCurve(MESSAGE, { DST: "powsmith" }),
  };
  const isHasher = (member: Noble): boolean =>
    member.hashToCurve && (member.Point ?? member.ProjectivePoint) === noble.Class;
  return casesForMembers(noble, isHasher, (_, hasherIn) => casesOf(calls, hasherIn));
}

export function ristrettoEncodingCases(noble: NobleCurve): Case[] {
  const encode = (make: (Class: Noble) => Noble, what: string, memberIn: (noble: NobleCurve) => Noble): Case => ({
    what: `the encoding of ${what}`,
    isTypical: true,
    run: (other) => make(memberIn(other)).toHex(),
  });
  return casesForMembers(
    noble,
    (member) => member.BASE?.ep,
    (_, memberIn) => [
      encode(({ ZERO }) => ZERO, "the identity", memberIn),
      ...range(1, 4).map((count) =>
        encode(({ BASE }) => range(1, count).reduce((sum) => sum.add(BASE), BASE), `${count + 1} G`, memberIn),
      ),
    ],
  );
}

export function ladderCases({ curve }: NobleCurve): Case[] {
  const length = byteLength(curve.p);
  const secrets = [7, 255].map((byte) => new Uint8Array(length).fill(byte));
  const us = [someScalar(curve), 2n, 0n, 1n, curve.p - 1n, curve.p, curve.p + 2n, powerOfTwo(8 * length) - 1n];
  return us.flatMap((u) =>
    secrets.slice(0, u === 2n ? 2 : 1).map((secret) => ({
      what: `scalarMult of ${u}`,
      run: ({ exports }: NobleCurve) => exports[curve.name].scalarMult(secret, toBigEndian(u, length).reverse()),
    })),
  );
}

export function publicKeyCases({ curve }: NobleCurve): Case[] {
  const { n, h } = requireOrder(curve);
  const length = byteLength(curve.p);
  const secrets = [new Uint8Array(length).fill(7), toBigEndian(h * n, length).reverse(), new Uint8Array(length - 1)];
  return secrets.map((secret) => ({
    what: "scalarMultBase",
    run: ({ exports }) => exports[curve.name].scalarMultBase(secret),
  }));
}

export function ecdsaCases(noble: NobleCurve): Case[] {
  return schemeCases(noble, true);
}

/** Whole schemes of signatures, which pass through several places: those that are ECDSA, or else the others. */
export function schemeCases(noble: NobleCurve, isEcdsa: boolean): Case[] {
  const usesOnlyClass = (scheme: Noble): boolean =>
    Object.values(scheme).every((member: Noble) => !member?.BASE || member === noble.Class);
  const isScheme = (member: Noble): unknown =>
    noble.Class &&
    member.sign &&
    member.getPublicKey &&
    member.utils &&
    !member.pairing &&
    "Signature" in member === isEcdsa &&
    usesOnlyClass(member);
  return casesForMembers(noble, isScheme, signatureCases);
}

/** The unpatched `signer` makes the signatures, as signing may be random. */
function signatureCases(signer: Noble, schemeIn: (noble: NobleCurve) => Noble): Case[] {
  const secret = (signer.keygen?.().secretKey ?? signer.utils.randomPrivateKey()).fill(1);
  const key = signer.getPublicKey(secret);
  let signature: Noble;
  try {
    signature = signer.sign(MESSAGE, secret);
  } catch {
    // Ed25519ctx needs more than a message. Its twin without a context runs the same code.
    return [];
  }
  const calls: Record<string, (scheme: Noble) => unknown> = {
    recoverPublicKey: ({ Signature }) =>
      Signature &&
      (signature.r ? new Signature(signature.r, signature.s) : Signature.fromBytes(signature))
        .addRecoveryBit(0)
        .recoverPublicKey(MESSAGE),
    getPublicKey: (scheme) => scheme.getPublicKey(secret),
    sign: (scheme) => signer.verify(scheme.sign(MESSAGE, secret), MESSAGE, key),
    verify: (scheme) => scheme.verify(signature, MESSAGE, key),
    "verify of another message": (scheme) => scheme.verify(signature, MESSAGE.with(0, 0), key),
    "verify under another key": (scheme) =>
      [0, 1, 2].map((byte) => scheme.verify(signature, MESSAGE, key.with(5, byte))),
  };
  return casesOf(calls, schemeIn);
}
