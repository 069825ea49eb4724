// Diffie-Hellman on a curve, with the private key compiled in.
import { REFUSED, type Trial } from "../../check/run.js";
import type { FieldBackend } from "../../emit/field-unit.js";
import type { Template } from "../../emit/templates.js";
import { findNamedCurve } from "../../input/constants.js";
import { warnIfSmall } from "../../input/group-source.js";
import type { Host } from "../../input/host.js";
import type { Key } from "../../input/keys/key.js";
import type { NamedCurve } from "../../input/named-curves.js";
import { AffineGroup } from "../../math/affine.js";
import { bitLength, byteLength, fromBigEndian, powerOfTwo, toBigEndian } from "../../math/bits.js";
import type { Random } from "../../math/random.js";
import { problemsIn } from "../../program/multiple.js";
import { powerOn } from "../backend.js";
import { type WrittenChain, writeMultiple } from "../curves/chain.js";
import { multiplePlan } from "../curves/plan.js";
import { type CurveMultiple, CurvePlanner } from "../curves/planner.js";
import type { Plan } from "../definition.js";
import { refuseKey } from "../key-file.js";
import type { KeyOptions } from "../options.js";
import { rootExponent, writeRoot } from "../square-root.js";

interface CurveKeyView extends WrittenChain {
  readonly name: string;
  readonly key: string | undefined;
  readonly curveName: string;
  readonly p: bigint;
  readonly a: bigint;
  readonly b: bigint;
  readonly root: string;
  readonly length: number;
  readonly compressed: number;
  readonly uncompressed: number;
}

const CURVE_KEY: Template<CurveKeyView> = { path: "jobs/dh-curve" };

export function planCurveKey(key: Key & { kind: "ec" | "x25519" | "x448" }, job: KeyOptions, host: Host): Plan {
  if (key.kind !== "ec") return planLadderKey(findNamedCurve(key.kind) as NamedCurve, key.secret, job, host);
  const { curve } = key;
  if (typeof curve === "string" || curve.order.h !== 1n)
    return refuseKey(
      job,
      `its curve, ${typeof curve === "string" ? curve : curve.name}, is not one of the curves of prime order that powsmith knows`,
    );
  warnIfSmall(host, job.keyFile, { order: curve.order.n });
  if (key.secret < 1n || key.secret >= curve.order.n)
    refuseKey(job, "the key is inconsistent: its scalar is out of range, which is between 1 and the curve's order");

  const { p, a, b } = curve;
  const product = new CurvePlanner(curve, job, host).shortest(key.secret);
  const decompression = powerOn(product.backend as FieldBackend, rootExponent(p), p, job);
  return {
    exports: ["Bytes"],
    problems: [...problemsIn(product.multiple), decompression],
    main: product.main,
    write(context) {
      const written = writeMultiple(product, context);
      const { root } = writeRoot(decompression, written.unit.field, { ...context, name: `${context.name}Sqrt` });
      const length = byteLength(p);
      const lengths = { length, compressed: length + 1, uncompressed: 2 * length + 1 };
      const view = {
        ...written,
        ...lengths,
        name: context.name,
        key: context.key,
        curveName: curve.name,
        p,
        a: a[0],
        b: b[0],
        root,
      };
      context.module.add(CURVE_KEY, view);
      return { backend: product.backend, cost: written.cost };
    },
    trials: (name, random) => sharedSecretTrials(product, `${name}Bytes`, random),
  };
}

function planLadderKey(curve: NamedCurve, secret: Uint8Array, job: KeyOptions, host: Host): Plan {
  // RFC 7748, section 5: a multiple of the cofactor, with its top bit at a fixed place.
  const top = powerOfTwo(bitLength(curve.p) - 1);
  const clamped = top | (fromBigEndian(Uint8Array.from(secret).reverse()) & (top - curve.order.h));
  const product = { ...new CurvePlanner(curve, job, host).shortest(clamped), note: "k is the private key, clamped." };
  const plan = multiplePlan(product, "Returns [k]P");
  return {
    exports: ["Bytes"],
    problems: [],
    write: (context) => plan.write({ ...context, name: `${context.name}Bytes` }),
    trials: (name, random) => plan.trials(`${name}Bytes`, random),
  };
}

function sharedSecretTrials({ curve, scalar }: CurveMultiple, name: string, random: Random): Trial[] {
  const group = new AffineGroup(curve);
  const peer = group.randomPoint(random);
  const [x, y, expected] = [peer?.x, peer?.y, group.multiply(peer, scalar)?.x].map((value) =>
    toBigEndian(value?.[0] ?? 0n, byteLength(curve.p)),
  );
  return [
    { name, inputs: [Uint8Array.of(4, ...x, ...y)], expected },
    { name, inputs: [Uint8Array.of(2, ...x)], expected },
    { name, inputs: [Uint8Array.of(4, ...x, ...x)], ...REFUSED },
  ];
}
