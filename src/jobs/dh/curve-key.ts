import { curveView } from "../../emit/curve-unit.js";
import { findNamedCurve } from "../../input/constants.js";
import { warnIfSmall } from "../../input/group-source.js";
import type { Host } from "../../input/host.js";
import type { Key } from "../../input/keys/key.js";
import type { NamedCurve } from "../../input/named-curves.js";
import { fromBigEndian } from "../../math/bits.js";
import type { Plan } from "../../plan/definition.js";
import { refuseKey } from "../../plan/key-file.js";
import type { KeyOptions } from "../../plan/options.js";
import { problemsIn } from "../../program/multiple.js";
import { multiplePlan } from "../../routines/chain-multiple/functions.js";
import { CurvePlanner } from "../../routines/chain-multiple/method.js";
import { writeMultiple } from "../../routines/chain-multiple/point-chain.js";
import { planDecoder } from "../../routines/encodings/decoder.js";
import { SEC1 } from "../../routines/encodings/standards.js";
import { clampingFor, sharedSecretTrials } from "./curve.js";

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

  const product = new CurvePlanner(curve, job, host).shortest(key.secret);
  const decoder = planDecoder(curve, SEC1, true, job, host);
  return {
    exports: ["Bytes"],
    problems: [...problemsIn(product.multiple), ...decoder.problems],
    main: product.main,
    write(context) {
      const { module, name } = context;
      const written = writeMultiple(product, context);
      const decode = decoder.write({ ...context, name: `${name}Peer` }).helper;
      module.add("jobs/dh/curve-key", {
        ...curveView(curve, context),
        ...written,
        key: context.key,
        decode,
      });
      return { backend: product.backend, cost: written.cost };
    },
    trials: (name, random) => sharedSecretTrials(curve, key.secret, `${name}Bytes`, [], random),
  };
}

function planLadderKey(curve: NamedCurve, secret: Uint8Array, job: KeyOptions, host: Host): Plan {
  const { top, mask } = clampingFor(curve);
  const clamped = top | (fromBigEndian(Uint8Array.from(secret).reverse()) & mask);
  const product = { ...new CurvePlanner(curve, job, host).shortest(clamped), note: "k is the private key, clamped." };
  const plan = multiplePlan(product, "Returns [k]P");
  return {
    exports: ["Bytes"],
    problems: [],
    write: (context) => plan.write({ ...context, name: `${context.name}Bytes` }),
    trials: (name, random) => plan.trials(`${name}Bytes`, random),
  };
}
