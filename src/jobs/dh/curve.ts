// Diffie-Hellman on a curve, with secrets that arrive at run time.

import { encodeU, ladderOutcome } from "../../check/ladders.js";
import { badLengths, badSecrets, refusing } from "../../check/refusals.js";
import { refused, type Trial } from "../../check/trial.js";
import { curveView } from "../../emit/curve-unit.js";
import { InputError } from "../../errors.js";
import { requireGenerator, requireOrder } from "../../input/curve-source.js";
import type { Host } from "../../input/host.js";
import { AffineGroup, type Point } from "../../math/affine.js";
import { bitLength, byteLength, oddPart, powerOfTwo, toBigEndian, trailingZeros } from "../../math/bits.js";
import type { Curve } from "../../math/curve.js";
import type { Random } from "../../math/random.js";
import { chooseFormulaBackend } from "../../plan/backend.js";
import type { Plan } from "../../plan/definition.js";
import type { ChainOptions } from "../../plan/options.js";
import { refuseUnused } from "../../plan/run-time-options.js";
import { planDecoder } from "../../routines/encodings/decoder.js";
import { badEncodings } from "../../routines/encodings/refusals.js";
import { SEC1 } from "../../routines/encodings/standards.js";
import { writeLadder, writeLadderOfBase } from "../../routines/windows/ladder.js";
import { writeBaseMultiplication } from "../../routines/windows/point-table.js";
import { writeMultiplication } from "../../routines/windows/signed-windows.js";
import { timingNote } from "../../routines/windows/sizes.js";

const EXPORTS: readonly string[] = ["PublicKey", "Bytes"];

export function planCurve(curve: Curve, job: ChainOptions & { readonly allowZero?: boolean }, host: Host): Plan {
  if (curve.form === "edwards" || curve.a.length === 2)
    throw new InputError(
      "curve: Diffie-Hellman is defined on Weierstrass and Montgomery curves over a prime field, such as p256 or x25519",
    );
  const { n } = requireOrder(curve);
  const generator = requireGenerator(curve);
  const backend = chooseFormulaBackend(curve.p, job);
  if (curve.form === "montgomery") return planLadder(curve, generator, backend, job.allowZero);
  refuseUnused(job, ["allowZero"], "it is no Montgomery curve");

  // The peer's point is checked to be in the subgroup.
  const task = { curve, backend, bits: bitLength(n), assumeSubgroup: true };
  const decoder = planDecoder(curve, SEC1, true, job, host);
  return {
    exports: EXPORTS,
    problems: decoder.problems,
    write(context) {
      const { module, name } = context;
      const ofBase = writeBaseMultiplication(task, generator, context).helper;
      const { unit, helper: ofPeer, cost } = writeMultiplication(task, context);
      const decode = decoder.write({ ...context, name: `${name}Peer` }).helper;
      module.add("jobs/dh/curve", {
        ...curveView(curve, context),
        unit,
        ofBase,
        ofPeer,
        decode,
        n,
        secretLength: byteLength(n),
        timing: timingNote(false, "k"),
      });
      return { backend, cost };
    },
    trials(name, random) {
      const k = 1n + random.bigintBelow(n - 1n);
      const secret = toBigEndian(k, byteLength(n));
      const [, publicKey] = SEC1.encode(new AffineGroup(curve).multiply(generator, k), curve);
      return [
        { name: `${name}PublicKey`, inputs: [secret], expected: publicKey },
        ...sharedSecretTrials(curve, k, `${name}Bytes`, [secret], random),
        ...refusing(`${name}PublicKey`, [secret], 0, badSecrets(n, secret.length)),
        ...refusing(`${name}Bytes`, [secret, publicKey], 0, badSecrets(n, secret.length)),
      ];
    },
  };
}

export function sharedSecretTrials(
  curve: Curve,
  k: bigint,
  name: string,
  before: readonly unknown[],
  random: Random,
): Trial[] {
  const group = new AffineGroup(curve);
  const peer = group.multiply(curve.generator as Point, 1n + random.bigintBelow(requireOrder(curve).n - 1n));
  const expected = toBigEndian(group.multiply(peer, k)?.x[0] ?? 0n, byteLength(curve.p));
  return [
    ...SEC1.encode(peer, curve).map((bytes) => ({ name, inputs: [...before, bytes], expected })),
    { name, inputs: [...before, Uint8Array.of(0)], ...refused("identity") },
    ...refusing(name, [...before, undefined], before.length, badEncodings(curve, SEC1, true, random)),
  ];
}

/** RFC 7748, section 5: a secret k becomes top | (k & mask), a multiple of the cofactor with its top bit at a fixed place. */
export function clampingFor(curve: Curve): { top: bigint; mask: bigint } {
  const top = powerOfTwo(bitLength(curve.p) - 1);
  const { h } = requireOrder(curve);
  if (oddPart(h) !== 1n)
    throw new InputError("curve: a secret can be clamped only where the cofactor is a power of two");
  return { top, mask: top - h };
}

function planLadder(curve: Curve, { x: [u] }: Point, backend: "wasm" | "bigint", allowZero: boolean = false): Plan {
  const task = { curve, backend, bits: bitLength(curve.p) };
  const { top, mask } = clampingFor(curve);
  return {
    exports: EXPORTS,
    problems: [],
    write(context) {
      const { helper: ofBase, unit: baseUnit } = writeLadderOfBase(task, u, context);
      const { unit, helper: ofPeer, cost } = writeLadder(task, context);
      context.module.add("jobs/dh/ladder", {
        ...curveView(curve, context),
        unit,
        ofBase,
        ofPeer,
        allowZero,
        baseField: baseUnit.field,
        cofactorBits: trailingZeros(requireOrder(curve).h),
        timing: timingNote(false, "k"),
      });
      return { backend, cost };
    },
    trials(name, random) {
      const k = random.bigintBelow(2n * top);
      const peer = random.bigintBelow(curve.p);
      const secret = encodeU(k, curve);
      const zero = encodeU(0n, curve);
      const clamped = top | (k & mask);
      return [
        { name: `${name}PublicKey`, inputs: [secret], ...ladderOutcome(curve, u, clamped) },
        { name: `${name}Bytes`, inputs: [secret, encodeU(peer, curve)], ...ladderOutcome(curve, peer, clamped) },
        { name: `${name}Bytes`, inputs: [secret, zero], ...(allowZero ? { expected: zero } : refused("all zero")) },
        ...refusing(`${name}PublicKey`, [secret], 0, badLengths(secret.length)),
        ...[0, 1].flatMap((place) => refusing(`${name}Bytes`, [secret, secret], place, badLengths(secret.length))),
      ];
    },
  };
}
