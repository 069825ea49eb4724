// The calls on which a patched copy must do just what its unpatched self does.

import { toPlain } from "../check/points.js";
import { offCurve } from "../check/refusals.js";
import { requireOrder } from "../input/curve-source.js";
import { AffineGroup, type AffinePoint, type Point } from "../math/affine.js";
import { bitLength, powerOfTwo } from "../math/bits.js";
import type { Curve } from "../math/curve.js";
import { Random } from "../math/random.js";
import { outsideSubgroup } from "../routines/encodings/refusals.js";

// biome-ignore lint/suspicious/noExplicitAny: noble's exports differ between versions, and are given wrong types too.
export type Noble = any;

export interface Case {
  readonly what: string;
  run(subject: Noble): unknown;
  /** The true multiple, where some versions of noble give a wrong one. */
  readonly truth?: () => AffinePoint;
}

interface TrialPoint {
  readonly name: string;
  readonly point?: AffinePoint;
  make(Class: Noble): Noble;
}

function trialPoints(curve: Curve, random: Random): TrialPoint[] {
  const group = new AffineGroup(curve);
  const G = curve.generator as Point;
  const outside = outsideSubgroup(curve, random);
  const from = (point: AffinePoint) => (Class: Noble) => (point ? Class.fromAffine(toPlain(point)) : Class.ZERO);
  const beyond = outside && {
    "a point outside the subgroup": outside,
    "a point of small order": group.multiply(outside, requireOrder(curve).n),
  };
  const wrongT = { name: "a point with a wrong T", make: (Class: Noble) => new Class(G.x[0], G.y[0], 1n, 1n) };
  return [
    { name: "G", point: G, make: (Class) => Class.BASE },
    { name: "2 G", point: group.add(G, G), make: (Class) => Class.BASE.double() },
    { name: "the identity", point: group.identity, make: (Class) => Class.ZERO },
    ...Object.entries(beyond ?? {}).map(([name, point]) => ({ name, point, make: from(point) })),
    { name: "a point off the curve", make: from(offCurve(curve)) },
    ...(curve.form === "edwards" ? [wrongT] : []),
  ];
}

export function multipleCases(curve: Curve, secrets: boolean): Case[] {
  const group = new AffineGroup(curve);
  const random = new Random(0);
  const { n } = requireOrder(curve);
  const k = random.bigintBelow(n);
  const points = trialPoints(curve, random);
  const multiple = (method: string, { name, point, make }: TrialPoint, scalar: unknown): Case => {
    // These are the inputs on which released versions of noble are known to go wrong. On all others it must be right.
    const mayErr =
      scalar === n - 1n || name.startsWith("a point") || (name === "G" && method !== "multiply" && scalar === k);
    return {
      what: `${method} of ${name} by ${scalar}`,
      run(Class) {
        const product = make(Class)[method](scalar);
        // noble may blind a secret at random, which changes a multiple that is off the curve.
        return method === "multiply" && point === undefined ? typeof product : product;
      },
      truth: mayErr && point !== undefined ? () => group.multiply(point, scalar as bigint) : undefined,
    };
  };
  const scalars = [0n, 1n, 2n, k, n - 1n, n, -1n, powerOfTwo(bitLength(n)), 2, undefined];
  const pairs = [
    [k, k / 3n],
    [n - 2n, 1n],
    [0n, 0n],
    [n, 1n],
    [1n, -1n],
    [1, 1n],
  ];
  const notAPoint = { name: "no point", make: () => toPlain(curve.generator as Point) };
  return [
    ...["multiplyUnsafe", ...(secrets ? ["multiply"] : [])].flatMap((method) =>
      points.flatMap((point) => scalars.map((scalar) => multiple(method, point, scalar))),
    ),
    ...[...points, notAPoint].flatMap(({ name, make }) =>
      pairs.slice(0, name === "2 G" ? undefined : 1).flatMap(([a, b]): Case[] => [
        { what: `[${a}]G + [${b}] ${name}`, run: (Class) => sumOf(Class.BASE, a, make(Class), b) },
        { what: `[${a}] ${name} + [2]G`, run: (Class) => sumOf(make(Class), a, Class.BASE, 2n) },
      ]),
    ),
  ];
}

function sumOf(point: Noble, a: unknown, other: Noble, b: unknown): unknown {
  return [point.mulAddUnsafe?.(a, other, b), point.multiplyAndAddUnsafe?.(other, a, b)];
}

/** For anything that has `fromHex`. About half of the altered encodings belong to no point. */
export function decodingCases(encodings: readonly string[]): Case[] {
  const altered = encodings.flatMap((hex) =>
    [..."0123"].map((digit) => hex.slice(0, hex.length >> 1) + digit + hex.slice((hex.length >> 1) + 1)),
  );
  const extremes = encodings.flatMap(({ length }) => ["".padEnd(length, "f"), "01".padEnd(length, "0")]);
  return [...encodings, ...altered, ...extremes].map((hex) => ({
    what: `fromHex of ${hex}`,
    run: (decoder) => decoder.fromHex(hex),
  }));
}

/** For a scheme of signatures. The unpatched `signer` makes them, as signing may be random. */
export function signatureCases(signer: Noble): Case[] {
  const secret = (signer.keygen?.().secretKey ?? signer.utils.randomPrivateKey()).fill(1);
  const message = new Uint8Array(32).fill(7);
  const key = signer.getPublicKey(secret);
  let signature: unknown;
  try {
    signature = signer.sign(message, secret);
  } catch {
    // Ed25519ctx needs more than a message. Its twin without a context runs the same code.
    return [];
  }
  return [
    { what: "getPublicKey", run: (scheme) => scheme.getPublicKey(secret) },
    { what: "sign", run: (scheme) => signer.verify(scheme.sign(message, secret), message, key) },
    { what: "verify", run: (scheme) => scheme.verify(signature, message, key) },
    { what: "verify of another message", run: (scheme) => scheme.verify(signature, message.with(0, 0), key) },
    ...[0, 1, 2].map((byte) => ({
      what: "verify under another key",
      run: (scheme: Noble) => scheme.verify(signature, message, key.with(5, byte)),
    })),
  ];
}

/** For the exports of the file that has noble's inverses. */
export function inverseCases(curve: Curve): Case[] {
  return [curve.p, requireOrder(curve).n, 15n].flatMap((m) =>
    [0n, 1n, m / 3n, -2n, m, 5n * m + 2n, 2].flatMap((x) =>
      ["invert", "invertCt"].map((name) => ({ what: `${name}(${x}, ${m})`, run: (own: Noble) => own[name]?.(x, m) })),
    ),
  );
}
